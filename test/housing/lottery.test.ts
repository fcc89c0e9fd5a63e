import { describe, expect, it } from "vitest";
import { dealUnits } from "../../src/housing/deal-units.js";
import { drawLottery } from "../../src/housing/draw-lottery.js";
import { drawTickets } from "../../src/housing/order.js";
import { randomStream } from "../../src/solver/lottery.js";
import { checkLottery } from "../../src/verifier/check-lottery.js";
import { randomRound, roundOf } from "./rounds.js";

const seeds = (count) => [...new Array(count).keys()];
const check = (round, { turns, waitingFrom }, seed = 1) =>
  checkLottery(round, drawTickets(round.housing, seed), { turns, waitingFrom, late: [] }).problems;
function kindsOf(round, seed = 1) {
  const kinds = [];
  for (const { members, kind } of drawLottery(round, seed).turns)
    for (const member of members) kinds[member] = kind;
  return kinds;
}
const SINGLE_AND_DOUBLE = [
  [1, 0],
  [2, 1],
];

describe("the lottery of kinds", () => {
  it("lets needs choose first, then priority, and those with no wishes last", () => {
    const wishes = [0, 1];
    const people = [
      { priority: 0 },
      { wishes },
      { wishes, priority: 5 },
      { wishes, priority: 2 },
      { wishes, needs: 1 },
    ];
    const round = roundOf(
      [
        [1, 0, -1, 1],
        [4, 1],
      ],
      people,
    );
    expect(drawLottery(round, 7).turns.map(({ members }) => members[0])).toEqual([4, 3, 2, 1, 0]);
  });

  it("gives each of three the one single about a third of the time, a pair of first choices counting once", () => {
    const wishes = [0, 1];
    const round = roundOf(
      [
        [2, 0],
        [4, 1],
      ],
      [{ wishes, names: [1] }, { wishes, names: [0] }, { wishes }, { wishes }],
    );
    const firsts = seeds(900).map((seed) => drawLottery(round, seed).turns[0].members[0]);
    for (const person of [0, 2, 3])
      expect(firsts.filter((first) => first === person).length / 900).toBeCloseTo(1 / 3, 1);
  });

  it.each([
    [
      "a need",
      [
        [1, 0, -1, 1],
        [1, 1],
      ],
      [{ wishes: [0] }, { needs: 1 }],
      {},
    ],
    [
      "another pool",
      [
        [1, 0],
        [1, 1, 0],
      ],
      [{ wishes: [0] }, { pool: 1 }],
      {},
    ],
    [
      "a locked pair",
      [
        [2, 0],
        [1, 1],
      ],
      [{ wishes: [0] }, {}, {}],
      { locked: [[1, 2]] },
    ],
  ])("keeps the last place that %s depends on", (_, units, people, rules) => {
    expect(drawLottery(roundOf(units, people, rules), 1).turns[0]).toMatchObject({
      kind: 1,
      passed: ["RESERVED"],
    });
  });

  it("sends someone with no wishes after the friend they named", () => {
    const round = roundOf(
      [
        [4, 0],
        [2, 1],
      ],
      [{ wishes: [1] }, { names: [0] }],
    );
    expect(kindsOf(round)).toEqual([1, 1]);
  });

  it("splits a group that no unit holds, and keeps its first choices together", () => {
    const round = roundOf(SINGLE_AND_DOUBLE, [{ names: [2] }, {}, { names: [0] }], { groups: [[0, 1, 2]] });
    expect(drawLottery(round, 1).turns).toMatchObject([
      { result: "SPLIT" },
      { members: [0, 2], kind: 1 },
      { members: [1], kind: 0 },
    ]);
  });

  it("houses everyone whenever the shared units can be dealt out to the pools exactly", () => {
    for (const seed of seeds(600))
      expect(kindsOf(randomRound(seed, { plain: true, exact: true }), seed), `${seed}`).not.toContain(-1);
  });

  it("never rewards a false order of wishes", () => {
    for (const seed of seeds(150)) {
      const round = randomRound(seed);
      const honest = kindsOf(round, seed);
      for (const [person, wishes] of round.housing.wishes.entries()) {
        if (
          wishes.length < 2 ||
          drawLottery(round, seed).turns.some(({ members }) => members.length > 1 && members.includes(person))
        )
          continue;
        const rank = (kind) => (wishes.includes(kind) ? wishes.indexOf(kind) : wishes.length);
        const lying = {
          ...round,
          housing: { ...round.housing, wishes: round.housing.wishes.with(person, wishes.toReversed()) },
        };
        expect(rank(kindsOf(lying, seed)[person]), `${seed}`).toBeGreaterThanOrEqual(rank(honest[person]));
      }
    }
  });

  it("deals units to pools as well as trying every deal does", () => {
    for (const seed of seeds(300)) {
      const below = randomStream(seed);
      const lacking = Array.from({ length: 1 + below(3) }, () => below(9));
      const sizes = Array.from({ length: below(7) }, () => 1 + below(5));
      const least = (left, [size, ...rest]) =>
        size
          ? Math.min(...left.map((beds, pool) => least(left.with(pool, Math.max(0, beds - size)), rest)))
          : left.reduce((a, b) => a + b);
      const counts = seeds(6).map((size) => sizes.filter((each) => each === size).length);
      expect(dealUnits(lacking, counts), `${seed}`).toBe(least(lacking, sizes));
    }
  });
});

describe("the lottery's verifier", () => {
  it("accepts what the lottery draws, under every mix of rules", () => {
    for (const seed of seeds(1000)) {
      const round = randomRound(seed, { exact: seed % 3 === 0 });
      expect(check(round, drawLottery(round, seed), seed), `${seed}`).toEqual([]);
    }
  });

  it("refuses a lottery that was drawn from other wishes, whenever that cost someone a kind", () => {
    let caught = 0;
    for (const seed of seeds(400)) {
      const round = randomRound(seed, { plain: true });
      const { wishes, pools } = round.housing;
      const person = wishes.findIndex((list) => list.length > 1);
      if (person < 0 || pools.at(-1) > 0) continue;
      const rigged = {
        ...round,
        housing: { ...round.housing, wishes: wishes.with(person, wishes[person].toReversed()) },
      };
      if (kindsOf(rigged, seed)[person] === kindsOf(round, seed)[person]) continue;
      expect(check(round, drawLottery(rigged, seed), seed).join(), `${seed}`).toMatch(
        /passed over \d, which had room/,
      );
      caught++;
    }
    expect(caught).toBeGreaterThan(30);
  });

  const people = [
    { wishes: [0], priority: 1 },
    { wishes: [0], priority: 2 },
    { wishes: [0], priority: 3 },
  ];
  const withRules = (rules, others = people, units = SINGLE_AND_DOUBLE) => roundOf(units, others, rules);
  it.each([
    ["another order", withRules(), withRules({}, people.toReversed()), /chose later than its turn/],
    ["a group that was ignored", withRules({ groups: [[1, 2]] }), withRules(), /broken up without cause/],
    ["a party that is none", withRules(), withRules({ groups: [[1, 2]] }), /cannot be a party/],
    ["a parted lock", withRules({ locked: [[1, 2]] }), withRules(), /cannot be a party/],
    [
      "a pin that was ignored",
      withRules({}, people.with(2, { pin: 0 })),
      withRules({}, people.with(2, {})),
      /set aside without cause/,
    ],
    [
      "an overfull kind",
      withRules(),
      withRules({}, people, [
        [2, 0],
        [2, 1],
      ]),
      /had no room for it/,
    ],
    [
      "someone left out while there was a bed",
      withRules(),
      withRules({}, people, [
        [1, 0],
        [1, 1],
      ]),
      /passed over 1, which had room/,
    ],
    [
      "the bed that a need depended on",
      withRules({}, people.with(2, { needs: 1 }), [
        [1, 0, -1, 1],
        [2, 1],
      ]),
      withRules({}, people.with(2, {})),
      /a later party needed/,
    ],
    ["a missing turn", withRules(), withRules({}, people.slice(1)), /exactly one turn/],
  ])("refuses %s", (_, round, rigged, fault) => {
    expect(check(round, drawLottery(rigged, 1)).join()).toMatch(fault);
  });
});
