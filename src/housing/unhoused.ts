import { ANY_POOL, NOWHERE } from "../allocator/types.js";
import type { LeftOverReason } from "../preferences/left-over.js";
import { withoutHeldBeds } from "./held-beds.js";
import { needsOf } from "./parties.js";
import { indexesBy, poolsOfUnits, type Ties } from "./parts.js";
import { canJoin, frozenRules, type Rules } from "./rules.js";
import type { FrozenRound } from "./types.js";

/** Why each person without a bed has none, as the free beds show it. `held` has the units in which residents' beds are kept. */
export function explainUnhoused(
  round: FrozenRound,
  unitOf: Int32Array,
  { bondOf }: Ties,
  held: ReadonlyMap<number, number> = new Map(),
): Map<number, LeftOverReason> {
  const { housing } = round;
  const occupants = indexesBy(unitOf);
  const poolOf = poolsOfUnits(housing, unitOf);
  const freeIn = (unit: number): number => housing.units[unit]!.beds - (occupants.get(unit)?.length ?? 0);
  const withFreeBeds = [...housing.units.keys()].filter((unit) => freeIn(unit) > 0);
  const [rules, unheld] = [round, withoutHeldBeds(round, unitOf, held)].map((each) => frozenRules(each));
  const known = new Map<string, { open: boolean; suiting: number[] }>();

  function reasonFor(person: number): LeftOverReason {
    const party = bondOf.get(person) ?? [person];
    const [pool, needs] = [housing.pools[person]!, needsOf(housing, [person])];
    if (!known.has(`${pool} ${needs}`)) {
      const open = withFreeBeds.filter((unit) => poolOf[unit] === pool || poolOf[unit] === ANY_POOL);
      known.set(`${pool} ${needs}`, {
        open: open.length > 0,
        suiting: open.filter((unit) => (needs & ~housing.units[unit]!.tags) === 0),
      });
    }
    const { open, suiting } = known.get(`${pool} ${needs}`)!;
    if (suiting.length === 0) return open ? "NEEDS_UNMET" : "NO_BED";
    const takes = (by: Rules) => (unit: number) => canJoin(by, party, unit, occupants.get(unit) ?? []);
    if (!suiting.some(takes(rules!))) return "KEPT_FROM_BEDS";
    return suiting.some(takes(unheld!)) ? "BED_FREE" : "BED_HELD";
  }
  return new Map(
    [...unitOf.keys()]
      .filter((person) => unitOf[person] === NOWHERE)
      .map((person) => [person, reasonFor(person)]),
  );
}
