import type { ImportChangesFragment } from "../../generated/office.js";
import { plural } from "../../ui/format.js";

/** What an import changes and nothing else, or "" if it changes nothing. */
export function describeChanges(changes: ImportChangesFragment): string {
  const parts: [number, string, string?][] = [
    [changes.participantsAdded, "new student"],
    [changes.participantsUpdated, "student's changed details", "students' changed details"],
    [changes.rankingsAdded + changes.rankingsReplaced, "ranking"],
    [changes.questionsAdded, "question"],
    [changes.answersChanged, "student's answers", "students' answers"],
    [changes.avoidedAdded, "request to avoid someone", "requests to avoid someone"],
    [changes.rulesAdded, "rule"],
    [changes.housingChanged, "student's wishes, needs or priority", "students' wishes, needs or priorities"],
    [changes.groupsAdded, "group"],
    [changes.participantsWithdrawn, "withdrawal"],
    [changes.avoidedDropped, "dropped request to avoid someone", "dropped requests to avoid someone"],
  ];
  const texts = parts.filter(([count]) => count > 0).map((part) => plural(...part));
  return new Intl.ListFormat("en-GB").format(texts);
}
