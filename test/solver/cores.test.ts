// CORE_TRIALS=20000 runs the seeded properties for longer.
import { describe, expect, test } from "vitest";
import { inventPool } from "../../bench/cohort-kinds.mjs";
import { solve, verify } from "../../src/index.js";
import { indexInstance } from "../../src/library/index-instance.js";
import { buildProblem } from "../../src/preferences/build-problem.js";
import { settle } from "../../src/solver/learning/settle.js";
import { solveProblem } from "../../src/solver/solve-problem.js";
import { checkAnswer, checkSolved } from "../../src/verifier/check-answer.js";
import { MOST_IN_CORE } from "../../src/verifier/check-core.js";
import { bruteForce, isCore, randomInstance, seeded, shuffled } from "./brute-force.js";

const TRIALS = Number(process.env.CORE_TRIALS ?? 700);
const LAST = { unlisted: "last" };
const TIMEOUT = 60_000 + 100 * TRIALS;

function* smallCases(seed) {
  const random = seeded(seed);
  for (let trial = 0; trial < TRIALS; trial++) {
    const instance = randomInstance(random, {
      size: 3 + (trial % 6),
      listed: random(),
      tied: random() < 0.5 ? 0.2 : 0,
      rules: random() < 0.5 ? 0 : trial % 5,
      rings: random() < 0.7,
    });
    const rules = {
      stability: random() < 0.2 ? "super" : "weak",
      unlisted: random() < 0.6 ? "last" : "unacceptable",
    };
    yield { instance, rules, random, about: JSON.stringify({ instance, rules }) };
  }
}

const holds = (instance, core, rules) =>
  verify(instance, { outcome: "NO_STABLE_MATCHING", core }, rules).valid;

/** `tag` tells one circle's three people from another's. */
const circle = (tag) => ({
  [`K${tag}`]: [`L${tag}`, `M${tag}`],
  [`L${tag}`]: [`M${tag}`, `K${tag}`],
  [`M${tag}`]: [`K${tag}`, `L${tag}`],
});

describe("against brute force", () => {
  test(
    "every proof by search has a core, which is true and needs each of its people",
    async () => {
      const seen = { cores: 0, changedAndFalse: 0 };
      for (const { instance, rules, random, about } of smallCases(1)) {
        const solution = await solve(instance, { ...rules, trace: true });
        expect(solution.core !== null, about).toBe(solution.proof === "SEARCH");
        if (!solution.core) continue;
        const { problems, unchecked } = verify(instance, solution, rules);
        expect(problems, about).toEqual([]);
        expect(unchecked.join(), about).not.toContain("no stable matching");
        if (rules.stability === "weak" && instance.forbidden.length === 0)
          expect(solution.trace.failure, about).not.toBeNull();

        const { matchings } = bruteForce(instance, rules);
        for (const { members } of solution.cores) {
          seen.cores++;
          expect(isCore(matchings, members), about).toBe(true);
          for (const missing of members) {
            const rest = members.filter((member) => member !== missing);
            expect(isCore(matchings, rest), about).toBe(false);
            expect(holds(instance, rest, rules), about).toBe(false);
          }
        }

        const [owner] = shuffled(solution.core, random);
        const preferences = { ...instance.preferences, [owner]: instance.preferences[owner].toReversed() };
        const changed = { ...instance, preferences };
        const isStillCore = isCore(bruteForce(changed, rules).matchings, solution.core);
        expect(holds(changed, solution.core, rules), about).toBe(isStillCore);
        if (!isStillCore) seen.changedAndFalse++;
      }
      expect(Math.min(seen.cores, 2 * seen.changedAndFalse)).toBeGreaterThan(TRIALS / 5);
    },
    TIMEOUT,
  );

  test(
    "the verifier takes exactly those sets of people that are cores",
    () => {
      const verdicts = { true: 0, false: 0 };
      for (const { instance, rules, random, about } of smallCases(2)) {
        const people = Object.keys(instance.preferences).filter(
          (name) => !instance.locked.flat().includes(name),
        );
        const members = people.filter(() => random() < 0.85);
        const expected = isCore(bruteForce(instance, rules).matchings, members);
        expect(holds(instance, members, rules), `${members} of ${about}`).toBe(expected);
        verdicts[expected]++;
      }
      expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(TRIALS / 8);
    },
    TIMEOUT,
  );

  test(
    "those whom the search with learning blames are a core",
    () => {
      let refuted = 0;
      for (const { instance, about } of smallCases(3)) {
        const { names, problem } = indexInstance(instance);
        if (!problem.ranks || instance.locked.length > 0) continue;
        const onRefuted = (people) => {
          refuted++;
          const blamed = people.map((person) => names[person]);
          expect(isCore(bruteForce(instance).matchings, blamed), about).toBe(true);
        };
        settle(problem, new Int32Array(names.length).fill(-1), { onRefuted });
      }
      expect(refuted).toBeGreaterThan(TRIALS / 20);
    },
    TIMEOUT,
  );
});

test.each([false, true])(
  "invented rounds have a checked core; with a questionnaire: %s",
  async (hasQuestionnaire) => {
    let proven = 0;
    for (let seed = 0; seed < 12; seed++) {
      const pool = inventPool({ kind: "tight", size: 200, seed, hasQuestionnaire, silent: 0.1 });
      const { problem, rules } = buildProblem(pool, { unlisted: "last", objective: "any", seed });
      const answer = await solveProblem(problem, rules);
      const { problems, unchecked } = checkAnswer(problem, answer, rules);
      expect(problems).toEqual([]);
      expect(unchecked.join()).not.toContain("no stable matching exists");
      if (answer.proof === "SEARCH") proven++;
    }
    expect(proven).toBeGreaterThan(3);
  },
  TIMEOUT,
);

describe("a core", () => {
  test("is found for each of several circles, as a ring", async () => {
    const instance = { ...circle(1), ...circle(2), N: ["K1"], O: [] };
    const { proof, core, cores, explanation } = await solve(instance, LAST);
    expect({ proof, core }).toEqual({ proof: "SEARCH", core: ["K1", "L1", "M1"] });
    expect(cores.map(({ ring }) => ring.join())).toEqual(["K1,L1,M1", "K2,L2,M2"]);
    expect(explanation).toMatch(/K1, L1 and M1 form an odd ring.* at least 1 more such cause\.$/);
  });

  test("holds the mutual first choices whom one of its people would rather have", async () => {
    const instance = { ...circle(""), K: ["X", "L", "M"], X: ["Y"], Y: ["X"], Z: [] };
    expect((await solve(instance, LAST)).cores).toEqual([{ members: [..."KLMXY"], ring: [..."KLM"] }]);
  });

  test("of two is put down to the rule that parts them", async () => {
    const instance = { preferences: { A: ["B"], B: ["A"], C: [], D: [] }, forbidden: [["A", "B"]] };
    expect((await solve(instance, LAST)).explanation).toContain(
      "The cause is that A and B are a forbidden pair. However these 2 are housed apart, they would both rather be together than as placed.",
    );
  });

  test("is a proof when it is given in `cores` alone", async () => {
    const instance = { ...circle(""), N: [] };
    const solution = await solve(instance, LAST);
    const { outcome, cores } = solution;
    expect(verify(instance, { outcome, cores }, LAST)).toMatchObject({ valid: true, unchecked: [] });
    expect(verify(instance, { ...solution, core: null }, LAST)).toEqual(verify(instance, solution, LAST));
    expect(verify(instance, { outcome, cores: [{ members: [..."KLN"] }] }, LAST).problems).toEqual([
      expect.stringMatching(/proves nothing/),
    ]);
  });

  test("is not looked for in another program's field of the same name", () => {
    const solution = { matching: { pairs: [["A", "B"]] }, core: "v2", cores: 8 };
    expect(verify({ A: ["B"], B: ["A"] }, solution).valid).toBe(true);
    expect(() => verify({ A: ["B"], B: ["A"] }, { ...solution, cores: [8] })).toThrow(/at cores\.0/);
  });

  test("is refused with the rooms that show it false, and for any other fault", async () => {
    const preferences = { ...circle(""), N: [], O: [], P: [] };
    const solution = await solve(preferences, LAST);
    const problemOf = (change, rules = {}) =>
      verify({ preferences, ...rules }, { ...solution, fallback: null, ...change }, LAST).problems[0];
    const withRing = (ring) => problemOf({ cores: [{ members: solution.core, ring }] });
    expect(problemOf({ core: ["K", "L"] })).toMatch(/proves nothing: .* housed as K with \w, L with M\./);
    expect(problemOf({ core: ["K"] })).toMatch(/needs two people/);
    expect(problemOf({ core: [..."KLMK"] })).toMatch(/K is in the cores twice/);
    expect(problemOf({ core: [..."KLQ"] })).toMatch(/"Q", who is not in the instance/);
    expect(problemOf({}, { locked: [["K", "N"]] })).toMatch(/K is locked/);
    expect(problemOf({ cores: [...solution.cores, { members: [..."NOP"] }] })).toMatch(
      /with N proves nothing/,
    );
    expect(problemOf({ cores: [{ members: [..."NOP"] }] })).toMatch(/with N proves nothing/);
    expect(withRing([..."MLK"])).toMatch(/M does not prefer L to K/);
    expect(withRing([..."KLN"])).toMatch(/not an odd number of its people/);
    expect(verify(preferences, { ...solution, proof: "REPLAY" }, LAST).problems).toEqual([
      "Only a SEARCH proof can have a core.",
    ]);
  });

  test("that is too large to check is dropped from a solve, where a false one is a fault", async () => {
    const crowd = Array.from({ length: MOST_IN_CORE }, (_, at) => [`p${at}`, []]);
    const { names, problem } = indexInstance({ ...circle(""), ...Object.fromEntries(crowd) });
    const found = await solveProblem(problem, LAST);
    const checked = (members) => checkSolved(problem, { ...found, cores: [{ members, ring: [] }] }, LAST);
    expect(checked([...names.keys()])).toEqual({ answer: { ...found, cores: undefined }, problems: [] });
    expect(checked([0, 1]).problems).toEqual([expect.stringMatching(/proves nothing/)]);
  });

  test("is refused if it has too many people, or too many cases", () => {
    const problemOf = (preferences, core) =>
      verify(preferences, { outcome: "NO_STABLE_MATCHING", core }, {}).problems[0];
    const crowd = Array.from({ length: MOST_IN_CORE }, (_, at) => `p${at}`);
    const padded = { ...circle(""), ...Object.fromEntries(crowd.map((name) => [name, []])) };
    expect(problemOf(padded, [..."KLM", ...crowd.slice(3)])).toBeUndefined();
    expect(problemOf(padded, [..."KLM", ...crowd.slice(2)])).toMatch(/too large to check/);

    // Each of 41 needs another of them, or sets off a circle of their own. Only a count shows that one must.
    const clique = crowd.slice(0, 41);
    const parity = Object.assign(
      {},
      ...clique.map((name) => ({
        [name]: [clique.filter((other) => other !== name), `L${name}`, `M${name}`],
        [`L${name}`]: [`M${name}`, name],
        [`M${name}`]: [name, `L${name}`],
      })),
    );
    expect(problemOf(parity, Object.keys(parity))).toMatch(/too large to check/);
  });
});

describe("the trail of a pool with a core", () => {
  test("fails on wishes that nobody returns", async () => {
    const instance = { K: ["L"], L: ["M"], M: ["K"] };
    const solution = await solve(instance, { ...LAST, trace: true });
    expect(solution.trace).toMatchObject({
      table: { K: ["L", "M"], L: ["M", "K"], M: ["K", "L"] },
      failure: { phase: 2 },
    });
    expect(verify(instance, solution, LAST).problems).toEqual([]);

    const ofEarlierVersions = { phase1: [], table: {}, phase2: [], failure: null };
    expect(verify(instance, { ...solution, trace: ofEarlierVersions }, LAST).problems).toEqual([]);
    solution.trace.phase2 = [];
    expect(verify(instance, solution, LAST).problems).toEqual([expect.stringMatching(/does not fail at/)]);
  });

  test("ends in the core, and not in an earlier ring that a one-sided wish opens", async () => {
    const instance = { ...circle(1), K1: ["N", "L1", "M1"], N: [], ...circle(2), O: [] };
    const solution = await solve(instance, { ...LAST, trace: true });
    expect(solution.core).toEqual(["K2", "L2", "M2"]);
    expect(solution.core).toContain(solution.trace.failure.person);
    expect(verify(instance, solution, LAST).problems).toEqual([]);
  });
});
