import { APART } from "../../src/allocator/types.js";
import { randomStream } from "../../src/solver/lottery.js";

export const RULES = ["ties", "groups", "excluded", "needs", "pools", "pins", "sparse", "dense"];

/** A random case in plain arrays, with the rules whose bits are set in `mask`. */
export function inventCase(seed, size, mask, { mostBeds = 4, mostNamed = 3 } = {}) {
  const below = randomStream(seed);
  const has = (rule) => (mask >> RULES.indexOf(rule)) & 1;
  const people = [...Array(size).keys()];
  const shuffled = (items) =>
    items
      .map((item) => [below(1e9), item])
      .sort((a, b) => a[0] - b[0])
      .map(([, item]) => item);
  const units = [];
  for (let beds = size + below(7) - 3; beds > 0 || units.length === 0; beds -= units.at(-1).beds) {
    units.push({
      beds: 1 + below(mostBeds),
      tags: has("needs") ? (units.length === 0 ? 3 : below(4)) : 0,
      pool: has("pools") && below(2) ? below(2) : -1,
    });
  }
  const pools = people.map(() => (has("pools") ? below(2) : 0));
  const needs = people.map(() => (has("needs") && below(3) === 0 ? 1 + below(3) : 0));
  const ranks = people.map((person) => {
    const named = shuffled(people.filter((other) => other !== person)).slice(0, below(mostNamed + 1));
    let rank = 0;
    return new Map(
      named.map((other, at) => {
        if (!has("ties") || below(2)) rank = at;
        return [other, rank + 1];
      }),
    );
  });
  const table = (draw) => {
    const rows = people.map(() => people.map(() => 0));
    for (const a of people) for (let b = 0; b < a; b++) rows[a][b] = rows[b][a] = draw();
    return rows;
  };
  const apart = table(() => (has("excluded") && below(size) === 0 ? 1 : 0));
  const affinity = table(() => (has("dense") || (has("sparse") && below(size) < 3) ? below(30) - 10 : 0));
  for (const a of people) for (const b of people) if (apart[a][b]) affinity[a][b] = 0;
  const invented = {
    size,
    units,
    pools,
    needs,
    ranks,
    apart,
    affinity,
    groups: [],
    pins: people.map(() => -1),
  };
  const free = shuffled(people);
  for (let tries = has("groups") ? Math.ceil(size / 4) : 0; tries > 0; tries--) {
    const group = free.splice(0, 2 + below(2));
    if (units.some((_, unit) => roomIsLegal(invented, unit, group))) invented.groups.push(group);
  }
  for (let tries = has("pins") ? Math.ceil(size / 4) : 0; tries > 0; tries--) {
    const [person, unit] = [below(size), below(units.length)];
    const groupOf = (member) => invented.groups.find((group) => group.includes(member)) ?? [member];
    if (groupOf(person).some((member) => invented.pins[member] >= 0)) continue;
    const room = people.filter((other) => other === person || invented.pins[other] === unit).flatMap(groupOf);
    if (roomIsLegal(invented, unit, room)) invented.pins[person] = unit;
  }
  return { ...invented, problem: toProblem(invented, has("dense"), has("sparse")) };
}

function toProblem({ size, units, pools, needs, ranks, apart, affinity, groups, pins }, dense, sparse) {
  const offsets = new Uint32Array(size + 1);
  for (const [person, list] of ranks.entries()) offsets[person + 1] = offsets[person] + list.size;
  const pairs = ranks.flatMap((_, a) => [...Array(a).keys()].map((b) => [a, b]));
  // With a dense table, half of the keep-apart pairs are marked in it.
  const isMarked = (a, b) => dense && apart[a][b] && (a + b) % 2 === 0;
  const valued = pairs.filter(([a, b]) => affinity[a][b] !== 0);
  return {
    offsets,
    choices: Uint16Array.from(ranks.flatMap((list) => [...list.keys()])),
    ranks: Uint16Array.from(ranks.flatMap((list) => [...list.values()].map((rank) => rank - 1))),
    beds: Uint8Array.from(units, (unit) => unit.beds),
    tags: Uint32Array.from(units, (unit) => unit.tags),
    unitPools: Int32Array.from(units, (unit) => unit.pool),
    pools: Int32Array.from(pools),
    needs: Uint32Array.from(needs),
    pinned: Int32Array.from(pins),
    groups,
    excluded: pairs.filter(([a, b]) => apart[a][b] && !isMarked(a, b)),
    affinity: dense
      ? {
          kind: "dense",
          values: Int16Array.from(
            affinity.flatMap((row, a) => row.map((value, b) => (isMarked(a, b) ? APART : value))),
          ),
        }
      : sparse
        ? {
            kind: "sparse",
            first: Uint32Array.from(valued, ([a]) => a),
            second: Uint32Array.from(valued, ([, b]) => b),
            values: Int32Array.from(valued, ([a, b]) => affinity[a][b]),
          }
        : undefined,
  };
}

function roomIsLegal({ units, pools, needs, apart }, unit, room) {
  const { beds, tags, pool } = units[unit];
  return (
    room.length <= beds &&
    room.every(
      (a) =>
        (needs[a] & tags) === needs[a] &&
        (pool < 0 || pool === pools[a]) &&
        room.every((b) => pools[a] === pools[b] && !apart[a][b]),
    )
  );
}

export const roomOf = (unitOf, unit) => [...unitOf.keys()].filter((person) => unitOf[person] === unit);

export function isLegal(invented, unitOf) {
  return (
    invented.pins.every((unit, person) => unit < 0 || unitOf[person] === unit) &&
    invented.groups.every((group) => group.every((member) => unitOf[member] === unitOf[group[0]])) &&
    invented.units.every((_, unit) => roomIsLegal(invented, unit, roomOf(unitOf, unit)))
  );
}

/** The five measures, straight from their definitions. */
export function scoreOf({ size, ranks, affinity }, unitOf) {
  const isSoleFirst = (a, b) =>
    ranks[a].get(b) === 1 && [...ranks[a].values()].filter((rank) => rank === 1).length === 1;
  const score = [0, 0, 0, 0, 0];
  for (let a = 0; a < size; a++) {
    if (unitOf[a] < 0) continue;
    score[0]++;
    let hasFriend = false;
    for (let b = 0; b < size; b++) {
      if (a === b || unitOf[a] !== unitOf[b]) continue;
      if (ranks[a].has(b)) {
        hasFriend = true;
        score[3] += Math.max(1, 11 - ranks[a].get(b));
      }
      if (a < b && isSoleFirst(a, b) && isSoleFirst(b, a)) score[1]++;
      if (a < b) score[4] += affinity[a][b];
    }
    if (hasFriend) score[2]++;
  }
  return score;
}

export const compare = (a, b) => a.map((value, at) => value - b[at]).find((gap) => gap !== 0) ?? 0;

export function everyAllocation(invented) {
  const found = [];
  const unitOf = new Int32Array(invented.size).fill(-1);
  const extend = (person) => {
    if (person === invented.size) {
      if (isLegal(invented, unitOf)) found.push(unitOf.slice());
      return;
    }
    for (let unit = invented.units.length - 1; unit >= -1; unit--) {
      unitOf[person] = unit;
      if (unit < 0 || roomIsLegal(invented, unit, roomOf(unitOf, unit))) extend(person + 1);
    }
  };
  extend(0);
  return found;
}

/** Every allocation that is one trade or one move away, legal or not. */
export function* neighbours(invented, unitOf) {
  for (let a = 0; a < invented.size; a++) {
    for (let b = 0; b < a; b++)
      if (unitOf[a] !== unitOf[b]) yield unitOf.with(a, unitOf[b]).with(b, unitOf[a]);
    for (const unit of invented.units.keys()) yield unitOf.with(a, unit);
  }
}

export function findImprovement(invented, unitOf) {
  const score = scoreOf(invented, unitOf);
  for (const next of neighbours(invented, unitOf)) {
    if (compare(scoreOf(invented, next), score) > 0 && isLegal(invented, next)) return next;
  }
  return undefined;
}
