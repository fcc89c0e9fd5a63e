import { type AllocationProblem, NOWHERE } from "../allocator/types.js";
import { affinityTable } from "../preferences/affinity.js";
import type { FrozenPool } from "../preferences/types.js";
import { checkAllocation } from "../verifier/check-allocation.js";
import { endlessHousing } from "./parts.js";
import { type Joining, tryJoining } from "./try-joining.js";

/** A pool with no inventory, as so many doubles. */
export function asDoubles(pool: FrozenPool, count: number): AllocationProblem {
  const { rankings, excluded, locked } = pool;
  return {
    ...rankings,
    beds: new Uint8Array(count).fill(2),
    affinity: affinityTable(pool, locked),
    groups: locked,
    excluded,
  };
}

/** Whoever has no roommate has a double alone. */
function doublesOf(partner: Int32Array): { unitOf: Int32Array; count: number } {
  const unitOf = new Int32Array(partner.length).fill(NOWHERE);
  let count = 0;
  for (const [person, other] of partner.entries())
    unitOf[person] = other >= 0 && other < person ? unitOf[other]! : count++;
  return { unitOf, count };
}

/** What is wrong with the claim that these pairs are swap-stable. */
export function checkPairsByScore(
  pool: FrozenPool,
  partner: Int32Array,
  nameOf: (person: number) => string,
): string[] {
  const { unitOf, count } = doublesOf(partner);
  const labels = { person: nameOf, unit: () => "a room", tag: String };
  return checkAllocation(asDoubles(pool, count), unitOf, { labels }).problems;
}

/** The best trade or move that makes a pair of two people, if the rules allow any. */
export function tryPairing(pool: FrozenPool, partner: Int32Array, a: number, b: number): Joining | undefined {
  const { unitOf, count } = doublesOf(partner);
  const people = [...partner.keys()];
  const housing = endlessHousing(
    people.map(() => 0),
    count,
  );
  const beds = { kindOf: new Int32Array(people.length), unitOf };
  return tryJoining({ people: pool, housing }, beds, { pool: 0, kind: 0, people }, a, b);
}
