import type { WhyNot } from "../../../generated/graphql.js";
import { tryPairing } from "../../../housing/pairs-by-score.js";
import type { FrozenPool } from "../../../preferences/types.js";
import { describeWhyNot, whyNot } from "../../../preferences/why-not.js";
import { apartMark, MARK } from "../buildings/marks.js";
import { partnersOf, type StoredPool } from "../runs/stored-pool.js";
import { describeJoining } from "./why-not-by-score.js";

/** What a thread needs, beside a stored pool, to put its answer in words. */
export interface PoolWording {
  ids: string[];
  questionTexts: string[];
  /** Whether the score made the pairs, and not what each person prefers. */
  swapStable: boolean;
}

export function markOf(ids: readonly string[], person: number): string {
  return ids[person] ? `${MARK}${ids[person]}${MARK}` : "nobody";
}

/** Why two people of a pool with no inventory do not share a room, with marks for names. */
export function whyNotInPairs(
  { settings, rooms, ids, questionTexts, swapStable }: StoredPool & PoolWording,
  pool: FrozenPool,
  a: number,
  b: number,
): WhyNot {
  const partner = partnersOf(rooms);
  const nameOf = (person: number): string => markOf(ids, person);
  const why = whyNot(pool, settings, partner, a, b);
  if (!swapStable || !("sides" in why)) {
    const explanation = describeWhyNot(why, nameOf, questionTexts, () => apartMark(ids[a]!, ids[b]!));
    return { reason: why.reason, explanation };
  }
  const joining = tryPairing(pool, partner, a, b);
  if (joining)
    return describeJoining(joining, [a, b], nameOf, `the free bed beside ${nameOf(a + b - joining.mover)}`);
  return {
    reason: "PLACED",
    explanation: `Joining ${nameOf(a)} and ${nameOf(b)} would leave ${nameOf(partner[a]!)} with ${nameOf(partner[b]!)}, whom a pair rule or a deal-breaker keeps apart.`,
  };
}
