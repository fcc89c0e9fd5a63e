import type { ImportPlan } from "../../../formats/import-types.js";
import { quote } from "../../../formats/problems.js";
import { possible } from "../../../formats/readings.js";
import { type Rule, RuleBook, ruleFor } from "../../intake/pair-rules/rule-book.js";
import type { Merge } from "./merge.js";
import type { Placed, Roll } from "./place-people.js";

const KINDS = { avoids: "AVOIDED", excluded: "NEVER_TOGETHER", locked: "LOCKED" } as const;

/** The rules that the file has gained and the round lacks, and the requests to avoid someone that are dropped. */
export function newRules(
  { pairs, samples }: ImportPlan,
  all: readonly Placed[],
  roll: Roll,
  merge: Merge,
): { rules: Rule[]; droppedRules: Rule[] } {
  const { problems, files } = merge;
  const book = new RuleBook(roll.enrolled.flatMap(({ rules }) => rules ?? []));
  const rules: Rule[] = [];

  function isNew(field: keyof typeof KINDS, a: Placed, b: Placed): boolean {
    const last = merge.last(a.position, field)?.[field];
    const what =
      field === "avoids"
        ? `the request of ${quote(a.name)} to avoid ${quote(b.name)}`
        : `the rule about ${quote(a.name)} and ${quote(b.name)}`;
    if (last?.includes(b.position)) {
      merge.shown.add(field);
      return merge.undoes(`the deletion of ${what}`);
    }
    if (last || field !== "avoids" || !b.before || !files.of(a.position)?.earlier) return true;
    return merge.asks(a, {
      field,
      evidence: `the round lacks ${what}, which may have been deleted since the last import.`,
      labels: { round: `Leave ${b.name} off their list`, file: `Add ${b.name} to their list` },
    });
  }

  function add(field: keyof typeof KINDS, a: Placed, b: Placed): void {
    if (a.removed) return;
    const said = files.next(a.position);
    said[field] ??= [];
    said[field].push(b.position);
    const rule = ruleFor(KINDS[field], a, b);
    if (b.removed || book.has(rule) || !isNew(field, a, b)) return;
    const objection = field === "avoids" ? undefined : book.objection(rule.kind, a, b);
    if (objection) problems.error("CONFLICTING_RULE", {}, objection.message);
    else {
      book.add(rule);
      rules.push(rule);
    }
  }

  // A column that has lost its last name is blank, and is then given no role.
  const hasBlankColumn = samples.some((cells) => cells.length === 0);
  for (const person of all) {
    const { removed, position, planned } = person;
    const wasAsked = (): boolean =>
      planned.row !== null && merge.last(position, "avoids")?.form === merge.form;
    if (removed || !(planned.avoids || (hasBlankColumn && wasAsked()))) continue;
    files.next(position).avoids = [];
    for (const other of planned.avoids ?? []) add("avoids", person, all[other]!);
  }
  for (const [a, b] of pairs.excluded) add("excluded", all[a]!, all[b]!);
  for (const [a, b] of pairs.locked) add("locked", all[a]!, all[b]!);
  if (pairs.forbidden.length > 0) {
    const text = 'A round has no "forbidden" pairs. List them under "excluded", or use `stablemate solve`.';
    problems.error("CONFLICTING_RULE", {}, text);
  }
  return { rules, droppedRules: droppedRequests(all, roll, book, merge) };
}

/** A student who answers again often leaves that cell blank, so a request goes only on the admin's word. */
function droppedRequests(all: readonly Placed[], roll: Roll, book: RuleBook, merge: Merge): Rule[] {
  const enrolledAt = new Map(roll.enrolled.map((person) => [person.position, person]));
  return all.flatMap((person) => {
    const last = person.before && merge.last(person.position, "avoids");
    if (last?.form !== merge.form) return [];
    const { avoids } = merge.files.next(person.position);
    if (!avoids) return [];
    return last.avoids!.flatMap((position) => {
      const other = enrolledAt.get(position);
      const rule = other && ruleFor("AVOIDED", person, other);
      if (!rule || other.erased || avoids.includes(position) || !book.has(rule)) return [];
      const isListed = person.planned.tiers?.flat().some((index) => all[index]!.position === position);
      merge.shown.add("avoids");
      const answer = merge.readings.settle({
        key: `avoid:${person.position}:${position}`,
        code: "CHANGED_SINCE",
        place: { row: person.planned.row },
        evidence: `${quote(person.name)} no longer asks to avoid ${quote(other.name)}${isListed ? ", and lists them as a choice" : ""}.`,
        question: "Drop that request?",
        answers: possible({ drop: "Yes, they may share a room", keep: "No, keep them apart" }),
        assume: "keep",
      });
      return answer === "drop" ? rule : [];
    });
  });
}
