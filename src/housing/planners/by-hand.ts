import { NOWHERE } from "../../allocator/types.js";
import { indexesBy } from "../parts.js";
import type { Stay } from "../rules.js";
import { type Beds, type Move, NO_KIND, type Rooms } from "../types.js";

export function planSwap({ round, beds }: Rooms, a: number, b: number): Move[] {
  // In a round of pairs, someone with no roommate stays in their pool's one part.
  const kindAt = (other: number): number =>
    beds.unitOf[other] === NOWHERE && !round.housing.endless ? NO_KIND : beds.kindOf[other]!;
  const takePlaceOf = (person: number, other: number): Move => ({
    person,
    kind: kindAt(other),
    unit: beds.unitOf[other]!,
    bed: beds.bedOf[other]!,
    cause: "SWAP",
  });
  return [takePlaceOf(a, b), takePlaceOf(b, a)];
}

export function planMove({ round }: Rooms, person: number, unit: number, bed: number): Move[] {
  return [{ person, kind: round.housing.units[unit]!.kind, unit, bed, cause: "MOVE" }];
}

export function applyMoves({ kindOf, unitOf, bedOf }: Beds, moves: readonly Move[]): Beds {
  const after = structuredClone({ kindOf, unitOf, bedOf });
  for (const { person, kind, unit, bed } of moves) {
    after.kindOf[person] = kind;
    after.unitOf[person] = unit;
    after.bedOf[person] = bed;
  }
  return after;
}

/** Where these people end, for the rule check. */
export function staysOf(before: Beds, after: Beds, people: readonly number[]): Stay[] {
  const involved = new Set(people.flatMap((person) => [before.unitOf[person]!, after.unitOf[person]!]));
  const occupants = indexesBy(after.unitOf.map((unit) => (involved.has(unit) ? unit : NOWHERE)));
  return people.map((person) => {
    const [from, unit] = [before.unitOf[person]!, after.unitOf[person]!];
    return {
      person,
      unit,
      bed: after.bedOf[person]!,
      roommates: (occupants.get(unit) ?? []).filter((other) => other !== person),
      leaves: from === unit ? [] : (occupants.get(from) ?? []),
    };
  });
}
