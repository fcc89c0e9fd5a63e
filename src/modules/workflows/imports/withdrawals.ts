import type { ImportPlan } from "../../../formats/import-types.js";
import { counted, listed, quote } from "../../../formats/problems.js";
import { possible } from "../../../formats/readings.js";
import type { Merge } from "./merge.js";
import type { Placed, Roll } from "./place-people.js";

/** The ids of the participants to withdraw: those whose rows say that they take no part, if the admin agrees. */
export function newWithdrawals(
  { leftOut }: ImportPlan,
  everyone: readonly Placed[],
  roll: Roll,
  merge: Merge,
): string[] {
  if (leftOut.length === 0) return [];
  const staying = new Set(everyone.flatMap(({ before, planned }) => (planned.claims[0] ? before : [])));
  const marked = new Set(leftOut.flatMap(({ known }) => roll.known[known ?? -1]?.enrolled ?? []));
  const leaving = [...marked].filter((person) => !staying.has(person));
  const active = leaving.filter(({ withdrawn }) => !withdrawn);
  const wasCancelled = ({ position }: { position: number }): boolean =>
    merge.last(position, "cancelled")?.cancelled === true;
  const offered = active.filter((person) => !wasCancelled(person));
  const names = listed(
    offered.map(({ name }) => quote(name)),
    30,
  );
  const agrees =
    offered.length > 0 &&
    merge.readings.settle({
      key: "withdraw",
      code: "WITHDRAWN",
      evidence: `The file marks ${names} as taking no part. Whoever is not withdrawn keeps their place.`,
      question: `Withdraw ${counted(offered.length, "student")}?`,
      answers: possible({ withdraw: "Yes, withdraw", keep: "No, keep them" }),
      assume: "keep",
    }) === "withdraw";
  const withdrawn = active.filter((person) =>
    wasCancelled(person) ? merge.undoes(`the return of ${quote(person.name)}`) : agrees,
  );
  // An offer that was passed over is made again next time.
  for (const { position } of leaving.filter((person) => person.withdrawn).concat(withdrawn))
    merge.files.next(position).cancelled = true;
  return withdrawn.map(({ id }) => id);
}
