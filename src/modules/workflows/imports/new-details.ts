import type { PlannedPerson } from "../../../formats/import-types.js";
import { fold, idKey, nameKey } from "../../../formats/people/keys.js";
import { quote } from "../../../formats/problems.js";
import { poolKey } from "../../intake/participants/details.js";
import type { PersonDetails } from "../../intake/participants/people.js";
import type { Merge } from "./merge.js";
import { detailsOf } from "./recognise.js";
import type { Enrolled } from "./snapshot.js";

export const DETAILS = {
  name: { what: "the name", keyOf: nameKey },
  email: { what: "the email address", keyOf: fold },
  externalId: { what: "the student id", keyOf: idKey },
} as const;
const FIELDS = Object.keys(DETAILS) as (keyof PersonDetails)[];

/** Whether their row is a survey's, as against a roster's. */
export function isResponse({ tiers, avoids, answers }: PlannedPerson): boolean {
  return Boolean(tiers ?? avoids ?? answers);
}

/** The name, address and id that someone will have. `read` has them as the reader would correct or fill them. */
export function newDetails(
  position: number,
  planned: PlannedPerson,
  read: PersonDetails,
  before: Enrolled | undefined,
  merge: Merge,
): PersonDetails {
  const isRoster = !isResponse(planned);
  const details = { ...read };
  for (const field of FIELDS) {
    const [given, now] = [read[field], before?.[field] ?? undefined];
    if (given === null) continue;
    if (isRoster && planned.claims.some((claim) => claim[field])) merge.files.next(position)[field] = given;
    if (!before || given === now) continue;

    const { what, keyOf } = DETAILS[field];
    const same = (one: string | null | undefined, other: string | null | undefined): boolean =>
      keyOf(one ?? "") === keyOf(other ?? "");
    const record = merge.files.of(position);
    const earlier = record?.knownAs.map((known) => detailsOf(known)[field]) ?? [];
    const person = { position, name: before.name, planned };
    const hadIt = earlier.some((text) => same(text, given));
    let takes: boolean;
    // A survey only fills a gap, and not one that the office has made.
    if (!isRoster) takes = !hadIt;
    // With no last roster to go by, a detail that they used to have still shows which side has changed.
    else if (hadIt && !merge.last(position, field)) takes = merge.undoes(`${what} of ${quote(before.name)}`);
    else {
      takes = merge.takes<keyof PersonDetails>(person, {
        ...{ field, what, now, given, same, worded: (text) => text },
        isUnset: record && !record.earlier && same(earlier[0], now),
        corrects: !record,
      });
    }
    // Staff sign in by their address, so a roster does not change it.
    if (!takes || (field === "email" && before.staff)) Object.assign(details, { [field]: before[field] });
  }
  return details;
}

/** The pool of someone who is in `now`, and to whom the file gives `given`. */
export function newPool(
  before: Enrolled,
  planned: PlannedPerson,
  { now, given }: { now: string; given: string },
  merge: Merge,
): string {
  merge.files.next(before.position).pool = given;
  const takes =
    now !== given &&
    merge.takes(
      { ...before, planned },
      {
        ...{ field: "pool", what: "the pool", now, given, corrects: true },
        same: (one, other) => poolKey(one) === poolKey(other),
        worded: (name) => name,
      },
    );
  return takes ? given : now;
}
