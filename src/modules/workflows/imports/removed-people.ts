import type { PlannedPerson } from "../../../formats/import-types.js";
import { quote } from "../../../formats/problems.js";
import { marksOf, type Said } from "../../intake/participants/file-records.js";
import { keysShared } from "../../intake/participants/same-person.js";
import { joinTiers } from "../../intake/rankings/stored-tiers.js";
import type { Merge } from "./merge.js";
import type { Placed, Roll } from "./place-people.js";
import type { Known } from "./recognise.js";

function marksIn(
  planned: PlannedPerson,
  roll: Roll,
  form: string,
  positionOf: (index: number) => number,
): string[] {
  const said: Said = {
    form,
    ranking: joinTiers(planned.tiers?.map((tier) => tier.map(positionOf)) ?? []),
    avoids: planned.avoids?.map(positionOf) ?? [],
  };
  for (const { key, choices } of planned.answers ?? []) {
    const { options } = roll.questions!.find((question) => question.key === key)!;
    said[`answer:${key}`] = choices.map((at) => options[at]!);
  }
  return marksOf(said);
}

/** An answer to a question that they were never read as answering is no change, if the rest of the row is known. */
function isAsItWas([form, ...parts]: string[], had: readonly string[], isEarlier: boolean): boolean {
  const fields = new Set(had.map((mark) => mark.split(" ")[0]));
  const compared = parts.filter((part) => !part.startsWith("answer:") || fields.has(part.split(" ")[0]));
  return compared.length > 0
    ? compared.every((part) => had.includes(part))
    : isEarlier || had.includes(form!);
}

/** Whether the row of someone who was removed enrols them again. A row that is as it was does not, and a new one asks. */
export function comesBack(
  { position }: Known,
  planned: PlannedPerson,
  people: readonly PlannedPerson[],
  roll: Roll,
  merge: Merge,
): boolean {
  if (planned.claims.length === 0) return false;
  const { removed, knownAs, earlier = false } = merge.files.of(position)!;
  const [name] = knownAs.at(-1)!;
  const marks = marksIn(
    planned,
    roll,
    merge.form,
    (index) => roll.known[people[index]!.known ?? -1]?.position ?? -1,
  );
  const isBack = isAsItWas(marks, removed!.marks, earlier)
    ? merge.undoes(`the removal of ${quote(name)}`)
    : merge.asks(
        { position, name, planned },
        {
          field: "removed",
          evidence: `${quote(name)} was removed from the round, and has a row that is new or has changed.`,
          question: "Do they take part after all?",
          labels: { round: "Leave them out", file: "Add them again" },
        },
      );
  if (isBack) merge.files.forget(position);
  return isBack;
}

/** They come back with the details that they had, unless their row has an address or id that they never did. */
export function returning(known: Known, planned: PlannedPerson): PlannedPerson {
  const claim = planned.claims.at(-1)!;
  const detail = (field: "email" | "externalId"): string | null =>
    claim[field] && ![known, ...known.formerly].some((had) => keysShared(had, claim)[field])
      ? claim[field]
      : known[field];
  const isLabel = known.name === known.email || known.name === known.externalId;
  const name = (isLabel && claim.name) || known.name;
  return { ...planned, name, email: detail("email"), externalId: detail("externalId") };
}

/** So that a row which was left out once is not asked about again. */
export function rememberLeftOut(all: readonly Placed[], roll: Roll, { files, form }: Merge): void {
  for (const { removed, position, planned } of all) {
    if (!removed || planned.claims.length === 0) continue;
    const { marks } = files.of(position)!.removed!;
    for (const mark of marksIn(planned, roll, form, (index) => all[index]!.position))
      if (!marks.includes(mark)) marks.push(mark);
  }
}
