import { describe, expect, test } from "vitest";
import { packLists } from "../../bench/solver-inputs.mjs";
import { InputError, solve, verify } from "../../src/index.js";
import { findBlockingPairs } from "../../src/verifier/blocking-pairs.js";
import { bruteForce, randomInstance, seeded } from "../solver/brute-force.js";

const lists = (text) => Object.fromEntries(text.split("/").map((line) => [line[0], [...line.slice(2)]]));
const parties = (text) => text.split(" ").map((party) => [...party]);
const six = lists("1:34265/2:65413/3:24516/4:52361/5:31246/6:51342");
const ring = lists("K:LMN/L:MKN/M:KLN/N:KLM");

/** The problems found in a true solution after `spoil` has changed it. */
async function problemsAfter(instance, spoil) {
  const solution = await solve(instance, { trace: true });
  expect(verify(instance, solution).problems).toEqual([]);
  spoil(solution);
  const { valid, problems } = verify(instance, solution);
  expect(valid).toBe(false);
  return problems.join("\n");
}

describe("a wrong matching", () => {
  test("with a blocking pair is refused, and the pair is named", () => {
    expect(verify(ring, { outcome: "STABLE", matching: { pairs: parties("KL MN") } })).toEqual({
      valid: false,
      problems: ["L and M are a blocking pair."],
      blockingPairs: [["L", "M"]],
      unchecked: [],
    });
  });

  test.each([
    [{}, "KL LM", "L is matched twice."],
    [{}, "KZ", 'The solution names "Z"'],
    [{}, "KN LM", "N rooms with K, who is not on their list."],
    [{ excluded: [["K", "L"]] }, "KL MN", "K and L may not room together."],
    [{ forbidden: [["L", "K"]] }, "KL MN", "K and L may not room together."],
    [{ locked: [["K", "M"]] }, "KL MN", "K and M are locked, but apart."],
  ])("under %j, %s is refused: %s", (rules, pairs, problem) => {
    const instance = { preferences: lists("K:LMN/L:KMN/M:NKL/N:ML"), ...rules };
    expect(verify(instance, { matching: { pairs: parties(pairs) } }).problems.join()).toContain(problem);
  });

  test.each([
    [(solution) => solution.matching.cost++, /The cost is \d+, not/],
    [(solution) => solution.matching.regret--, /The regret is/],
    [(solution) => solution.matching.unmatched.push("1"), /1 is both in a pair and among the unmatched/],
    [(solution) => Object.assign(solution, { matchings: [parties("12 34 56")] }), /Matching 1 of the list/],
    [(solution) => Object.assign(solution, { matchings: Array(2).fill(parties("16 24 35")) }), /is a repeat/],
    [
      (solution) => Object.assign(solution, { outcome: "UNDECIDED", fallback: solution.matching }),
      /itself a stable/,
    ],
  ])("with a false claim is refused (%#)", async (spoil, problem) => {
    expect(await problemsAfter(six, spoil)).toMatch(problem);
  });

  test("that cannot be read is bad input", () => {
    expect(() => verify(six, { matching: { pairs: [["1"]] } })).toThrow(InputError);
    expect(() => verify(six, { matching: { pairs: 3 } })).toThrow("at matching.pairs");
  });

  test("has exactly the blocking pairs that the definition gives, under every rule", () => {
    for (let seed = 0; seed < 40; seed++) {
      const instance = randomInstance(seeded(seed), { size: 6, listed: 0.7, tied: 0.3, rules: seed % 3 });
      const rules = {
        stability: ["weak", "super"][seed % 2],
        unlisted: seed % 4 < 2 ? "last" : "unacceptable",
      };
      for (const { pairs, blocking } of bruteForce(instance, rules).matchings) {
        const { valid, blockingPairs } = verify(instance, { matching: { pairs } }, rules);
        expect([valid, blockingPairs.length]).toEqual([blocking === 0, blocking]);
      }
    }
  });

  test("of 200,000 people with unlisted people last is checked without an n x n table", () => {
    const problem = packLists(
      Array.from({ length: 200_001 }, (_, person) => (person === 7 ? [200_000] : [])),
    );
    const partner = Int32Array.from({ length: 200_001 }, (_, person) => (person < 200_000 ? person ^ 1 : -1));
    expect(findBlockingPairs(problem, partner, { unlisted: "last" })).toEqual([[7, 200_000]]);
  });
});

describe("a wrong partition or fallback", () => {
  test.each([
    [(solution) => solution.partition[0].reverse(), /does not prefer/],
    [(solution) => solution.partition.pop(), /N is missing from the partition/],
    [(solution) => solution.partition.push(["K"]), /K is in the partition twice/],
    [(solution) => Object.assign(solution, { partition: parties("KL MN") }), /L and M block the partition/],
    [(solution) => Object.assign(solution, { oddRings: [] }), /odd rings given are not those/],
    [(solution) => Object.assign(solution, { partition: null, proof: null }), /there is no proof/],
    [(solution) => solution.fallback.blockingPairs.pop(), /that the fallback does not list/],
    [(solution) => solution.fallback.blockingPairs.push(["K", "N"]), /but are not one/],
    [
      (solution) => Object.assign(solution.fallback.largestStable, { removed: ["N"] }),
      /is not stable without/,
    ],
  ])("is refused (%#)", async (spoil, problem) => {
    expect(await problemsAfter(ring, spoil)).toMatch(problem);
  });

  const claim = (text) => ({ outcome: "NO_STABLE_MATCHING", proof: "PARTITION", partition: parties(text) });

  test("a true partition stands without a fallback", () => {
    expect(verify(ring, claim("LMK N")).valid).toBe(true);
  });

  test("a partition with no odd ring, or of lists with ties, proves nothing", () => {
    expect(verify(six, claim("16 24 35")).problems).toEqual([
      "The partition has no odd ring, so it proves nothing.",
    ]);
    expect(verify({ ...ring, K: [["L", "M"], "N"] }, claim("KLM N")).problems.join()).toContain("have ties");
  });

  test("a fallback that parts mutual first choices is refused", () => {
    const solution = { outcome: "UNDECIDED", fallback: { pairs: [], blockingPairs: [["K", "L"]] } };
    expect(verify(lists("K:L/L:K"), solution).problems.join()).toContain("each other's first choice");
  });

  test("a largest stable matching must keep the rules, and remove one person a ring", async () => {
    const claims = (pairs, removed) => (solution) => {
      solution.fallback.largestStable = { pairs: parties(pairs), removed: [...removed] };
    };
    const strangers = lists("K:LM/L:MK/M:KL/X:/Y:");
    expect(await problemsAfter(strangers, claims("KL XY", "M"))).toContain("X rooms with Y, who is not on");
    expect(await problemsAfter(ring, claims("KL", "MN"))).toContain("one person from each odd ring");
  });

  test("what only a search could check is listed as unchecked", async () => {
    const instance = { preferences: lists("K:L/L:K"), forbidden: [["K", "L"]] };
    const solution = await solve(instance, { count: true });
    expect(verify(instance, solution).unchecked.join()).toMatch(/^That the fallback is optimal.*count/);
    const { valid, unchecked } = verify(instance, { ...solution, core: null, cores: [] });
    expect(valid).toBe(true);
    expect(unchecked.join()).toMatch(/finished search.*fallback is optimal.*count/);
  });
});

describe("a wrong trace", () => {
  test.each([
    [({ trace }) => Object.assign(trace.phase1[0], { to: "4" }), /Step 1 .*1 proposes to 4, who is not next/],
    [({ trace }) => Object.assign(trace.phase1[5], { to: "5" }), /3 rejects 5 for someone they like less/],
    [({ trace }) => trace.phase1.splice(5, 1), /3 keeps two proposals/],
    [({ trace }) => trace.phase1.pop(), /ends while 6 still has someone to propose to/],
    [({ trace }) => trace.table[2].splice(2, 1), /The row of 2 is not what the proposals leave/],
    [({ trace }) => trace.table[1].splice(1, 0, "3"), /The row of 1/],
    [({ trace }) => trace.phase2.reverse(), /is not a rotation of the table/],
    [({ trace }) => trace.phase2.pop(), /has two entries left/],
    [({ trace }) => Object.assign(trace, { failure: { phase: 2, person: "1" } }), /does not fail at 1/],
    [({ trace }) => Object.assign(trace, { failure: { phase: 1, person: "1" } }), /does not fail at 1/],
    [
      (solution) => Object.assign(solution, { matching: { pairs: parties("16 25 34") } }),
      /does not lead to the room/,
    ],
  ])("is refused (%#)", async (spoil, problem) => {
    expect(await problemsAfter(six, spoil)).toMatch(problem);
  });

  test("that hides its failure is refused", async () => {
    const spoil = ({ trace }) => Object.assign(trace, { failure: null });
    expect(await problemsAfter(lists("K:LM/L:MK/M:KL"), spoil)).toMatch(/records no failure/);
  });

  test("a failed run is a REPLAY proof for strict lists, but not with ties", async () => {
    const solution = { ...(await solve(ring, { trace: true })), proof: "REPLAY", partition: null };
    expect(verify(ring, solution).problems).toEqual([]);
    expect(verify({ ...ring, N: [["K", "L"], "M"] }, solution).problems.join()).toContain("proves nothing");
  });

  test("no single step of a strict trace can be changed or left out unnoticed", async () => {
    for (let seed = 0; seed < 12; seed++) {
      const instance = randomInstance(seeded(seed), { size: 7 + (seed % 2), listed: 0.9 });
      const solution = await solve(instance, { trace: true });
      const { phase1, table, phase2 } = solution.trace;
      const spoiled = [
        ...phase1.map((_, at) => ({ phase1: phase1.toSpliced(at, 1) })),
        ...phase1.map((step, at) => ({
          phase1: phase1.with(at, { ...step, to: step.to === "p0" ? "p1" : "p0" }),
        })),
        ...phase2.map((_, at) => ({ phase2: phase2.toSpliced(at, 1) })),
        ...Object.entries(table).flatMap(([name, row]) =>
          row.map((_, at) => ({ table: { ...table, [name]: row.toSpliced(at, 1) } })),
        ),
      ];
      const accepted = spoiled.filter(
        (change) => verify(instance, { ...solution, trace: { ...solution.trace, ...change } }).valid,
      );
      expect(accepted).toEqual([]);
    }
  });
});
