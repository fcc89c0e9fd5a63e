// The definitions, written out by name over every matching. Shares nothing with the code under test.

export function seeded(seed) {
  let state = seed * 2654435761 + 1;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), 1 | state);
    bits = (bits + Math.imul(bits ^ (bits >>> 7), 61 | bits)) ^ bits;
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
}

export function shuffled(items, random) {
  const result = [...items];
  for (let at = result.length - 1; at > 0; at--) {
    const other = Math.floor(random() * (at + 1));
    [result[at], result[other]] = [result[other], result[at]];
  }
  return result;
}

/** `listed` and `tied` are the chances that someone is on a list, and tied with the one before. */
export function randomInstance(random, { size, listed = 1, tied = 0, rules = 0, rings = false }) {
  const people = Array.from({ length: size }, (_, person) => `p${person}`);
  const preferences = {};
  people.forEach((person, at) => {
    // Groups of three who each like the next best make odd rings common.
    const base = at - (at % 3);
    const friends =
      rings && random() < 0.9 ? [people[base + ((at + 1) % 3)], people[base + ((at + 2) % 3)]] : [];
    const others = shuffled(people, random).filter(() => random() < listed);
    const tiers = [];
    for (const other of new Set([...friends, ...others])) {
      if (other === undefined || other === person) continue;
      if (tiers.length > 0 && random() < tied) tiers.at(-1).push(other);
      else tiers.push([other]);
    }
    preferences[person] = tiers;
  });
  const instance = { preferences, excluded: [], forbidden: [], locked: [] };
  const pairs = shuffled(
    people.flatMap((a, at) => people.slice(at + 1).map((b) => [a, b])),
    random,
  );
  for (const pair of pairs.slice(0, rules)) {
    const rule = ["excluded", "forbidden", "forbidden", "locked"][Math.floor(random() * 4)];
    if (rule !== "locked" || instance.locked.length === 0) instance[rule].push(pair);
  }
  return instance;
}

export const keyOf = (pairs) =>
  pairs
    .map((pair) => [...pair].sort().join("-"))
    .sort()
    .join(" ");

export function bruteForce(instance, { stability = "weak", unlisted = "unacceptable" } = {}) {
  const people = Object.keys(instance.preferences);
  const table = (cell) => people.map((a) => people.map((b) => cell(a, b)));
  const inRule = (rule) =>
    table((a, b) => (instance[rule] ?? []).some((pair) => a !== b && pair.includes(a) && pair.includes(b)));
  const [excluded, forbidden, locked] = ["excluded", "forbidden", "locked"].map(inRule);
  const isLocked = locked.map((row) => row.includes(true));
  const lists = table((a, b) => instance.preferences[a].flat().includes(b));
  const rank = table((a, b) => {
    const tiers = instance.preferences[a].map((tier) => [tier].flat());
    const at = tiers.findIndex((tier) => tier.includes(b));
    return 1 + (at < 0 ? tiers : tiers.slice(0, at)).flat().length;
  });
  const inPlay = (a, b) =>
    !isLocked[a] && !isLocked[b] && !excluded[a][b] && (unlisted === "last" || (lists[a][b] && lists[b][a]));
  const soleFirst = people.map((a) => {
    const tier = [instance.preferences[a][0] ?? []].flat();
    return tier.length === 1 ? people.indexOf(tier[0]) : -1;
  });

  const partner = people.map(() => undefined);
  const wants = (a, b) =>
    partner[a] < 0 || rank[a][b] < rank[a][partner[a]] + (stability === "super" ? 1 : 0);
  const describe = () => {
    const matching = { pairs: [], blocking: 0, blockers: [], ranks: [], keepsFirstChoices: true };
    partner.forEach((mate, a) => {
      if (mate > a) matching.pairs.push([people[a], people[mate]]);
      if (mate >= 0) matching.ranks.push(rank[a][mate]);
      for (let b = a + 1; b < people.length; b++) {
        if (b === mate || !inPlay(a, b)) continue;
        if (wants(a, b) && wants(b, a)) matching.blocking = matching.blockers.push([people[a], people[b]]);
        if (soleFirst[a] === b && soleFirst[b] === a && !forbidden[a][b]) matching.keepsFirstChoices = false;
      }
    });
    matching.ranks.sort((a, b) => a - b);
    return matching;
  };
  const matchings = [];
  const extend = () => {
    const a = partner.indexOf(undefined);
    if (a < 0) return matchings.push(describe());
    partner[a] = -1;
    if (!isLocked[a]) extend();
    for (let b = a + 1; b < people.length; b++) {
      if (partner[b] !== undefined || !(locked[a][b] || (inPlay(a, b) && !forbidden[a][b]))) continue;
      [partner[a], partner[b]] = [b, a];
      extend();
      partner[b] = undefined;
    }
    partner[a] = undefined;
  };
  extend();
  return { matchings, stable: matchings.filter(({ blocking }) => blocking === 0) };
}

/** Whether two of `members` block in every one of `matchings`. */
export const isCore = (matchings, members) =>
  matchings.every(({ blockers }) => blockers.some(([a, b]) => members.includes(a) && members.includes(b)));

/** Lower is better, place by place. */
export const scores = {
  any: ({ ranks }) => [-ranks.length],
  egalitarian: ({ ranks }) => [-ranks.length, ranks.reduce((sum, rank) => sum + rank, 0)],
  "min-regret": ({ ranks }) => [-ranks.length, Math.max(0, ...ranks)],
  "rank-maximal": ({ ranks }) => [-ranks.length, ...ranks],
  fallback: ({ ranks, blocking, keepsFirstChoices }) => [keepsFirstChoices ? 0 : 1, blocking, -ranks.length],
};

export function lowest(matchings, score) {
  const order = (a, b) => a.map((value, at) => value - b[at]).find((gap) => gap !== 0) ?? 0;
  return matchings.map(score).reduce((best, next) => (order(next, best) < 0 ? next : best));
}
