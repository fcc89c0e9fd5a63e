import { describe, expect, it } from "vitest";
import { drawLottery } from "../../src/housing/draw-lottery.js";
import { continueLine } from "../../src/housing/line.js";
import { drawTickets } from "../../src/housing/order.js";
import { checkLine } from "../../src/verifier/check-line.js";
import { bedsOf, house, rematch } from "./house.js";
import { roundOf } from "./rounds.js";

const [SINGLE, DOUBLE, STEP_FREE] = [
  [1, 0],
  [2, 0],
  [2, 0, -1, 1],
];

describe("a rematch", () => {
  it.each([
    [
      "puts two residents together by one trade",
      [DOUBLE, DOUBLE],
      [{}, {}, {}, {}, {}],
      { locked: [[0, 2]] },
      [0, 0, 1, 1, -1],
      [1, 0, 1, 0, -1],
    ],
    [
      "meets a new need by one trade",
      [DOUBLE, STEP_FREE],
      [{ needs: 1 }, {}, { needs: 1 }, {}, {}],
      {},
      [0, 0, 1, 1, -1],
      [1, 0, 1, 0, -1],
    ],
    [
      "keeps the one with a need where two must part",
      [STEP_FREE, STEP_FREE],
      [{}, { needs: 1 }],
      { excluded: [[0, 1]] },
      [0, 0],
      [1, 0],
    ],
    [
      "keeps the pinned one in a unit that has shrunk",
      [SINGLE, SINGLE],
      [{}, { pin: 0 }],
      {},
      [0, 0],
      [1, 0],
    ],
  ])("%s", async (_, units, people, rules, before, after) => {
    const round = roundOf(units, people, rules);
    expect([...(await rematch(round, bedsOf(round, before))).unitOf]).toEqual(after);
  });

  it("sets aside a pin that would take the one bed that a resident can have", async () => {
    const round = roundOf([SINGLE, [1, 0, -1, 1]], [{ pin: 1 }, { needs: 1 }]);
    const before = { ...bedsOf(round, [0, -1]), bedOf: Int32Array.of(1, 1) };
    expect([...(await rematch(round, before)).unitOf]).toEqual([0, 1]);
  });

  it("moves first choices together out of a closed triple, ahead of a newcomer with priority", async () => {
    const round = roundOf(
      [DOUBLE, [1, 1]],
      [{ wishes: [0] }, { names: [2] }, { names: [1] }, { priority: 0 }],
    );
    const before = { ...bedsOf(round, [-1, -1, -1, -1]), bedOf: Int32Array.of(1, 2, 3, 0) };
    expect([...(await rematch(round, before)).unitOf]).toEqual([1, 0, 0, -1]);
  });
});

describe("the line", () => {
  const wishes = [0, 1];

  it("gives priority a bed without wishes, while the others still choose first", async () => {
    const round = roundOf(
      [SINGLE, [1, 1]],
      [{ wishes, priority: 1 }, { wishes, priority: 2 }, { priority: 0 }],
    );
    const { beds, lottery } = await house(round);
    expect([[...beds.unitOf], lottery.late]).toEqual([[0, -1, 1], []]);
    const claims = { dealBroken: () => false, lottery, tickets: [0, 1, 2], labels: { person: String } };
    expect(checkLine(round, Int32Array.of(0, 1, -1), claims)).toEqual([
      "2 has no bed, but could have that of 1, who is later in line.",
    ]);
  });

  it("gives the same tickets whoever has withdrawn", () => {
    const ticketsOf = (keys) => [...drawTickets({ pools: keys, keys }, 7)];
    expect(ticketsOf([1, 2, 4])).toEqual(ticketsOf([0, 1, 2, 3, 4]).filter((_, key) => key % 3 !== 0));
  });

  it("of a round drawn by version 0.2.0 is the order of its turns, with arrivals behind", () => {
    const { keys: _, ...housing } = roundOf([SINGLE], [{}, {}, {}]).housing;
    const turns = [2, 0, 1].map((person) => ({ members: [person], result: "NO_BED" }));
    const drawn = { housing, turns, keys: [10, 11, 12] };
    expect(continueLine([5, 6, 11, 12], 1, drawn, new Map([[6, 2]]))).toEqual([3, 2, 1, 0]);
  });

  it("is offered a bed that late places free in its own order", async () => {
    // The first two cannot share the double that they drew. The bed that this frees suits both of the others.
    const people = [
      [0, 2],
      [0, 2],
      [0, 1],
      [0, 1],
    ].map((wishes, priority) => ({ wishes, priority }));
    const round = roundOf([DOUBLE, [2, 1], [1, 2]], people, { excluded: [[0, 1]] });
    expect(drawLottery(round, 1).turns.map(({ kind }) => kind)).toEqual([0, 0, 1, 1]);
    const { beds, lottery } = await house(round);
    expect([...beds.kindOf]).toEqual([0, 2, 0, 1]);
    expect(lottery.late.at(-1)).toEqual({ person: 2, kind: 0, cause: "UPGRADED" });
  });
});

it("leaves step-free beds to those who need them where the score is the same", async () => {
  const units = Array.from({ length: 12 }, (_, at) => [4, 0, 0, Number(at < 6)]);
  const round = roundOf(
    units,
    Array.from({ length: 26 }, (_, at) => ({ needs: Number(at < 2) })),
  );
  expect((await house(round)).beds.unitOf.filter((unit) => unit < 6)).toHaveLength(2);
});
