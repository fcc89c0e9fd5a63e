import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { buildProblem } from "../../src/preferences/build-problem.js";
import { explainLeftOver } from "../../src/preferences/left-over.js";
import { fitSpread, reviewRooms } from "../../src/preferences/review-rooms.js";
import { describeWhyNot, whyNot } from "../../src/preferences/why-not.js";
import { findBlockingPairs } from "../../src/verifier/blocking-pairs.js";
import {
  anyPool,
  anySettings,
  makePool,
  NO_SMOKERS,
  nobody,
  QUESTIONS,
  SETTINGS,
  SMOKER,
  sleeps,
} from "./pools.js";

const MUTUAL = { ...SETTINGS, unlisted: "unacceptable" };
const sleepers = (...options) => ({
  answers: options.map((option) => (option === null ? null : [sleeps(option)])),
});

/** Any rooms at all, however bad, with a few people left out. */
const anyRooms = anyPool(2).chain((pool) => {
  const size = pool.rankings.offsets.length - 1;
  return fc.shuffledSubarray([...Array(size).keys()], { minLength: Math.max(0, size - 3) }).map((order) => {
    const partner = Array(size).fill(-1);
    for (let at = 0; at < order.length - (order.length % 2); at++) partner[order[at]] = order[at ^ 1];
    return { pool, partner, size };
  });
});

function verifiersPairs(pool, settings, partner) {
  const { problem, rules } = buildProblem(pool, settings);
  return findBlockingPairs(problem, partner, rules);
}

describe("reviewRooms", () => {
  it("counts first, top-three and named choices, with a tie for first as first", () => {
    const pool = makePool([[[2, 1]], [2, 3, 0], [0, 1, 4, 3], [0], []], sleepers(0, 1, 2, null, 0));
    expect(reviewRooms(pool, [1, 0, 3, 2, -1])).toMatchObject({
      ranks: [1, 3, 4, null, null],
      counts: { firstChoice: 1, topThree: 2, anyNamed: 3, namedSomeone: 4 },
      rooms: [
        { members: [0, 1], fit: 75 },
        { members: [2, 3], fit: null },
      ],
      spread: { count: 1, median: 75 },
    });
  });

  it("gives the spread of the fits that are known", () => {
    expect(fitSpread([100, null, 9, 90, 41])).toEqual({
      count: 4,
      min: 9,
      lowerQuartile: 9,
      median: 66,
      upperQuartile: 90,
      max: 100,
      mean: 60,
      histogram: [1, 0, 0, 0, 1, 0, 0, 0, 0, 2],
    });
    expect(fitSpread([null])).toBeNull();
  });
});

describe("whyNot", () => {
  it("calls a pair blocking exactly when the verifier does", () => {
    fc.assert(
      fc.property(anyRooms, anySettings, ({ pool, partner }, settings) => {
        const pairs = partner.flatMap((_, a) => partner.map((_, b) => [a, b])).filter(([a, b]) => a < b);
        const blocking = pairs.filter(
          ([a, b]) => whyNot(pool, settings, partner, a, b).reason === "BLOCKING",
        );
        expect(blocking).toEqual(verifiersPairs(pool, settings, partner));
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  const nameOf = (person) => ["Ann", "Bo", "Cy", "Di"][person];
  it.each([
    ["Ann and Cy cannot share a room: 0 avoids 2.", nobody(4), { excluded: [[2, 0]] }],
    ["Cy is locked to a room with Di.", nobody(4), { locked: [[2, 3]] }],
    ["and Cy did not name Ann.", [[1, 2], [0], [3], [2]], {}, MUTUAL],
    [
      `Cy does not accept Ann's answer to "Smoke?".`,
      nobody(4),
      { answers: [[SMOKER], null, [NO_SMOKERS], null] },
    ],
    ["Ann ranked their roommate Bo (choice 1) above Cy (choice 2).", [[1, 2], [], [0], []], {}],
    ["Cy named their roommate Di (choice 1) and did not name Ann.", [[2], [], [3], []], {}],
    [
      "Cy named neither, and fits their roommate Di better than Ann (100 against 50).",
      [[2], [], [], []],
      sleepers(0, 0, 2, 2),
    ],
    ["Ann ranked Cy and their roommate Bo equally.", [[[1, 2]], [], [0], []], {}],
    ["Cy named neither Ann nor their roommate Di, and is as well off with either.", [[2], [], [], []], {}],
    ["as their roommate Di did (choice 1).", [[], [], [], [2]], sleepers(0, 0, null, 0)],
    ["put their roommate Di before Ann.", [[2], [], [], []], sleepers(null, 0, 0, 0)],
    ["They are a blocking pair of these rooms.", [[2], [], [0], []], {}],
  ])("says: %s", (words, lists, rules, settings = SETTINGS) => {
    const why = whyNot(makePool(lists, rules), settings, [1, 0, 3, 2], 0, 2);
    expect(
      describeWhyNot(
        why,
        nameOf,
        QUESTIONS.map(({ text }) => text),
        (a, b) => `${a} avoids ${b}`,
      ),
    ).toContain(words);
  });
});

describe("explainLeftOver", () => {
  it.each([
    [["ALONE_IN_POOL"], makePool([[]]), SETTINGS, [-1]],
    [["ODD_HEADCOUNT"], makePool(nobody(3)), SETTINGS, [1, 0, -1]],
    [
      ["RULES"],
      makePool(nobody(3), { answers: [[NO_SMOKERS], [NO_SMOKERS], [SMOKER]] }),
      SETTINGS,
      [1, 0, -1],
    ],
    [["RULES", "RULES"], makePool([[1], [0]], { excluded: [[0, 1]] }), SETTINGS, [-1, -1]],
    [["RULES", "RULES"], makePool([[1], [0]], { excluded: [[0, 1]] }), MUTUAL, [-1, -1]],
    [["CHOICES_TAKEN", "NOBODY_MUTUAL"], makePool([[1, 2], [0], [0], [0]]), MUTUAL, [1, 0, -1, -1]],
    [["LEFT_APART", "LEFT_APART"], makePool(nobody(2)), SETTINGS, [-1, -1]],
  ])("finds %j", (reasons, pool, settings, partner) => {
    expect(explainLeftOver(pool, settings, partner).map(({ reason }) => reason)).toEqual(reasons);
  });
});
