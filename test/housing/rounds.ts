import { DEAL_BROKEN } from "../../src/preferences/fit.js";
import { randomStream } from "../../src/solver/lottery.js";

/** A frozen round from short forms. A unit is `[beds, kind, pool?, tags?]`, and a person has any of their details. */
export function roundOf(units, people, { groups = [], excluded = [], locked = [], unnamedKind = -1 } = {}) {
  const lists = people.map(({ names = [] }) => names);
  const offsets = new Uint32Array(people.length + 1);
  for (const [at, list] of lists.entries()) offsets[at + 1] = offsets[at] + list.length;
  return {
    people: { rankings: { offsets, choices: Uint16Array.from(lists.flat()) }, excluded, locked },
    housing: {
      units: units.map(([beds, kind, pool = -1, tags = 0], at) => ({
        number: at + 1,
        beds,
        kind,
        pool,
        tags,
      })),
      kindCount: Math.max(-1, ...units.map((unit) => unit[1])) + 1,
      unnamedKind,
      pools: people.map(({ pool = 0 }) => pool),
      needs: people.map(({ needs = 0 }) => needs),
      priorities: people.map(({ priority = -1 }) => priority),
      pins: people.map(({ pin = -1 }) => pin),
      wishes: people.map(({ wishes = [] }) => wishes),
      groups,
      keys: [...people.keys()],
    },
  };
}

/** A small round with some of everything. `plain` leaves out all but pools and wishes. */
export function randomRound(seed, { plain = false, exact = false, mostUnits = 9 } = {}) {
  const below = randomStream(seed);
  const sometimes = (odds) => !plain && below(odds) === 0;
  const [poolCount, kindCount] = [1 + below(3), 1 + below(4)];
  const units = Array.from({ length: 3 + below(mostUnits - 2) }, (_, at) => [
    seed % 4 === 0 ? 2 : 1 + below(4),
    at % kindCount,
    below(4) === 0 ? at % poolCount : -1,
    sometimes(3) ? 1 + below(3) : 0,
  ]);
  // Unit by unit, so that with `exact` there is a way to house everyone in exactly these beds.
  const pools = units
    .flatMap(([beds], at) => new Array(exact ? beds : Math.max(1, beds + 1 - below(3))).fill(at % poolCount))
    .sort();
  const poolmate = (person) => {
    const others = [...pools.keys()].filter((other) => other !== person && pools[other] === pools[person]);
    return others.length > 0 ? [others[below(others.length)]] : [];
  };
  const kinds = [...new Set(units.map((unit) => unit[1]))];
  const people = pools.map((pool, person) => ({
    pool,
    names: plain ? [] : [...new Set([...poolmate(person), ...poolmate(person)])].slice(below(3)),
    wishes: kinds
      .map((kind) => [below(100), kind])
      .sort((a, b) => a[0] - b[0])
      .slice(below(kinds.length + 1))
      .map((each) => each[1]),
    needs: sometimes(8) ? 1 + below(3) : 0,
    priority: sometimes(4) ? below(3) : -1,
    pin: sometimes(12) ? below(units.length) : -1,
  }));
  const disjoint = (odds, most) => {
    const used = new Set();
    return pools.flatMap((_, person) => {
      if (!sometimes(odds)) return [];
      const members = [
        ...new Set([person, ...Array.from({ length: 1 + below(most - 1) }, () => poolmate(person)).flat()]),
      ];
      if (members.length < 2 || members.some((member) => used.has(member))) return [];
      for (const member of members) used.add(member);
      return [members.sort((a, b) => a - b)];
    });
  };
  const excluded = disjoint(6, 2).sort((a, b) => a[0] - b[0]);
  const locked = disjoint(12, 2)
    .filter((pair) => !excluded.some((other) => `${other}` === `${pair}`))
    .sort((a, b) => a[0] - b[0]);
  return roundOf(units, people, {
    groups: disjoint(6, 4),
    excluded,
    locked,
    unnamedKind: kindCount === 1 ? 0 : -1,
  });
}

/** A `randomRound` with more pairs kept apart. */
export function ruleHeavyRound(seed, options) {
  const round = randomRound(seed, options);
  const { excluded, locked } = round.people;
  const { pools } = round.housing;
  const below = randomStream(seed + 1);
  for (let left = 16; left > 0; left--) {
    const pair = [below(pools.length), below(pools.length)];
    const isNew = ![...excluded, ...locked].some((other) => `${other}` === `${pair}`);
    if (pair[0] < pair[1] && pools[pair[0]] === pools[pair[1]] && isNew) excluded.push(pair);
  }
  excluded.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  return round;
}

/** Pools that could fill shared units exactly, in a kind for each size. Nine in ten have wishes. */
export function exactDeal(seed, poolCount, unitCount, sizes) {
  const below = randomStream(seed);
  const units = Array.from({ length: unitCount }, () => below(sizes.length)).map((kind) => [
    sizes[kind],
    kind,
  ]);
  const pools = units.flatMap(([beds], at) => new Array(beds).fill(at % poolCount)).sort((a, b) => a - b);
  const wishes = () => (below(10) > 0 ? [...new Set(sizes.map(() => below(sizes.length)))] : []);
  return roundOf(
    units,
    pools.map((pool) => ({ pool, wishes: wishes() })),
  );
}

/** The same round, with deal-breakers in place of those pair rules that nothing would override. */
export function withDealBreakers(round) {
  const { pools, pins, groups } = round.housing;
  const { offsets, choices } = round.people.rankings;
  const isLoose = ([a, b]) =>
    [a, b].every((one) => pins[one] < 0 && !groups.flat().includes(one)) &&
    !choices.subarray(offsets[a], offsets[a + 1]).includes(b);
  const profiles = pools.map(() => ({ fits: new Uint8Array(pools.length).fill(50) }));
  for (const [a, b] of round.people.excluded.filter(isLoose))
    profiles[a].fits[b] = profiles[b].fits[a] = DEAL_BROKEN;
  const excluded = round.people.excluded.filter((pair) => !isLoose(pair));
  return { ...round, people: { ...round.people, excluded, questionnaire: { questions: [], profiles } } };
}
