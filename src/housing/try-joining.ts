import { NOWHERE, type Score } from "../allocator/types.js";
import { checkAllocation } from "../verifier/check-allocation.js";
import { MEASURES } from "../verifier/score-allocation.js";
import { compareInOrder } from "./order.js";
import { allocationAmong, type Part, placesIn, poolOfPart, tiesIn } from "./parts.js";
import type { Beds, FrozenRound } from "./types.js";

/** One person takes a bed in another's unit: a free one, or that of `displaced`, who takes theirs. */
export interface Joining {
  mover: number;
  unit: number;
  displaced: number | undefined;
  /** The first measure that it changes, if any, and whether for the better. */
  measure: keyof Score | undefined;
  gains: boolean;
}

/** Of the trades and moves that put two people of a part in one unit, the best that keeps the rules. */
export function tryJoining(
  round: FrozenRound,
  beds: Omit<Beds, "bedOf">,
  part: Part,
  a: number,
  b: number,
): Joining | undefined {
  const { people } = part;
  const units = [beds.unitOf[a]!, beds.unitOf[b]!].filter((unit) => unit !== NOWHERE);
  const ties = tiesIn(round, beds);
  const pool = poolOfPart(round, part, ties);
  const now = placesIn(beds.unitOf, people, units);
  const places = [people.indexOf(a), people.indexOf(b)];
  const involved = [...people.keys()].filter((at) => now[at] !== NOWHERE || places.includes(at));
  const problem = allocationAmong(round.housing, { people, pool, units, ties }, now, involved);
  const before = checkAllocation(problem, now, { swaps: false }).score;

  let best: { change: number[]; joining: Joining } | undefined;
  for (const [mover, host] of [places, places.toReversed()] as [number, number][]) {
    const to = now[host]!;
    for (const displaced of to === NOWHERE
      ? []
      : [undefined, ...involved.filter((at) => now[at] === to && at !== host)]) {
      const moved = now.with(mover, to);
      if (displaced !== undefined) moved[displaced] = now[mover]!;
      const { problems, score } = checkAllocation(problem, moved, { swaps: false });
      const change = MEASURES.map((measure) => score[measure] - before[measure]);
      if (problems.length > 0 || (best && compareInOrder(change, best.change) <= 0)) continue;
      const first = change.findIndex((gain) => gain !== 0);
      const joining = {
        mover: people[mover]!,
        unit: units[to]!,
        displaced: people[displaced ?? -1],
        measure: MEASURES[first],
        gains: change[first]! > 0,
      };
      best = { change, joining };
    }
  }
  return best?.joining;
}
