import { NOWHERE } from "../../allocator/types.js";
import { compareInOrder } from "../order.js";
import { indexesBy } from "../parts.js";
import { findConflicts, type Rules } from "../rules.js";
import type { Beds, Move, MoveCause } from "../types.js";

export type Why = Pick<Move, "cause" | "other">;

/** Where the earlier run had everyone. Someone whose unit is out of use has a bed and no unit. */
export interface Former extends Beds {
  /** Residents whom it left with no bed. */
  displaced?: ReadonlyMap<number, Why & Pick<Move, "held">>;
  /** Those who have since changed pool, or whose unit has gone to a pool with nobody in it. */
  repooled?: ReadonlySet<number>;
  /** Those whom the line gave a bed that is not yet published. */
  provisional?: readonly number[];
}

const CAUSES: Record<string, MoveCause> = {
  POOL: "POOL",
  NEED: "NEED",
  EXCLUDED: "KEPT_APART",
  LOCKED: "LOCKED",
  NO_SUCH_BED: "UNIT_SHRANK",
};

/** The residents who cannot stay, and why. Of those who cannot all stay in a unit, the first by `keyOf` do. */
export function findLeavers(
  rules: Rules,
  before: Former,
  keyOf: (person: number) => number[],
): Map<number, Why> {
  const leavers = new Map<number, Why>();
  for (const [person, bed] of before.bedOf.entries()) {
    if (bed > 0 && before.unitOf[person] === NOWHERE)
      leavers.set(person, { cause: before.repooled?.has(person) ? "POOL" : "UNIT_CLOSED" });
  }
  for (const [unit, members] of indexesBy(before.unitOf)) {
    const conflictOf = (person: number, others: readonly number[]): Why | undefined => {
      const roommates = others.filter((other) => other !== person);
      const found = [...findConflicts(rules, { person, unit, bed: 0, roommates, leaves: [] })];
      // What is wrong with the person's own place says more than that the unit is overfull.
      for (const [kind, cause] of Object.entries(CAUSES)) {
        const conflict = found.find((each) => each.kind === kind);
        if (conflict) return { cause, other: conflict.people[1] };
      }
      return undefined;
    };
    if (!members.some((person) => conflictOf(person, members))) continue;
    const staying: number[] = [];
    for (const person of members.toSorted((a, b) => compareInOrder(keyOf(a), keyOf(b)))) {
      if (staying.includes(person) || leavers.has(person)) continue;
      const party = [person, ...rules.lockedTo(person)].filter((one) => members.includes(one));
      const found = party.map((one) => conflictOf(one, [...staying, ...party]));
      if (!found.some(Boolean)) staying.push(...party);
      else {
        for (const [at, one] of party.entries())
          leavers.set(one, found[at] ?? { cause: "LOCKED", other: party[1 - at] });
      }
    }
  }
  return leavers;
}

/**
 * Why each resident has left their unit. It asks again who could not stay, now that it is known who did. Whoever else
 * left made room, for the one at whose conflict their chain of moves begins. Someone with no cause need not have moved.
 */
export function explainLeavers(
  rules: Rules,
  before: Former,
  { unitOf, given }: { unitOf: Int32Array; given: ReadonlyMap<number, Why> },
  keyOf: (person: number) => number[],
): Map<number, Why> {
  const hasLeft = (person: number): boolean =>
    unitOf[person] === NOWHERE || unitOf[person] !== before.unitOf[person];
  const whys = findLeavers(rules, before, (person) => [
    unitOf[person] === NOWHERE ? 3 : hasLeft(person) ? 1 + Number(given.has(person)) : 0,
    ...keyOf(person),
  ]);
  for (const person of whys.keys()) if (!hasLeft(person)) whys.delete(person);
  for (const [person, why] of given) if (hasLeft(person)) whys.set(person, why);
  const residents = indexesBy(before.unitOf);
  for (const [person, { cause, other }] of whys) {
    for (const leaver of residents.get(unitOf[person]!) ?? []) {
      if (hasLeft(leaver) && !whys.has(leaver))
        whys.set(leaver, { cause: "MADE_ROOM", other: cause === "MADE_ROOM" ? other : person });
    }
  }
  return whys;
}
