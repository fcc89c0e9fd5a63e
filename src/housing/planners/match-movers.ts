import { compareScores } from "../../allocator/score.js";
import { ANY_POOL, NOWHERE } from "../../allocator/types.js";
import { checkAllocation } from "../../verifier/check-allocation.js";
import { allocateAndCheck } from "../fill-part.js";
import type { Occupancy } from "../occupancy.js";
import { allocationOf, indexesBy, ownInput, placesIn, tiesIn } from "../parts.js";
import type { Work } from "../types.js";

/** This many movers of one kind get the allocator's whole effort. */
const MANY = 400;

/**
 * Has the allocator choose roommates for those who move anyway, within the kind that each got. Only their units and
 * those with free beds take part, so it costs what the change does. Says whether anyone moved.
 */
export function matchMovers(
  { round, settings, report }: Work,
  rooms: Occupancy,
  movers: readonly number[],
): boolean {
  const { housing } = round;
  const { unitOf } = rooms;
  const kept = rooms.moves.length;
  const parts = indexesBy(movers.map((one) => housing.pools[one]! * housing.kindCount + rooms.kindOf(one)));
  for (const places of parts.values()) {
    if (places.length < 2) continue;
    const free = new Set(places.map((at) => movers[at]!));
    const [first] = free;
    const [pool, kind] = [housing.pools[first!]!, rooms.kindOf(first!)];
    // Nobody is drawn into a unit that meets needs, which is filled last.
    const open = [...rooms.open].filter((unit) => {
      const { tags, kind: its } = housing.units[unit]!;
      return its === kind && tags === 0 && [pool, ANY_POOL].includes(rooms.poolOf(unit));
    });
    const isEmpty = (unit: number): boolean => rooms.occupants[unit]!.length === 0;
    const units = [
      ...new Set([
        ...Array.from(free, (person) => unitOf[person]!),
        ...open.filter((unit) => !isEmpty(unit)),
        ...open.filter(isEmpty).slice(0, free.size),
      ]),
    ];
    const people = units.flatMap((unit) => rooms.occupants[unit]!).sort((a, b) => a - b);
    const { bondOf } = tiesIn(round, { unitOf, kindOf: new Int32Array(unitOf.length) });
    const isFree = (person: number): boolean =>
      (bondOf.get(person) ?? [person]).every((one) => free.has(one));
    const pinOf = unitOf.map((unit, person) => (isFree(person) ? NOWHERE : unit));
    const choice = { people, units, pool: ownInput(round.people, people), ties: { bondOf, pinOf } };
    const problem = allocationOf(housing, choice);
    const start = placesIn(unitOf, people, units);
    const effort = Math.min(1, Math.max(0.1, free.size / MANY));
    const answer = allocateAndCheck(problem, settings.seed, report, { start, effort });
    if (compareScores(answer.score, checkAllocation(problem, start, { swaps: false }).score) <= 0) continue;
    rooms.move([...free], NOWHERE);
    for (const [at, person] of people.entries())
      if (free.has(person)) rooms.move([person], units[answer.unitOf[at]!]!);
  }
  return rooms.moves.length > kept;
}
