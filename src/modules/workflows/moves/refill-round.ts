import { NOWHERE } from "../../../allocator/types.js";
import { checkFullness } from "../../../housing/check-round.js";
import { findMerges } from "../../../housing/merges.js";
import { numberBeds } from "../../../housing/parts.js";
import { withStayersPinned } from "../../../housing/staying.js";
import type { Beds } from "../../../housing/types.js";
import type { Filling } from "../solving/fill-part.js";
import { houseRound } from "../solving/house-round.js";
import { requireNoProblems } from "../solving/solve-pool.js";

/** Gives free beds to those who have none, and moves nobody else but for `merges`. */
export async function refillRound(
  work: Pick<Filling, "round" | "settings" | "report">,
  before: Beds,
  merges: boolean,
): Promise<Beds> {
  const { round } = work;
  async function refill(from: Beds): Promise<Beds> {
    const { kindOf, unitOf } = await houseRound({
      ...work,
      round: withStayersPinned(round, from),
      method: "SCORE",
    });
    return { kindOf, unitOf, bedOf: numberBeds(round.housing, unitOf, before) };
  }
  let beds = await refill(before);
  const merged = merges ? findMerges(round, beds.unitOf) : [];
  for (const { members, to } of merged) for (const member of members) beds.unitOf[member] = to;
  beds.bedOf = numberBeds(round.housing, beds.unitOf, before);
  // A unit that a merge has emptied can take someone whom its pool or its occupants kept out.
  if (merged.length > 0 && beds.unitOf.includes(NOWHERE)) beds = await refill(beds);
  requireNoProblems(checkFullness(round, beds.unitOf));
  return beds;
}
