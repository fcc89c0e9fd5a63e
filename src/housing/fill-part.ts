import { allocateProblem } from "../allocator/allocate-problem.js";
import { type AllocationAnswer, type AllocationProblem, NOWHERE } from "../allocator/types.js";
import type { FrozenPool } from "../preferences/types.js";
import { checkAllocation } from "../verifier/check-allocation.js";
import { requireNoProblems } from "./check-round.js";
import { giveUnits } from "./give-units.js";
import { allocationOf, isDoubles, type Part, placesIn, poolOfPart, type Ties } from "./parts.js";
import { pairStably } from "./solve-pool.js";
import type { Claims, Report, Work } from "./types.js";

/** A part's rooms, checked by the verifier. */
export interface Filled {
  pool: FrozenPool;
  /** For each of its people, a unit of the round or NOWHERE. */
  unitOf: number[];
  /** Present if Irving's algorithm made the pairs. */
  claims?: Claims;
  provenOptimal: boolean;
}

/** The allocator houses no fewer than `start` does. */
export interface Search {
  start?: Int32Array | undefined;
  effort?: number | undefined;
}

export function allocateAndCheck(
  problem: AllocationProblem,
  seed: number,
  report: Report,
  { start, effort }: Search = {},
): AllocationAnswer {
  const filling = (): void => report("Filling the rooms");
  filling();
  const answer = allocateProblem(
    problem,
    { seed, effort, impatient: (effort ?? 1) < 1, onProgress: filling },
    start,
  );
  report("Checking the rooms");
  requireNoProblems(checkAllocation(problem, answer.unitOf, { score: answer.score }).problems);
  return answer;
}

/**
 * By Irving's algorithm if the units are doubles and its pairs can be given them, and otherwise by the allocator.
 * `start` has a unit for each person of the round.
 */
export async function fillPart(
  { round, ties, settings, method, report }: Work & { ties: Ties },
  part: Part,
  units: readonly number[],
  { start, effort }: Search,
): Promise<Filled> {
  const { housing } = round;
  const { people } = part;
  const pool = poolOfPart(round, part, ties);
  const unitOf = people.map(() => NOWHERE);
  if (units.length === 0) return { pool, unitOf, provenOptimal: false };

  if (method === "STABLE" && isDoubles(housing, part) && people.length <= 2 * units.length) {
    const { partner, claims } = await pairStably(pool, settings, report);
    const rooms = [...partner.entries()].flatMap(([at, other]) =>
      other < 0 ? [[at]] : other > at ? [[at, other]] : [],
    );
    const sharing = rooms.map((room) => room.map((at) => people[at]!));
    const given = giveUnits(housing, sharing, units, ties.pinOf);
    if (given) {
      for (const [place, room] of rooms.entries()) for (const at of room) unitOf[at] = given[place]!;
      return { pool, unitOf, claims, provenOptimal: claims.provenOptimal };
    }
  }
  report("Comparing answers");
  const answer = allocateAndCheck(
    allocationOf(housing, { people, pool, units, ties }),
    settings.seed,
    report,
    { start: start && placesIn(start, people, units), effort },
  );
  return {
    pool,
    unitOf: Array.from(answer.unitOf, (at) => units[at] ?? NOWHERE),
    provenOptimal: answer.provenOptimal,
  };
}
