import fc from "fast-check";
import { expect, it } from "vitest";
import { blockingPairsIn, partFiller } from "../../src/housing/check-round.js";
import { endlessHousing, partsOf } from "../../src/housing/parts.js";
import { applyMoves, planSwap, staysOf } from "../../src/housing/planners/by-hand.js";
import { compareBlocking, findTouched, recountBlocking } from "../../src/housing/recount.js";
import { findConflicts, frozenRules } from "../../src/housing/rules.js";
import { subPool } from "../../src/preferences/sub-pool.js";
import { randomStream } from "../../src/solver/lottery.js";
import {
  anyPool,
  anySettings,
  makePool,
  NO_SMOKERS,
  nobody,
  SETTINGS,
  SMOKER,
  sleeps,
} from "../preferences/pools.js";

/** `unitOf` in doubles: with `kinds` an inventory's, of that many kinds, and otherwise those of pairs. */
function roomsOf(people, unitOf, { keys = [...unitOf.keys()], kinds = 0, groups = [] } = {}) {
  const housing = endlessHousing(
    keys.map(() => 0),
    Math.max(...unitOf) + 1,
  );
  if (kinds > 0) {
    Object.assign(housing, { endless: undefined, kindCount: kinds, groups });
    for (const unit of housing.units) unit.kind = unit.number % kinds;
  }
  const kindOf = Int32Array.from(unitOf, (unit) => housing.units[unit]?.kind ?? (kinds > 0 ? -1 : 0));
  const beds = { kindOf, unitOf: Int32Array.from(unitOf), bedOf: new Int32Array(keys.length) };
  return { round: { people, housing }, beds, keys };
}

const swapped = (rooms, a, b) => ({ ...rooms, beds: applyMoves(rooms.beds, planSwap(rooms, a, b)) });

/** By kind, with the blocking pairs that the verifier finds in the full lists. */
function partsIn(rooms, settings) {
  const { housing } = rooms.round;
  return new Map(
    partsOf(housing, rooms.beds.kindOf).map((part) => {
      const filled = { ...partFiller(rooms)(part), rooms };
      const pairs = blockingPairsIn(housing, filled, settings);
      const byKey = pairs.map((pair) => pair.map((at) => rooms.keys[part.people[at]]));
      return [part.kind, { ...filled, pairs, byKey }];
    }),
  );
}

/** Follows the rooms from state to state as the store does, keeping only `kept` pairs of each part. */
function expectTrueRecounts(states, settings, kept) {
  const without = (these = [], those = []) =>
    these.filter((pair) => !those.some((other) => `${other}` === `${pair}`));
  let known = partsIn(states[0], settings);
  for (const part of known.values()) part.blocking = { count: part.pairs.length, first: part.pairs };
  for (const [at, after] of states.slice(1).entries()) {
    const touched = findTouched(states[at], after);
    const parts = partsIn(after, settings);
    for (const [kind, part] of parts) {
      const before = known.get(kind);
      part.blocking = recountBlocking(before, part, touched, settings, { kept, costOfOne: 0 });
      expect(part.blocking.count).toBe(part.pairs.length);
      expect(part.blocking.first).toEqual(part.pairs.slice(0, part.blocking.first.length));
      expect(part.blocking.first.length).toBeGreaterThanOrEqual(Math.min(part.pairs.length, kept / 5));
      expect(compareBlocking(before, part, touched, settings)).toEqual({
        made: without(part.byKey, before?.byKey),
        removed: without(before?.byKey, part.byKey),
      });
    }
    known = parts;
  }
}

/** Random rooms, and then swaps, withdrawals and lifted rules. */
function statesOf(pool, seed, kinds, steps) {
  const below = randomStream(seed);
  const size = pool.rankings.offsets.length - 1;
  const order = Array.from({ length: size }, (_, person) => [below(1e6), person]).sort((a, b) => a[0] - b[0]);
  const unitOf = [];
  for (const [at, [, person]] of order.entries())
    unitOf[person] = at >= 2 && at >= (size & ~1) - 2 * (seed % 2) ? -1 : at >> 1;
  const states = [roomsOf(pool, unitOf, { kinds, groups: size > 5 ? [[4, 5]] : [] })];
  while (states.length <= steps) {
    const last = states.at(-1);
    const [a, b] = [below(last.keys.length), below(last.keys.length)];
    const staying = [...last.keys.keys()].filter((person) => person !== a);
    const units = staying.map((person) => last.beds.unitOf[person]);
    const people = {
      ...subPool(last.round.people, staying),
      ...(b % 3 === 0 && { excluded: [], locked: [] }),
    };
    const leaves = below(4) === 0 && staying.length > 1;
    states.push(
      leaves
        ? roomsOf(people, units, { kinds, keys: staying.map((at) => last.keys[at]) })
        : swapped(last, a, b),
    );
  }
  return states;
}

it("counts around a change the very blocking pairs that the verifier finds in the full lists", () => {
  fc.assert(
    fc.property(
      anyPool(2, 12),
      anySettings,
      fc.nat(),
      fc.nat(2),
      fc.constantFrom(5, 500),
      (pool, settings, seed, kinds, kept) =>
        expectTrueRecounts(statesOf(pool, seed, kinds, 6), settings, kept),
    ),
    { seed: 1, numRuns: 300 },
  );
});

it("does so where a change alters which of those who never answered are set aside", () => {
  for (let seed = 0; seed < 6; seed++) {
    const below = randomStream(seed);
    const lists = nobody(180).map((_, person) => (below(2) === 0 ? [(person + 1 + below(179)) % 180] : []));
    const answers = lists.map(() => (below(5) === 0 ? [sleeps(below(5))] : null));
    const [first, ...rest] = statesOf(makePool(lists, { answers }), seed, seed % 3, 5);
    const blockingPairs = [...partsIn(first, SETTINGS).values()].flatMap(({ pairs }) => pairs);
    expect(blockingPairs.length).toBeGreaterThan(20);
    expectTrueRecounts([first, ...rest], SETTINGS, 20);
  }
});

it("swaps places, also with someone who has no room", () => {
  const swap = (a, b) => [...swapped(roomsOf(makePool(nobody(5)), [0, 0, 1, 1, -1]), a, b).beds.unitOf];
  expect([swap(0, 2), swap(4, 0)]).toEqual([
    [1, 0, 0, 1, -1],
    [-1, 0, 1, 1, 0],
  ]);
});

it.each([
  ["EXCLUDED", [0, 3], { excluded: [[3, 0]] }],
  ["LOCKED", [0, 1], { locked: [[0, 1]] }],
  ["DEAL_BREAKER", [0, 3], { answers: [[NO_SMOKERS], null, null, [SMOKER]] }],
])("finds a new room that is %s", (kind, people, rules) => {
  const before = roomsOf(makePool(nobody(4), rules), [0, 0, 1, 1]);
  const [stay] = staysOf(before.beds, swapped(before, 0, 2).beds, [0]);
  expect([...findConflicts(frozenRules(before.round), stay)]).toEqual([{ kind, people, unit: 1 }]);
});
