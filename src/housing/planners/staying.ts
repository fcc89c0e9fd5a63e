import { NOWHERE } from "../../allocator/types.js";
import { indexesBy } from "../parts.js";
import { breaksRule, canJoin, frozenRules } from "../rules.js";
import { type Beds, type FrozenRound, NO_KIND, NO_PRIORITY } from "../types.js";

/**
 * The round as a rematch solves it: whoever has a bed is pinned to its unit, unless a pin of their own leads to a free
 * one. Their locked partner then goes too, and so do their group's members in their unit, if all can.
 * Those who have lost a bed choose before newcomers, and their former kind is their last wish.
 */
export function withStayersPinned(round: FrozenRound, before: Beds): FrozenRound {
  const { housing } = round;
  const { units } = housing;
  const rules = frozenRules(round);
  const pins = [...before.unitOf].map((unit, person) =>
    canJoin(rules, [person], unit, []) ? unit : NOWHERE,
  );
  const occupants = indexesBy(pins);
  for (const [unit, members] of occupants) {
    // A unit that has lost beds keeps those whose beds are left.
    members.sort((a, b) => before.bedOf[a]! - before.bedOf[b]!);
    for (const member of members.splice(units[unit]!.beds)) pins[member] = NOWHERE;
  }
  for (const [person, unit] of housing.pins.entries()) {
    if (unit < 0 || pins[person] === unit) continue;
    const present = (occupants.get(unit) ?? []).filter((other) => pins[other] === unit);
    const withPartners = (people: number[]): number[] =>
      [...new Set(people.flatMap((each) => [each, ...rules.lockedTo(each)]))].filter(
        (each) => pins[each] !== unit,
      );
    const mayFollow = (other: number): boolean => [NOWHERE, unit].includes(housing.pins[other]!);
    const mates = rules
      .groupOf(person)
      .filter((other) => pins[other] !== NOWHERE && pins[other] === pins[person]);
    const movers = [withPartners([person, ...mates]), withPartners([person])].find(
      (people) => people.every(mayFollow) && canJoin(rules, people, unit, present, breaksRule),
    );
    if (!movers) continue;
    for (const mover of movers) pins[mover] = unit;
    occupants.set(unit, [...present, ...movers]);
  }
  const hadBed = (person: number): boolean => before.bedOf[person]! > 0;
  const anyLost = pins.some((unit, person) => unit === NOWHERE && hadBed(person));
  return {
    ...round,
    housing: {
      ...housing,
      pins,
      priorities: housing.priorities.map((priority, person) =>
        anyLost && hadBed(person) ? 0 : priority === NO_PRIORITY ? priority : priority + 1,
      ),
      wishes: housing.wishes.map((wishes, person) => {
        const kind = before.kindOf[person]!;
        return hadBed(person) && kind !== NO_KIND && !wishes.includes(kind) ? [...wishes, kind] : wishes;
      }),
    },
  };
}
