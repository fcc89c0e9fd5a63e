import { describe, expect, it } from "vitest";
import {
  packBeds,
  packHousing,
  packLottery,
  unpackBeds,
  unpackHousing,
  unpackLottery,
} from "../../src/formats/run/frozen-housing.js";
import { checkRound, checkSwaps } from "../../src/housing/check-round.js";
import { giveUnits } from "../../src/housing/give-units.js";
import { effortFor } from "../../src/housing/house-round.js";
import { drawTickets } from "../../src/housing/order.js";
import { numberBeds, partsOf, poolsOfUnits, tiesIn } from "../../src/housing/parts.js";
import { findMerges } from "../../src/housing/planners/merges.js";
import { affinityOf } from "../../src/preferences/affinity.js";
import { house, rematch } from "./house.js";
import { randomRound, roundOf } from "./rounds.js";

describe("both steps of a run", () => {
  it("pass the checks of an audit bundle under every mix of rules, and survive packing", {
    timeout: 120_000,
  }, async () => {
    for (let seed = 0; seed < 100; seed++) {
      const round = randomRound(seed, { exact: seed % 3 === 0 });
      const { housing } = round;
      const { lottery, filled, beds } = await house(round, seed);
      expect(checkRound(round, beds, { lottery, seed }).problems, `${seed}`).toEqual([]);
      const state = {
        ties: tiesIn(round, beds),
        unitOf: beds.unitOf,
        poolOf: poolsOfUnits(housing, beds.unitOf),
      };
      for (const [at, part] of partsOf(housing, beds.kindOf).entries()) {
        if (!filled[at].claims)
          expect(checkSwaps(housing, { ...state, part, pool: filled[at].pool }), `${seed}`).toEqual([]);
      }
      expect(unpackHousing(packHousing(housing))).toEqual(housing);
      expect(unpackBeds(packBeds(beds), housing)).toEqual(beds);
      expect(unpackLottery(packLottery(lottery), housing)).toEqual(lottery);

      const { moves } = await rematch(round, beds);
      // A rematch tries harder than a solve to honour a pin, and moves no resident for anything else.
      if (!moves.some(({ cause }) => cause === "PIN"))
        expect(
          moves.filter(({ cause }) => cause !== "NEXT_IN_LINE"),
          `${seed}`,
        ).toEqual([]);
      const merged = beds.unitOf.slice();
      for (const { members, to } of findMerges(round, beds.unitOf))
        for (const member of members) merged[member] = to;
      expect(
        checkRound(round, { ...beds, unitOf: merged, bedOf: numberBeds(housing, merged) }, null).problems,
        `${seed}`,
      ).toEqual([]);
    }
  });

  it("house two who avoid each other and both wish for the only double of a kind, the earlier of them in it", async () => {
    const people = [{ wishes: [0], priority: 1 }, { wishes: [0], priority: 2 }, {}];
    const { beds, lottery } = await house(
      roundOf(
        [
          [2, 0],
          [1, 1],
        ],
        people,
        { excluded: [[0, 1]] },
      ),
    );
    expect([...beds.unitOf]).toEqual([0, 1, 0]);
    expect(lottery.late).toEqual([
      { person: 1, kind: 1, cause: "LEFT_OUT" },
      { person: 2, kind: 0, cause: "MADE_ROOM" },
    ]);
  });

  it("give the one whom rules leave out a free bed of another kind, if the later ones cannot all give way", async () => {
    const people = [1, 2, 3].map((priority) => ({ wishes: [0], priority }));
    const excluded = [
      [0, 1],
      [0, 2],
    ];
    const round = roundOf(
      [
        [4, 0],
        [1, 1],
      ],
      people,
      { excluded },
    );
    const { beds, lottery } = await house(round);
    expect([...beds.unitOf]).toEqual([1, 0, 0]);
    expect(checkRound(round, beds, { lottery, seed: 1 }).problems).toEqual([]);
  });

  it("pass a bed that rules keep one person from to the next in the order, where there are no kinds", async () => {
    const people = [1, 2, 3].map((priority) => ({ priority }));
    const round = roundOf([[2, 0]], people, { excluded: [[0, 1]], unnamedKind: 0 });
    for (let seed = 0; seed < 5; seed++) {
      const { beds, lottery } = await house(round, seed);
      expect([...beds.unitOf]).toEqual([0, -1, 0]);
      expect(checkRound(round, beds, { lottery, seed }).problems).toEqual([]);
    }
  });

  it("keep no bed for someone whose needs no unit meets", async () => {
    const people = [{ wishes: [0] }, { wishes: [0] }, { needs: 1 }, { needs: 3 }];
    const round = roundOf([[3, 0, -1, 1]], people);
    const { beds, lottery } = await house(round);
    expect([...beds.unitOf]).toEqual([0, 0, 0, -1]);
    expect(checkRound(round, beds, { lottery, seed: 1 }).problems).toEqual([]);
  });

  it("give a pool the shared unit that its rules need and no other pool does", async () => {
    const round = roundOf(
      [
        [2, 0],
        [2, 0],
        [2, 0],
      ],
      [{}, {}, { pool: 1 }, { pool: 1 }],
      { excluded: [[2, 3]], unnamedKind: 0 },
    );
    const { beds, filled } = await house(round);
    expect(new Set(beds.unitOf)).toEqual(new Set([0, 1, 2]));
    expect(filled.map(({ claims }) => claims?.outcome)).toEqual(["STABLE", "STABLE"]);
  });

  it("let the line decide who goes without a bed where there are no kinds, whoever named whom", async () => {
    const people = [{ names: [1] }, { names: [2] }, {}, {}, {}];
    for (let seed = 0; seed < 5; seed++) {
      const round = roundOf([[3, 0, 0]], people, { unnamedKind: 0 });
      const tickets = drawTickets(round.housing, seed);
      expect([...(await house(round, seed)).beds.unitOf]).toEqual(
        Array.from(tickets, (own) => (tickets.filter((other) => other < own).length < 3 ? 0 : -1)),
      );
    }
    const ranked = people.map((person, at) => ({ ...person, priority: 9 - at }));
    expect([...(await house(roundOf([[3, 0, 0]], ranked, { unnamedKind: 0 }))).beds.unitOf]).toEqual([
      -1, -1, 0, 0, 0,
    ]);
  });
});

it("moves a pair on to another unit that meets its need, to make way for one that only the first suits", () => {
  const { housing } = roundOf(
    [
      [2, 0, 0, 3],
      [2, 0, 0, 1],
      [2, 0],
    ],
    [{ needs: 1 }, { needs: 2 }, {}],
  );
  const unpinned = Int32Array.of(-1, -1, -1);
  expect(giveUnits(housing, [[0], [1], [2]], [0, 1, 2], unpinned)).toEqual([1, 0, 2]);
  expect(giveUnits(housing, [[0], [1], [2]], [0, 1, 2], unpinned.with(2, 0))).toBeUndefined();
});

it("gives small parts less effort only where there are many", () => {
  expect([effortFor(40, 4), effortFor(40, 8), effortFor(100, 2400), effortFor(5000, 2400)]).toEqual([
    1, 0.5, 0.25, 1,
  ]);
});

it("turns fit into affinity by the documented formula", () => {
  expect([0, 50, 80, 100].map(affinityOf)).toEqual([0, 30_000, 31_949, 32_000]);
});
