import { indexesBy } from "../parts.js";
import { canJoin, frozenRules } from "../rules.js";
import type { FrozenRound } from "../types.js";

export interface Merge {
  members: number[];
  from: number;
  to: number;
}

/**
 * Units that are at most half full, each with the unit of its pool and kind that its occupants can all join. The
 * emptiest go first, into the unit that they fill best. All the merges can be made together.
 */
export function findMerges(round: FrozenRound, unitOf: Int32Array): Merge[] {
  const { housing } = round;
  const { units, pools, pins, kindCount } = housing;
  const occupants = indexesBy(unitOf);
  const rules = frozenRules(round);
  const freeIn = (unit: number): number => units[unit]!.beds - occupants.get(unit)!.length;
  const partKeys = units.map(({ kind }, unit) =>
    occupants.has(unit) && freeIn(unit) > 0 ? pools[occupants.get(unit)![0]!]! * kindCount + kind : -1,
  );
  const merges: Merge[] = [];
  for (const partlyFull of indexesBy(partKeys).values()) {
    const targets = new Set(partlyFull);
    const joined = new Set<number>();
    for (const from of partlyFull.toSorted(
      (a, b) => occupants.get(a)!.length - occupants.get(b)!.length || b - a,
    )) {
      const members = occupants.get(from)!;
      if (
        joined.has(from) ||
        2 * members.length > units[from]!.beds ||
        members.some((member) => pins[member] === from)
      )
        continue;
      let to: number | undefined;
      for (const unit of targets) {
        if (unit === from || (to !== undefined && freeIn(unit) >= freeIn(to))) continue;
        if (!canJoin(rules, members, unit, occupants.get(unit)!)) continue;
        to = unit;
        if (freeIn(to) === members.length) break;
      }
      if (to === undefined) continue;
      merges.push({ members, from, to });
      occupants.set(to, [...occupants.get(to)!, ...members]);
      joined.add(to);
      targets.delete(from);
      if (freeIn(to) === 0) targets.delete(to);
    }
  }
  return merges.sort((a, b) => a.from - b.from);
}
