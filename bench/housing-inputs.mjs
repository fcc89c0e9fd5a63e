// An invented round with an inventory, frozen as a solve gets it.
import { joinPools } from "../dist/preferences/join-pools.js";
import { randomStream } from "../dist/solver/lottery.js";
import { inventCohort } from "./cohort.mjs";
import { KINDS } from "./inventory.mjs";

/**
 * Two pools, twelve kinds and twelve questions. With `dealBreakers` each has about one, and no bed is spare.
 * A `strict` one accepts only their own answer, and the others also the next on either side.
 */
export function inventRound(size, { dealBreakers = false, strict = false, seed = 1 } = {}) {
  const below = randomStream(seed);
  const cohorts = [0, 1].map(
    (at) => inventCohort({ size: size / 2, seed: 2 * seed + at, questionCount: 12 }).pool,
  );
  const people = joinPools(cohorts, []);
  for (const profile of people.questionnaire.profiles) {
    for (const answer of profile ?? []) {
      if (!answer) continue;
      answer.dealBreaker = dealBreakers && below(12) === 0;
      if (answer.dealBreaker && !strict)
        answer.accepts = answer.choices | (answer.choices << 1) | (answer.choices >> 1);
    }
  }
  const units = [];
  const bedsOf = KINDS.map(() => 0);
  for (let left = dealBreakers ? size : 1.02 * size; left > 0; left -= units.at(-1).beds) {
    const kind = bedsOf.indexOf(Math.min(...bedsOf));
    const beds = Math.min(Math.ceil(left), KINDS[kind][below(KINDS[kind].length)]);
    bedsOf[kind] += beds;
    units.push({ number: units.length + 1, beds, kind, pool: -1, tags: Number(below(10) === 0) });
  }
  const everyone = (value) => Array.from({ length: size }, (_, person) => value(person));
  const wishes = () => [...new Set(Array.from({ length: 6 }, () => Math.min(below(12), below(12))))];
  const housing = {
    units,
    kindCount: KINDS.length,
    unnamedKind: -1,
    pools: everyone((person) => Number(person >= size / 2)),
    needs: everyone(() => Number(below(50) === 0)),
    priorities: everyone(() => below(4)),
    pins: everyone(() => -1),
    wishes: everyone(() => (below(10) > 0 ? wishes() : [])),
    groups: [],
    keys: everyone((person) => person),
  };
  return { people, housing };
}

/** How many have a bed, and how many share with someone whom they named. */
export function countHoused({ people: { rankings } }, unitOf) {
  const named = (person) => rankings.choices.subarray(rankings.offsets[person], rankings.offsets[person + 1]);
  const housed = [...unitOf.keys()].filter((person) => unitOf[person] >= 0);
  const withFriend = housed.filter((person) =>
    named(person).some((other) => unitOf[other] === unitOf[person]),
  );
  return `${housed.length} housed, ${withFriend.length} with a friend`;
}

/** Exactly as many beds as students, in four kinds that all rank, and a fifth of all pairs kept apart. */
export function inventTightRound(seed) {
  const below = randomStream(seed);
  const units = Array.from({ length: 8 }, (_, at) => {
    return { number: at + 1, beds: 1 + (at % 4), kind: at % 4, pool: 0, tags: 0 };
  });
  const keys = [...new Array(20).keys()];
  const all = (value) => keys.map(() => value);
  const shuffled = () =>
    [0, 1, 2, 3]
      .map((kind) => [below(1000), kind])
      .sort(([a], [b]) => a - b)
      .map(([, kind]) => kind);
  const excluded = keys.flatMap((a) => keys.filter((b) => b > a && below(5) === 0).map((b) => [a, b]));
  return {
    people: { rankings: { offsets: new Uint32Array(21), choices: new Uint16Array(0) }, excluded, locked: [] },
    housing: {
      ...{ units, kindCount: 4, unnamedKind: -1, groups: [], keys, wishes: keys.map(shuffled) },
      ...{ pools: all(0), needs: all(0), priorities: all(-1), pins: all(-1) },
    },
  };
}
