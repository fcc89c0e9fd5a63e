import { ANY_POOL } from "../allocator/types.js";
import { indexesBy } from "./parts.js";
import type { FrozenRound, Housing, MoveCause } from "./types.js";

/** With no bed, these causes mark a resident who lost theirs, and who comes before the line until they have one. */
export function losesBed(cause: MoveCause | null): boolean {
  return ["UNIT_CLOSED", "UNIT_SHRANK", "POOL", "NEED", "KEPT_APART", "LOCKED"].includes(cause ?? "");
}

/** The round without the beds that are kept for residents. `held` gives each of those their unit. */
export function withoutHeldBeds(
  round: FrozenRound,
  unitOf: Int32Array,
  held: ReadonlyMap<number, number>,
): FrozenRound {
  if (held.size === 0) return round;
  const { housing } = round;
  const occupants = indexesBy(unitOf);
  const units = [...housing.units];
  for (const [person, unit] of held) {
    const { beds, pool } = units[unit]!;
    const present = occupants.get(unit) ?? [];
    // Another pool in the unit's other beds would keep them from coming back.
    const owner = pool === ANY_POOL ? housing.pools[present[0] ?? person]! : pool;
    units[unit] = { ...units[unit]!, beds: Math.max(present.length, beds - 1), pool: owner };
  }
  return { ...round, housing: { ...housing, units } };
}

/** The units in which beds are kept, by resident, from each person's stored room number. */
export function findHeld({ units }: Housing, heldRooms: readonly (number | null)[]): Map<number, number> {
  const unitAt = new Map(units.map(({ number }, unit) => [number, unit]));
  const held = new Map<number, number>();
  for (const [person, room] of heldRooms.entries())
    if (unitAt.has(room ?? 0)) held.set(person, unitAt.get(room!)!);
  return held;
}
