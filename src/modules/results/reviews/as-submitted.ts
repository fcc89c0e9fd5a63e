import type { FrozenRound } from "../../../housing/types.js";
import { forEachNamed } from "../../../preferences/rankings.js";
import type { FrozenPool } from "../../../preferences/types.js";

/**
 * The round's people, for `rankGiven`. Version 0.2.0 did not record which group mates it added to a ranking, so in its
 * runs a last tier of nothing but mates is taken as added, and its owner is among the `unsure`.
 */
export function asSubmitted({ people, housing }: FrozenRound): { people: FrozenPool; unsure: Set<number> } {
  if (people.addedMates) return { people, unsure: new Set() };
  const addedMates = new Map<number, number>();
  for (const group of housing.groups) {
    for (const person of group) {
      const tiers: number[][] = [];
      forEachNamed(people.rankings, person, (other, rank) => {
        tiers[rank] ??= [];
        tiers[rank].push(other);
      });
      const last = tiers.at(-1) ?? [];
      addedMates.set(person, last.every((other) => group.includes(other)) ? last.length : 0);
    }
  }
  const unsure = new Set([...addedMates.keys()].filter((person) => addedMates.get(person)));
  return { people: { ...people, addedMates }, unsure };
}

/** Whether they joined a group. Pairs from before the round had units are kept together as groups too. */
export function isInGroup({ people, housing }: FrozenRound, person: number): boolean {
  return people.addedMates?.has(person) ?? housing.groups.some((group) => group.includes(person));
}
