import { NOWHERE } from "../allocator/types.js";
import { buildProblem } from "../preferences/build-problem.js";
import { poolSize } from "../preferences/rankings.js";
import type { FrozenPool, RunSettings } from "../preferences/types.js";
import { findBlockingPairs } from "../verifier/blocking-pairs.js";
import { allocateAndCheck } from "./fill-part.js";
import { asDoubles } from "./pairs-by-score.js";
import { indexesBy, ownInput, partnersIn } from "./parts.js";
import { type Paired, pairStably } from "./solve-pool.js";
import { type Beds, claimsOf, type Report, type Work } from "./types.js";

/** Solves a round that has no inventory. `parts` has one entry for each pool. */
export async function pairRound(work: Work): Promise<{ beds: Beds; parts: Paired[] }> {
  const parts: Paired[] = [];
  const beds = await pairPools(work, { unitOf: [], roomsUsed: 0 }, async (pool, _, report) => {
    const paired = await (work.method === "SCORE" ? pairByScore : pairStably)(pool, work.settings, report);
    parts.push(paired);
    return paired.partner;
  });
  return { beds, parts };
}

/**
 * Has `pair` pair each pool, and gives the pairs their rooms. An office may have put doors to the numbers, so a pair
 * takes the former room of one of its members if that is still free, and new rooms come after all former ones.
 */
export async function pairPools(
  { round, report }: Work,
  former: { unitOf: ArrayLike<number>; roomsUsed: number },
  pair: (pool: FrozenPool, people: number[], report: Report) => Promise<Int32Array>,
): Promise<Beds> {
  const size = round.housing.pools.length;
  const unitOf = new Int32Array(size).fill(NOWHERE);
  const pools = indexesBy(round.housing.pools);
  const taken = new Set([NOWHERE]);
  let next = former.roomsUsed;
  for (const [pool, people] of pools) {
    const place = pools.size > 1 ? ` (pool ${pool + 1} of ${pools.size})` : "";
    const partner = await pair(ownInput(round.people, people), people, (stage) => report(stage + place));
    for (const [at, other] of partner.entries()) {
      if (other < at) continue;
      const members = [people[at]!, people[other]!];
      const kept = members.map((member) => former.unitOf[member] ?? NOWHERE).find((unit) => !taken.has(unit));
      if (kept !== undefined) taken.add(kept);
      unitOf[members[0]!] = unitOf[members[1]!] = kept ?? next++;
    }
  }
  return { kindOf: new Int32Array(size), unitOf, bedOf: new Int32Array(size) };
}

/** Pairs a pool with the allocator, and finds who would block. */
export function pairByScore(pool: FrozenPool, settings: RunSettings, report: Report): Paired {
  report("Comparing answers");
  const doubles = asDoubles(pool, Math.ceil(poolSize(pool) / 2));
  for (;;) {
    const { unitOf, provenOptimal } = allocateAndCheck(doubles, settings.seed, report);
    const leftOut = unitOf.filter((unit) => unit === NOWHERE).length;
    // Whoever the rules part from everyone gets a room alone, so that the pairs by themselves say what was solved.
    doubles.beds = new Uint8Array(doubles.beds.length + Math.ceil(leftOut / 2)).fill(2);
    if (leftOut > 0) continue;
    report("Looking for blocking pairs");
    const partner = partnersIn(unitOf, [...unitOf.keys()]);
    const { problem, rules } = buildProblem(pool, settings);
    return {
      partner,
      claims: claimsOf("SWAP_STABLE", findBlockingPairs(problem, partner, rules), provenOptimal),
    };
  }
}
