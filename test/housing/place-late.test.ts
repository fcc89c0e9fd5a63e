import { describe, expect, it } from "vitest";
import { ByteWriter } from "../../src/formats/run/bytes.js";
import { unpackLottery } from "../../src/formats/run/frozen-housing.js";
import { checkFullness, checkRound } from "../../src/housing/check-round.js";
import { drawLottery } from "../../src/housing/draw-lottery.js";
import { tiesIn } from "../../src/housing/parts.js";
import { LatePlacer } from "../../src/housing/place-late.js";
import { DEAL_BROKEN } from "../../src/preferences/fit.js";
import { besideFreeBeds, mostHoused } from "./brute-force.js";
import { bedsOf, house, rematch } from "./house.js";
import { exactDeal, roundOf, ruleHeavyRound, withDealBreakers } from "./rounds.js";

const housedIn = (unitOf) => unitOf.filter((unit) => unit >= 0).length;

describe("small rounds with many rules and few beds", () => {
  it("leave nobody beside a free bed, and seldom house fewer than can be", { timeout: 60_000 }, async () => {
    const short = { atAll: 0, withoutEvicting: 0 };
    for (let seed = 0; seed < 200; seed++) {
      const byRules = ruleHeavyRound(seed, { mostUnits: 5, exact: seed % 2 === 0 });
      const round = seed % 3 === 0 ? withDealBreakers(byRules) : byRules;
      const { beds, lottery } = await house(round, seed);
      expect(besideFreeBeds(byRules, beds.unitOf), `${seed}`).toEqual([]);
      expect(checkRound(round, beds, { lottery, seed }).problems, `${seed}`).toEqual([]);
      short.atAll += mostHoused(byRules, beds.unitOf) > housedIn(beds.unitOf);
      short.withoutEvicting += mostHoused(byRules, beds.unitOf, { evicts: false }) > housedIn(beds.unitOf);

      const before = bedsOf(
        round,
        beds.unitOf.map((unit, person) =>
          (round.people.locked.find((pair) => pair.includes(person))?.[0] ?? person) % 3 === 0 ? -1 : unit,
        ),
      );
      const again = await rematch(round, before, { merges: seed % 2 === 1 });
      expect(besideFreeBeds(byRules, again.unitOf), `${seed}`).toEqual([]);
      expect(checkRound(round, again, null).problems, `${seed}`).toEqual([]);
    }
    expect(short.atAll).toBeLessThanOrEqual(12);
    expect(short.withoutEvicting).toBe(0);
  });

  it("are refused by the verifier exactly when trying every bed finds one", async () => {
    const verdicts = new Set();
    for (let seed = 0; seed < 60; seed++) {
      const byRules = ruleHeavyRound(seed, { mostUnits: 4 });
      const { unitOf } = (await house(byRules, seed)).beds;
      const leaving =
        byRules.people.locked.flat().includes(0) || seed % 3 === 0 ? unitOf : unitOf.with(0, -1);
      const expected = besideFreeBeds(byRules, leaving).length;
      expect(checkFullness(withDealBreakers(byRules), leaving), `${seed}`).toHaveLength(expected);
      verdicts.add(expected > 0);
    }
    expect(verdicts.size).toBe(2);
  });
});

it("trades units between pools until all are housed, the same way for one seed", async () => {
  const round = exactDeal(2, 20, 200, [2, 3, 5, 8]);
  expect(drawLottery(round, 1).turns.some(({ result }) => result === "NO_BED")).toBe(true);
  const { beds, lottery } = await house(round);
  expect([...beds.unitOf]).not.toContain(-1);
  expect(checkRound(round, beds, { lottery, seed: 1 }).problems).toEqual([]);
  expect((await house(round)).beds).toEqual(beds);
});

it("gives a unit that a merge has emptied to another pool's student", async () => {
  const round = roundOf(
    [
      [2, 0],
      [2, 0],
    ],
    [{}, {}, { pool: 1 }],
  );
  const { unitOf } = await rematch(round, bedsOf(round, [0, 1, -1]), { merges: true });
  expect([...unitOf]).toEqual([0, 0, 1]);
});

describe("the verifier, of two who avoid each other and drew one double", () => {
  const people = [1, 2].map((priority) => ({ wishes: [0, 1, 2], priority }));
  const round = roundOf(
    [
      [2, 0],
      [1, 1],
      [1, 2],
    ],
    people,
    { excluded: [[0, 1]] },
  );
  const { turns } = drawLottery(round, 1);
  const check = (units, lottery) =>
    checkRound(round, bedsOf(round, units), { lottery: { turns, ...lottery }, seed: 1 });
  const late = (kind) => ({ late: [{ person: 1, kind, cause: "LEFT_OUT" }] });

  it("accepts a late place in the next wish, and says what it cannot check", () => {
    expect(check([0, 1], late(1))).toEqual({
      problems: [],
      unchecked: [expect.stringMatching(/placed late/)],
    });
  });

  it.each([
    ["no bed", [0, -1], late(-1), /person 2 has no bed, but could take a free one in unit 2/],
    ["a worse wish", [0, 2], late(2), /person 2 was placed late, but wished more for the kind of unit 2/],
    ["a late place that the trail hides", [0, 1], { late: [] }, /another kind than the rooms do/],
    ["a late place that the trail misstates", [0, 1], late(2), /another kind than the rooms do/],
  ])("refuses %s", (_, units, lottery, fault) => {
    expect(check(units, lottery).problems.join()).toMatch(fault);
  });

  it("refuses a stored lottery that ends before its late places", () => {
    const writer = new ByteWriter();
    // One turn, in which the first person was seated in the first kind.
    for (const value of [1, ...[1, 0, 1, 1, 1, 0]]) writer.number(value);
    expect(() => unpackLottery(writer.pack(), round.housing)).toThrow(/ends early/);
  });
});

it("spends one budget of steps on a run, however often late places are tried", () => {
  const size = 400;
  const round = roundOf(
    Array.from({ length: 100 }, (_, at) => [4, at % 10]),
    Array.from({ length: size }, (_, at) => ({ wishes: [at % 10], priority: at })),
  );
  // Nobody may share with anybody, so each search fails, and every look at a fit is counted.
  let looks = 0;
  const fits = new Proxy({}, { get: () => ++looks && DEAL_BROKEN });
  round.people.questionnaire = { questions: [], profiles: new Array(size).fill({ fits }) };
  const { turns } = drawLottery(round, 1);
  const kindOf = Int32Array.from(round.housing.wishes, ([kind]) => kind);
  const unitOf = kindOf.map((_, person) => (person < 100 ? person : -1));
  const placer = new LatePlacer(round, turns, kindOf, 1);
  const pass = () => {
    looks = 0;
    expect(placer.improve(unitOf, tiesIn(round, { kindOf, unitOf }))).toBe(false);
    return looks;
  };
  // Looking for a free bed is never given up: 300 people try 100 units, at most 4 times each.
  const passes = Array.from({ length: 8 }, pass);
  expect(passes[0]).toBeGreaterThan(300 * 100 * 4);
  expect(passes.at(-1)).toBeLessThanOrEqual(300 * 100 * 4);
});
