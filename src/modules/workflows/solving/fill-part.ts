import { allocateProblem } from "../../../allocator/allocate-problem.js";
import { type AllocationAnswer, type AllocationProblem, NOWHERE } from "../../../allocator/types.js";
import { createTrailPacker } from "../../../formats/run/trail.js";
import type { Method } from "../../../generated/prisma/client.js";
import { giveUnits } from "../../../housing/give-units.js";
import {
  allocationOf,
  isDoubles,
  type Part,
  placesIn,
  poolOfPart,
  type Ties,
} from "../../../housing/parts.js";
import type { FrozenRound } from "../../../housing/types.js";
import type { FrozenPool, RunSettings } from "../../../preferences/types.js";
import { checkAllocation } from "../../../verifier/check-allocation.js";
import type { Claims } from "../../results/runs/pool-record.js";
import { type Report, requireNoProblems, solveAndCheck } from "./solve-pool.js";

export interface Filling {
  round: FrozenRound;
  ties: Ties;
  settings: RunSettings;
  method: Method;
  report: Report;
}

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
  const answer = allocateProblem(problem, { seed, effort, onProgress: filling }, start);
  report("Checking the rooms");
  requireNoProblems(checkAllocation(problem, answer.unitOf, { score: answer.score }).problems);
  return answer;
}

/**
 * By Irving's algorithm if the units are doubles and its pairs can be given them, and otherwise by the allocator.
 * `start` has a unit for each person of the round.
 */
export async function fillPart(
  { round, ties, settings, method, report }: Filling,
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
    const packer = createTrailPacker(people.length);
    const { partner, ...answer } = await solveAndCheck(pool, settings, report, packer);
    const rooms = [...partner.entries()].flatMap(([at, other]) =>
      other < 0 ? [[at]] : other > at ? [[at, other]] : [],
    );
    const sharing = rooms.map((room) => room.map((at) => people[at]!));
    const given = giveUnits(housing, sharing, units, ties.pinOf);
    if (given) {
      for (const [place, room] of rooms.entries()) for (const at of room) unitOf[at] = given[place]!;
      return {
        pool,
        unitOf,
        claims: { ...answer, trail: packer.finish() },
        provenOptimal: answer.provenOptimal,
      };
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
