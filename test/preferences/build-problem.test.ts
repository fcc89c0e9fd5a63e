import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { buildProblem } from "../../src/preferences/build-problem.js";
import { Standings } from "../../src/preferences/standings.js";
import { breakTies } from "../../src/solver/lottery.js";
import { solveProblem } from "../../src/solver/solve-problem.js";
import {
  anyAnswers,
  anyPool,
  makePool,
  NO_SMOKERS,
  nobody,
  SETTINGS,
  SMOKER,
  sleeps,
  tiersOf,
} from "./pools.js";

describe("buildProblem", () => {
  it("passes the rankings through when there is no questionnaire", () => {
    const pool = makePool([[1], [0], []], { excluded: [[0, 2]] });
    const { problem, rules, overridden } = buildProblem(pool, SETTINGS);
    expect(problem.choices).toBe(pool.rankings.choices);
    expect([problem.excluded, rules, overridden]).toEqual([[[0, 2]], SETTINGS, []]);
  });

  it("puts a student's own ranking first and the rest by fit", () => {
    const answers = [0, 4, 3, 1, 1, 4, 4].map((option) => [sleeps(option)]);
    const { problem } = buildProblem(makePool([[1, [5, 6]], ...nobody(6)], { answers }), SETTINGS);
    expect(tiersOf(problem, 0)).toEqual([[1], [5, 6], [3, 4], [2]]);
    expect([...problem.ranks.subarray(0, 6)]).toEqual([0, 1, 1, 3, 3, 5]);
  });

  it("drops a pair with a deal-breaker from both lists, even if one named the other", () => {
    const pool = makePool([[], [0, 2], []], { answers: [[NO_SMOKERS], [SMOKER], null] });
    const { problem, rules, overridden } = buildProblem(pool, SETTINGS);
    expect([tiersOf(problem, 0), tiersOf(problem, 1)]).toEqual([[[2]], [[2]]]);
    expect([rules.unlisted, overridden]).toEqual(["unacceptable", []]);
  });

  it.each(["last", "unacceptable"])(
    "sets a deal-breaker aside for friends, and says so (%s)",
    async (unlisted) => {
      const answers = [[NO_SMOKERS], [SMOKER], [NO_SMOKERS], [SMOKER]];
      const { problem, rules, overridden } = buildProblem(makePool([[1], [0], [], []], { answers }), {
        ...SETTINGS,
        unlisted,
      });
      expect(overridden).toEqual([[0, 1]]);
      expect([...(await solveProblem(problem, rules)).partner]).toEqual([1, 0, -1, -1]);
    },
  );

  it("lets a never-together rule part two sole first choices", async () => {
    const pool = makePool([[1], [0]], { answers: [[NO_SMOKERS], [SMOKER]], excluded: [[1, 0]] });
    const { problem, rules, overridden } = buildProblem(pool, SETTINGS);
    expect([overridden, ...(await solveProblem(problem, rules)).partner]).toEqual([[], -1, -1]);
  });

  it("keeps a locked pair together despite a deal-breaker", async () => {
    const pool = makePool(nobody(2), { answers: [[NO_SMOKERS], [SMOKER]], locked: [[0, 1]] });
    const { problem, rules } = buildProblem(pool, SETTINGS);
    expect([...(await solveProblem(problem, rules)).partner]).toEqual([1, 0]);
  });

  it("keeps those who never answered free for students whom nobody else suits", async () => {
    const pool = makePool(nobody(4), { answers: [null, null, [NO_SMOKERS, sleeps(0)], [SMOKER]] });
    for (let seed = 0; seed < 10; seed++) {
      const { problem, rules } = buildProblem(pool, { ...SETTINGS, seed });
      expect([...(await solveProblem(problem, rules)).partner]).not.toContain(-1);
    }
  });

  it("pairs a large silent crowd among itself, yet gives a silent friend to whoever named them", async () => {
    const answers = [[NO_SMOKERS], [SMOKER], [sleeps(0)], ...Array(201).fill(null)];
    const pool = makePool([[], [], [203], ...nobody(201)], { answers });
    const { problem, rules } = buildProblem(pool, SETTINGS);
    const { partner } = await solveProblem(problem, rules);
    // Of the 200 whom nobody named, 3 to 66 are kept free.
    expect(tiersOf(problem, 67)[0]).toEqual(Array.from({ length: 136 }, (_, at) => 68 + at));
    expect(tiersOf(problem, 66)[0]).toEqual([1, 2]);
    expect(partner[203]).toBe(2);
    expect(new Standings(pool, SETTINGS).blockersIn(partner)(67)).toEqual([]);
    expect([...partner]).not.toContain(-1);
  });

  it("makes no odd ring of two friends who both name one who never answered", async () => {
    const pool = makePool([[2, 1], [0, 2], [], [[2, 0]]], {
      answers: [[sleeps(0), NO_SMOKERS], [sleeps(0)], null, null],
    });
    const { problem, rules } = buildProblem(pool, SETTINGS);
    expect(tiersOf(problem, 2)).toEqual([[0, 1, 3]]);
    expect((await solveProblem(problem, rules)).outcome).toBe("STABLE");
  });

  it("lists exactly what the pair-by-pair formula gives, with ties in lottery order", () => {
    fc.assert(
      fc.property(fc.oneof(anyPool(), anyPool(100, 150)), fc.nat(), (pool, seed) => {
        fc.pre(pool.questionnaire !== undefined);
        const { problem } = buildProblem({ ...pool, excluded: [] }, { ...SETTINGS, seed });
        const standings = new Standings(pool, SETTINGS);
        const everyone = [...pool.questionnaire.profiles.keys()];
        for (const person of everyone) {
          const scores = everyone.map((other) => (other === person ? Infinity : standings.of(person, other)));
          const levels = [...new Set(scores)].filter(Number.isFinite).sort((a, b) => a - b);
          const tiers = levels.map((level) => everyone.filter((other) => scores[other] === level));
          expect(JSON.stringify(tiersOf(problem, person))).toBe(JSON.stringify(tiers));
        }
        expect(breakTies({ ...problem, drawnWith: undefined }, seed)).toBe(problem.choices);
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  it("always has a stable matching when nobody names anyone", async () => {
    await fc.assert(
      fc.asyncProperty(
        fc.array(anyAnswers, { maxLength: 30, size: "max" }),
        fc.nat(),
        async (answers, seed) => {
          const { problem, rules } = buildProblem(makePool(nobody(answers.length), { answers }), {
            ...SETTINGS,
            seed,
          });
          expect((await solveProblem(problem, rules)).outcome).toBe("STABLE");
        },
      ),
      { seed: 1, numRuns: 100 },
    );
  });

  it("refuses a questionnaire for more than 20,000, naming the limit", () => {
    const pool = makePool(nobody(20_001), { answers: Array(20_001).fill(null) });
    expect(() => buildProblem(pool, SETTINGS)).toThrow(/can hold 20,000 people, and this one has 20,001/);
  });
});
