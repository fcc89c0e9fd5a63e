import type { IndexPair } from "../solver/types.js";
import { isErased } from "./fit.js";
import { forEachNamed, poolSize } from "./rankings.js";
import type { FrozenPool } from "./types.js";

/**
 * The pool of only these people: its person `i` is `indexes[i]`. Rankings keep their order and ties, and a
 * pair rule stays if both of its people do.
 */
export function subPool(pool: FrozenPool, indexes: readonly number[]): FrozenPool {
  if (indexes.length === poolSize(pool) && indexes.every((person, at) => person === at)) return pool;
  const renumbered = new Int32Array(poolSize(pool)).fill(-1);
  indexes.forEach((person, at) => {
    if (renumbered[person] !== -1) throw new RangeError(`Person ${person} is repeated or not in the pool.`);
    renumbered[person] = at;
  });

  const offsets = new Uint32Array(indexes.length + 1);
  const choices: number[] = [];
  const ranks: number[] = [];
  indexes.forEach((person, at) => {
    let lastRank = -1;
    forEachNamed(pool.rankings, person, (other, rank) => {
      if (renumbered[other] === -1) return;
      ranks.push(rank === lastRank ? ranks.at(-1)! : choices.length - offsets[at]!);
      choices.push(renumbered[other]!);
      lastRank = rank;
    });
    offsets[at + 1] = choices.length;
  });

  const keep = (pairs: readonly IndexPair[]): IndexPair[] =>
    pairs.map(([a, b]): IndexPair => [renumbered[a]!, renumbered[b]!]).filter((pair) => !pair.includes(-1));
  const Indexes = indexes.length <= 0xffff ? Uint16Array : Uint32Array;
  const part: FrozenPool = {
    rankings: {
      offsets,
      choices: Indexes.from(choices),
      ...(pool.rankings.ranks && { ranks: Indexes.from(ranks) }),
    },
    excluded: keep(pool.excluded),
    locked: keep(pool.locked),
  };
  const { questionnaire } = pool;
  if (!questionnaire) return part;
  const profiles = indexes.map((person) => {
    const profile = questionnaire.profiles[person] ?? null;
    return isErased(profile) ? { fits: Uint8Array.from(indexes, (other) => profile.fits[other]!) } : profile;
  });
  return { ...part, questionnaire: { questions: questionnaire.questions, profiles } };
}
