import { describe, expect, test } from "vitest";
import { manySolutions, named } from "../../bench/solver-inputs.mjs";
import { InputError, solve, stableMatchings, verify } from "../../src/index.js";
import { explainOddRing } from "../../src/library/explain.js";

/** `K:LM/L:K` is K listing L then M, and L listing K. */
const lists = (text) => Object.fromEntries(text.split("/").map((line) => [line[0], [...line.slice(2)]]));
const rooms = ({ pairs, unmatched }) => [...pairs.map((pair) => pair.join("")), ...unmatched].join(" ");

describe("inputs that trip other solvers", () => {
  test.each([
    ["K:L/L:K", "KL"],
    ["K:LMN/L:KMN/M:KLN/N:KLM", "KL MN"],
    ["K:LM/L:KM/M:KL", "KL M"],
    ["K:/L:/M:N/N:M", "MN K L"],
    ["K:LM/L:N/M:K/N:LM", "KM LN"],
    ["K:LNM/L:KMN/M:LNK/N:KLM", "KL MN"],
  ])("%s gives %s", async (text, expected) => {
    expect(rooms((await solve(lists(text))).matching)).toBe(expected);
  });

  test("an odd ring gives a proof, a sentence and a fallback with one blocking pair", async () => {
    const solution = await solve(lists("K:LMN/L:MKN/M:KLN/N:KLM"));
    expect(solution).toMatchObject({ outcome: "NO_STABLE_MATCHING", matching: null, proof: "PARTITION" });
    expect(solution.partition).toEqual([["K", "L", "M"], ["N"]]);
    expect(solution.fallback).toMatchObject({
      unmatched: [],
      provenOptimal: true,
      blockingPairs: [expect.anything()],
    });
    expect(solution.explanation).toContain("K prefers L to M, L prefers M to K, M prefers K to L.");
  });

  test("ids that are off by one give an error naming the stranger and the list", async () => {
    await expect(solve({ 0: [1, 2], 1: [0] })).rejects.toThrow('Unknown name "2" in the list of "0".');
  });
});

describe("reading an instance", () => {
  test("nobody, and one person, are stable", async () => {
    expect(rooms((await solve({ preferences: {} })).matching)).toBe("");
    expect(rooms((await solve({ A: [] }, { unlisted: "last" })).matching)).toBe("A");
  });

  test("a pair rule beside bare lists is a person, and a warning says so", async () => {
    const { matching, warnings } = await solve({ ...lists("K:L/L:K"), forbidden: [["K", "L"]] });
    expect(rooms(matching)).toBe("KL forbidden");
    expect(warnings[0]).toContain('"forbidden" is read as a person');
  });

  test("own names and repeats are dropped with a warning, and blanks in silence", async () => {
    const { matching, warnings } = await solve({
      A: ["A", "", [], null, "C", ["B", "C"]],
      B: ["A", "C"],
      C: [" "],
    });
    expect(matching).toMatchObject({ pairs: [["A", "B"]], cost: 3, regret: 2 });
    expect(warnings).toEqual([
      '"A" is in their own list; that entry was dropped.',
      '"C" is repeated in the list of "A"; the first mention counts.',
      "2 listings are one-sided: the person listed does not list back, so such a pair cannot room together.",
    ]);
  });

  test("`people` sets the order of proposals, and can name someone with no list", async () => {
    const { trace, matching } = await solve(
      { preferences: { 1: [2], 2: [1] }, people: [2, 3, 1] },
      { trace: true },
    );
    expect(trace.phase1.map(({ from }) => from)).toEqual(["2", "1"]);
    expect(matching.unmatched).toEqual(["3"]);
  });

  test("names that JavaScript objects treat specially are ordinary names", async () => {
    const instance = JSON.parse('{"__proto__":["constructor"],"constructor":["__proto__"],"preferences":[]}');
    const solution = JSON.parse(JSON.stringify(await solve(instance, { trace: true })));
    expect(Object.keys(solution.trace.table)).toEqual(["__proto__", "constructor", "preferences"]);
    expect(verify(instance, solution).problems).toEqual([]);
  });

  const preferences = lists("A:BC/B:AC/C:AB");
  test.each([
    [[], {}, "An instance is an object"],
    [null, {}, "An instance is an object"],
    [{ preferences: { A: "B" } }, {}, 'The list of "A" must be an array'],
    [{ A: [[["B"]]], B: [] }, {}, 'The list of "A" holds a list where a name should be.'],
    [{ Ann: ["bo "], Bo: [] }, {}, 'Did you mean "Bo"?'],
    [{ preferences, excluded: [["A", "Z"]] }, {}, 'Unknown name "Z" in pair 1 of "excluded".'],
    [{ preferences, forbidden: [["A"]] }, {}, 'Expected two names in pair 1 of "forbidden".'],
    [{ preferences, locked: [["A", "A"]] }, {}, 'names "A" twice'],
    [
      {
        preferences,
        locked: [
          ["A", "B"],
          ["A", "C"],
        ],
      },
      {},
      '"A" is locked to both "B" and "C".',
    ],
    [{ preferences, locked: [["A", "B"]], excluded: [["B", "A"]] }, {}, "locked together, but also excluded"],
    [
      preferences,
      { objective: "best" },
      "objective must be one of any, egalitarian, min-regret, rank-maximal",
    ],
    [preferences, { seed: 0.5 }, "seed must be a whole number"],
    [preferences, { limit: -1 }, "limit must be a whole number"],
  ])("%j with %j is refused: %s", async (instance, options, message) => {
    await expect(solve(instance, options)).rejects.toThrow(InputError);
    await expect(solve(instance, options)).rejects.toThrow(message);
  });

  test.each([{ count: true }, { stability: "super" }])(
    "%j with unlisted people last names its limit",
    async (options) => {
      const crowd = Object.fromEntries(Array.from({ length: 2001 }, (_, person) => [person, []]));
      await expect(solve(crowd, { unlisted: "last", ...options })).rejects.toThrow(
        "The limit is 2,000 people",
      );
    },
  );
});

describe("many stable matchings", () => {
  const instance = named(manySolutions(240, 1));

  test("a count past 2^53 is exact, and the optimum is proven", async () => {
    const solution = await solve(instance, { count: true, pairs: true, objective: "egalitarian" });
    expect(solution).toMatchObject({ count: String(2n ** 60n), truncated: false });
    expect(solution.matching).toMatchObject({ cost: 120 * (1 + 2), provenOptimal: true });
    expect(solution.stablePairs).toHaveLength(240);
  });

  test("Irving and Leather's family of 16 men and 16 women has its known 195,472 matchings", async () => {
    const places = [...Array(16).keys()];
    const men = places.map((man) => [`m${man}`, places.map((place) => `w${man ^ place}`)]);
    const women = places.map((woman) => [`w${woman}`, places.map((place) => `m${woman ^ (15 - place)}`)]);
    const { count, stablePairs } = await solve(Object.fromEntries([...men, ...women]), {
      count: true,
      pairs: true,
    });
    // Their recurrence g(n) = 3 g(n/2)^2 - 2 g(n/4)^4, from g(4) = 10 and g(8) = 268.
    expect([count, stablePairs.length]).toEqual([String(3 * 268 ** 2 - 2 * 10 ** 4), 256]);
  });

  test("`limit` cuts the list short and says so, but not when it is just met", async () => {
    expect(await solve(instance, { all: true, limit: 3 })).toMatchObject({
      truncated: true,
      matchings: { length: 3 },
    });
    const four = await solve(named(manySolutions(8, 1)), { all: true, limit: 4 });
    expect(four).toMatchObject({ truncated: false, matchings: { length: 4 } });
  });

  test("the iterator gives the first few without finding the rest", () => {
    const [first, second] = stableMatchings(instance);
    expect(first).not.toEqual(second);
    for (const pairs of [first, second]) expect(verify(instance, { matching: { pairs } }).valid).toBe(true);
    expect([...stableMatchings(lists("K:LM/L:MK/M:KL"))]).toEqual([]);
    expect([...stableMatchings(lists("K:/L:/M:/N:"), { unlisted: "last" })]).toHaveLength(3);
  });

  test("a count that runs out of steps is a lower bound, is marked, and has shown its progress", async () => {
    const stages = [];
    const onProgress = ({ stage }) => stages.push(stage);
    const indifferent = Object.fromEntries(Array.from({ length: 30 }, (_, person) => [person, []]));
    const { count, truncated } = await solve(indifferent, { unlisted: "last", count: true, onProgress });
    expect(truncated).toBe(true);
    expect(Number(count)).toBeGreaterThan(1000);
    expect(stages.filter((stage) => stage === "Counting").length).toBeGreaterThan(10);
  });
});

test("a long ring is explained without listing everyone", () => {
  expect(explainOddRing([..."ABCDEFGHI"])).toMatch(
    /^A, B, C and 6 others form an odd ring: A prefers B to I, /,
  );
});
