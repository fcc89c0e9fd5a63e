import type { IndexPair } from "../solver/types.js";
import { isErased, NEUTRAL } from "./fit.js";
import { forEachNamed, poolSize } from "./rankings.js";
import type { FrozenPool, FrozenQuestionnaire } from "./types.js";

/**
 * Several pools as one, numbered pool after pool. The members of a group count as having named each other: those whom
 * one of them left out follow that one's own ranking, as one tie.
 */
export function joinPools(pools: readonly FrozenPool[], groups: readonly (readonly number[])[]): FrozenPool {
  if (pools.length === 1 && groups.length === 0) return { ...pools[0]!, addedMates: new Map() };
  const size = pools.reduce((sum, pool) => sum + poolSize(pool), 0);
  const capacity =
    pools.reduce((sum, { rankings }) => sum + rankings.choices.length, 0) +
    groups.reduce((sum, { length }) => sum + length * length, 0);
  const groupOf = new Map(groups.flatMap((group) => group.map((member) => [member, group] as const)));
  const Indexes = size <= 0xffff ? Uint16Array : Uint32Array;
  const [offsets, choices, ranks] = [new Uint32Array(size + 1), new Indexes(capacity), new Indexes(capacity)];
  const starts: number[] = [];
  const addedMates = new Map<number, number>();
  let [person, end] = [0, 0];
  for (const pool of pools) {
    const start = person;
    starts.push(start);
    for (; person < start + poolSize(pool); offsets[++person] = end) {
      forEachNamed(pool.rankings, person - start, (other, rank) => {
        choices[end] = start + other;
        ranks[end++] = rank;
      });
      const own = choices.subarray(offsets[person], end);
      for (const mate of groupOf.get(person) ?? []) {
        if (mate === person || own.includes(mate)) continue;
        choices[end] = mate;
        ranks[end++] = own.length;
      }
      if (groupOf.has(person)) addedMates.set(person, end - offsets[person]! - own.length);
    }
  }
  const pairs = (rule: "excluded" | "locked"): IndexPair[] =>
    pools.flatMap((pool, at) => pool[rule].map(([a, b]): IndexPair => [starts[at]! + a, starts[at]! + b]));
  const tied = pools.some(({ rankings }) => rankings.ranks) || groups.some(({ length }) => length > 2);
  const answered = pools.flatMap(({ questionnaire }, at) =>
    questionnaire
      ? { ...questionnaire, people: questionnaire.profiles.map((_, place) => starts[at]! + place) }
      : [],
  );
  const questionnaire = joinAnswers(answered, size);
  return {
    rankings: { offsets, choices: choices.slice(0, end), ...(tied && { ranks: ranks.slice(0, end) }) },
    excluded: pairs("excluded"),
    locked: pairs("locked"),
    addedMates,
    ...(questionnaire && { questionnaire }),
  };
}

/** The answers of several sets of `people`, among `size` in all. Of someone erased, only the fits within their set are left. */
export function joinAnswers(
  sets: readonly (FrozenQuestionnaire & { people: readonly number[] })[],
  size: number,
): FrozenQuestionnaire | undefined {
  const joined: FrozenQuestionnaire["profiles"] = new Array(size).fill(null);
  for (const { people, profiles } of sets) {
    for (const [place, profile] of profiles.entries()) {
      joined[people[place]!] = profile;
      if (!isErased(profile)) continue;
      const fits = new Uint8Array(size).fill(NEUTRAL);
      for (const [other, person] of people.entries()) fits[person] = profile.fits[other]!;
      joined[people[place]!] = { fits };
    }
  }
  return sets[0] && { questions: sets[0].questions, profiles: joined };
}
