import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { inventPool } from "../../bench/cohort-kinds.mjs";
import { plainProgram } from "../../bench/plain-program.mjs";
import { cohort, named, packLists, sparseLists, withTies } from "../../bench/solver-inputs.mjs";
import { reportSolution } from "../../src/cli/report.js";
import { solve, verify } from "../../src/index.js";
import { indexInstance } from "../../src/library/index-instance.js";
import { buildProblem } from "../../src/preferences/build-problem.js";
import { Budget } from "../../src/solver/budget.js";
import { FEWEST_ALONE, FEWEST_BLOCKING, LOWEST_RANKS } from "../../src/solver/program/aims.js";
import { minimise } from "../../src/solver/program/minimise.js";
import { rematch } from "../../src/solver/program/rematch.js";
import { Graph } from "../../src/solver/search/graph.js";
import { Search } from "../../src/solver/search/search.js";
import { solveProblem } from "../../src/solver/solve-problem.js";
import { bruteForce, keyOf, lowest, randomInstance, scores, seeded } from "./brute-force.js";

const CASES = Number(process.env.SOLVER_CASES ?? 20);
const load = (name) => ({
  preferences: JSON.parse(readFileSync(new URL(`fixtures/${name}.json`, import.meta.url), "utf8")),
});

test("at 13 people with short tied lists, every objective has the optimum that brute force finds", async () => {
  for (let seed = 0; seed < CASES; seed++) {
    const instance = randomInstance(seeded(seed), { size: 13, listed: 0.5, tied: 0.5, rules: seed % 3 });
    const { stable } = bruteForce(instance);
    for (const objective of stable.length > 0 ? ["any", "egalitarian", "min-regret", "rank-maximal"] : []) {
      const { matching } = await solve(instance, { objective, seed });
      const found = stable.find(({ pairs }) => keyOf(pairs) === keyOf(matching.pairs));
      expect([scores[objective](found), matching.provenOptimal], `${objective}, seed ${seed}`).toEqual([
        lowest(stable, scores[objective]),
        true,
      ]);
    }
  }
});

test("a neighbourhood gets the best rooms that brute force finds with everyone else in place", async () => {
  const scoreOf = ({ blocking, ranks }) => [
    blocking,
    0 - ranks.length,
    ranks.reduce((sum, rank) => sum + rank, 0),
  ];
  for (let seed = 0; seed < 2 * CASES; seed++) {
    const random = seeded(seed);
    const settings = { stability: seed % 3 ? "weak" : "super", seed };
    const instance = randomInstance(random, { size: 9, listed: 0.8, tied: 0.3 });
    const { matchings } = bruteForce(instance, settings);
    const { problem, names } = indexInstance(instance);
    const { pairs } = matchings[Math.floor(random() * matchings.length)];
    const partner = Int32Array.from(names, (name) =>
      names.indexOf(pairs.find((pair) => pair.includes(name))?.find((other) => other !== name)),
    );
    const search = new Search(new Graph(problem), settings.stability, partner);
    const free = [...names.keys()].filter((person) => !pairs[0]?.includes(names[person]));
    const aims = [FEWEST_BLOCKING, FEWEST_ALONE, LOWEST_RANKS];
    for (const count of [1, 2, 3])
      await rematch({ search, settings }, free, aims.slice(0, count), new Budget(1e9));

    const rooms = [...search.matching()].flatMap((other, at) =>
      other > at ? [[names[at], names[other]]] : [],
    );
    const possible = matchings.filter(
      (other) => !pairs[0] || other.pairs.some((pair) => `${pair}` === `${pairs[0]}`),
    );
    const found = possible.find((other) => keyOf(other.pairs) === keyOf(rooms));
    expect(scoreOf(found), `seed ${seed}`).toEqual(lowest(possible, scoreOf));
  }
});

test("a cohort with unlisted people last gets the optimum of the textbook program", async () => {
  const rules = { objective: "egalitarian", unlisted: "last" };
  for (let seed = 0; seed < 6; seed++) {
    const lists = packLists(cohort(120, seed, { most: 4 }));
    const { matching } = await solve(named(lists), rules);
    expect([matching.cost, matching.provenOptimal]).toEqual([(await plainProgram(lists, rules)).cost, true]);
  }
});

// The optima are those that HiGHS finds through SciPy.
test.each([
  ["short-100", "unacceptable", 211],
  ["short-200", "unacceptable", 458],
  ["friends-1000", "last", 2713],
])("%s has its known optimum, with a trace that verifies", async (name, unlisted, cost) => {
  const rules = { objective: "egalitarian", unlisted };
  const solution = await solve(load(name), { ...rules, trace: true });
  expect(solution.matching).toMatchObject({ cost, unmatched: [], provenOptimal: true });
  expect(verify(load(name), solution, rules).problems).toEqual([]);
});

// The optima are those of the textbook program, with one more column for each pair that may block.
test.each([
  { size: 100, length: 12, tied: 0.05, seed: 2, alone: 2 },
  { size: 200, length: 8, tied: 0.1, seed: 31, alone: 8 },
  { size: 400, length: 6, tied: 0, seed: 21, alone: 46 },
])(
  "the fallback of $size short lists leaves only $alone alone",
  async ({ size, length, tied, seed, alone }) => {
    const answer = await solveProblem(withTies(sparseLists(size, length, seed), tied, seed));
    expect(answer).toMatchObject({ outcome: "NO_STABLE_MATCHING", provenOptimal: true });
    expect([answer.blockingPairs.length, answer.partner.filter((other) => other < 0).length]).toEqual([
      1,
      alone,
    ]);
  },
);

// The optimum is from a branch and bound that uses no HiGHS. With presolve, HiGHS 1.15 calls a worse one proven.
test("a pool whose optimum presolve cuts off still gets it", async () => {
  const pool = inventPool({ kind: "agreeing", size: 100, hasQuestionnaire: true, silent: 0.1, seed: 4 });
  const { problem, rules } = buildProblem(pool, { unlisted: "last", objective: "egalitarian", seed: 4 });
  const { partner, provenOptimal } = await solveProblem(problem, rules);
  const { offsets, choices, ranks } = problem;
  const cost = partner.reduce(
    (sum, other, person) => sum + 1 + ranks[choices.indexOf(other, offsets[person])],
    0,
  );
  expect([cost, provenOptimal]).toEqual([783, true]);
});

test("odd cycles, which the relaxation fills with half rooms, get the whole rooms that arithmetic gives", async () => {
  // Thirty triangles and thirty rings of five hold one and two rooms each.
  const sizes = [...Array(30).fill(3), ...Array(30).fill(5)];
  const pairs = sizes.flatMap((size, ring) =>
    Array.from({ length: size }, (_, at) => [5 * ring + at, 5 * ring + ((at + 1) % size)]),
  );
  const rows = [...new Set(pairs.flat())].map((person) => ({
    columns: [...pairs.keys()].filter((at) => pairs[at].includes(person)),
    most: 1,
  }));
  const program = { pairs, rows, costs: pairs.map(() => -1), start: pairs.map(() => 0) };
  const { chosen, isProven } = await minimise(program, new Budget(1e9));
  const housed = pairs.filter((_, at) => chosen[at]).flat();
  expect([housed.length, new Set(housed).size, isProven]).toEqual([180, 180, true]);
});

test("with no objective, a cheap pass houses more than the lottery, and does not claim the most", async () => {
  const solution = await solve(load("short-1000"));
  // The lottery leaves 122 alone, and 30 would do.
  expect(solution.matching.unmatched.length).toBeLessThanOrEqual(60);
  expect(solution.matching.provenOptimal).toBe(false);
  expect(reportSolution(solution)).toContain("may house more people");
});

test("that the most people are housed is a claim that verify lists as unchecked", async () => {
  const instance = { preferences: { A: [["B", "C", "D"]], B: ["A"], C: ["A"], D: ["A"] } };
  const solution = await solve(instance);
  expect(solution.matching.provenOptimal).toBe(true);
  expect(verify(instance, solution).unchecked).toEqual(["That no stable matching houses more people."]);
});

test("a program that is cut short says so, and stops at the same rooms every time", async () => {
  const problem = withTies(sparseLists(300, 5, 1), 0.4, 1);
  const { partner } = await solveProblem(problem);
  const run = async () => {
    const search = new Search(new Graph(problem), "weak", partner);
    const hall = { search, settings: { seed: 1 } };
    const isProven = await rematch(hall, search.graph.people(), [FEWEST_ALONE], new Budget(5e6));
    return { isProven, rooms: search.matching(), blocking: search.blockingEdges(search.graph.people()) };
  };
  const first = await run();
  expect(first).toMatchObject({ isProven: false, blocking: [] });
  expect(await run()).toEqual(first);
});

test("an error thrown by onProgress during a program ends that solve, and not the next", async () => {
  const onProgress = ({ stage, done }) => {
    if (stage === "Finding the fairest matching" && done > 5e6) throw new Error("Stop.");
  };
  await expect(solve(load("short-1000"), { objective: "egalitarian", onProgress })).rejects.toThrow("Stop.");
  expect((await solve(load("short-100"), { objective: "egalitarian" })).matching.cost).toBe(211);
});
