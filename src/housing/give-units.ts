import { NOWHERE } from "../allocator/types.js";
import { needsOf } from "./parties.js";
import type { Housing } from "./types.js";

/**
 * Gives each set of roommates a unit, preferring those early in `units`. Undefined if needs, pins or too few units make
 * that impossible. Rooms with needs go by bipartite matching (augmenting paths), which finds a way if there is one.
 */
export function giveUnits(
  housing: Housing,
  rooms: readonly (readonly number[])[],
  units: readonly number[],
  pinOf: Int32Array,
): number[] | undefined {
  if (rooms.length > units.length) return undefined;
  const needs = rooms.map((members) => needsOf(housing, members));
  const meets = (unit: number, room: number): boolean => (needs[room]! & ~housing.units[unit]!.tags) === 0;
  const given = new Array<number>(rooms.length).fill(NOWHERE);
  for (const [room, members] of rooms.entries()) {
    const [pin, second] = new Set(members.map((member) => pinOf[member]!).filter((unit) => unit !== NOWHERE));
    if (pin === undefined) continue;
    if (second !== undefined || !meets(pin, room)) return undefined;
    given[room] = pin;
  }
  const pinned = new Set(given);
  const open = units.filter((unit) => !pinned.has(unit));
  const tagged = open.filter((unit) => housing.units[unit]!.tags !== 0);
  const roomIn = new Map<number, number>();

  function augment(start: number): boolean {
    const reachedFrom = new Map<number, number>();
    const waiting = [start];
    for (const room of waiting) {
      for (const unit of tagged) {
        if (reachedFrom.has(unit) || !meets(unit, room)) continue;
        reachedFrom.set(unit, room);
        if (roomIn.has(unit)) {
          waiting.push(roomIn.get(unit)!);
          continue;
        }
        for (let freed = unit; freed !== NOWHERE; ) {
          const taker = reachedFrom.get(freed)!;
          roomIn.set(freed, taker);
          [given[taker], freed] = [freed, given[taker]!];
        }
        return true;
      }
    }
    return false;
  }
  if (!needs.every((mask, room) => mask === 0 || given[room] !== NOWHERE || augment(room))) return undefined;

  // Tagged units, such as step-free ones, are given out last, so that a late arrival with a need may find one empty.
  const left = open.filter((unit) => !roomIn.has(unit));
  const rest = [0, 1]
    .flatMap((last) => left.filter((unit) => Number(housing.units[unit]!.tags !== 0) === last))
    .reverse();
  return given.map((unit) => (unit === NOWHERE ? rest.pop()! : unit));
}
