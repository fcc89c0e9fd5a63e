import { beforeAll, expect, it } from "vitest";
import { ODD_RING, TEXTBOOK, TWO_COUPLES } from "../../../support/rounds.js";
import { useServer } from "../../../support/server.js";

const server = useServer();
let admin;
beforeAll(async () => {
  admin = await server.newAdmin();
});

function ask(lists, options, selection = "outcome", client = admin) {
  const preferences = Object.entries(lists).map(([name, list]) => ({
    name,
    tiers: list.map((tier) => [tier].flat()),
  }));
  return client.request(`query ($input: SolveInput!) { solve(input: $input) { ${selection} } }`, {
    input: { preferences, ...options },
  });
}
const solve = async (...args) => (await ask(...args)).data.solve;
const failure = async (...args) => {
  const [{ extensions, message }] = (await ask(...args)).errors;
  return `${extensions.code}: ${message}`;
};

it("gives the textbook's matching and trace", async () => {
  const { matching, trace } = await solve(
    TEXTBOOK,
    { trace: true },
    "matching { pairs } trace { phase1 { type from to } table { name list } phase2 { rotation } }",
  );
  expect(matching.pairs).toEqual([
    ["1", "6"],
    ["2", "4"],
    ["3", "5"],
  ]);
  expect(trace.phase1[5]).toEqual({ type: "REJECT", from: "3", to: "1" });
  expect(trace.table[0]).toEqual({ name: "1", list: ["4", "2", "6"] });
  expect(trace.phase2[0].rotation).toEqual([
    ["1", "4"],
    ["3", "2"],
  ]);
});

it("proves that an odd ring has no stable matching, and gives a fallback", async () => {
  const solution = await solve(
    ODD_RING,
    {},
    "outcome proof oddRings fallback { blockingPairs largestStable { removed } }",
  );
  expect(solution).toMatchObject({
    outcome: "NO_STABLE_MATCHING",
    proof: "PARTITION",
    oddRings: [["K", "L", "M"]],
  });
  expect(solution.fallback.blockingPairs).toHaveLength(1);
  expect(solution.fallback.largestStable.removed).toHaveLength(1);
});

it("gives a core where the unlisted come last", async () => {
  const lists = { K: ["L", "M"], L: ["M", "K"], M: ["K", "L"], N: [] };
  expect(await solve(lists, { unlisted: "LAST" }, "proof core cores { ring }")).toEqual({
    proof: "SEARCH",
    core: ["K", "L", "M"],
    cores: [{ ring: ["K", "L", "M"] }],
  });
});

it("counts and lists the three ways to pair four indifferent people, none of them super-stable", async () => {
  const lists = { A: [["B", "C", "D"]], B: [["A", "C", "D"]], C: [["A", "B", "D"]], D: [["A", "B", "C"]] };
  const options = { count: true, all: true, limit: 2, pairs: true, objective: "MIN_REGRET", seed: 7 };
  const { count, matchings, stablePairs, truncated } = await solve(
    lists,
    options,
    "count matchings stablePairs truncated",
  );
  expect([count, matchings.length, stablePairs.length, truncated]).toEqual(["3", 2, 6, true]);
  expect(await solve(lists, { stability: "SUPER" })).toEqual({ outcome: "NO_STABLE_MATCHING" });
});

it("applies pair rules and the rule for unlisted people", async () => {
  const pairs = async (options) => (await solve(TWO_COUPLES, options, "matching { pairs }")).matching?.pairs;
  expect(await pairs({ excluded: [["Ann", "Bo"]] })).toEqual([["Cy", "Di"]]);
  expect(await pairs({ forbidden: [["Ann", "Bo"]] })).toBeUndefined();
  expect(await pairs({ locked: [["Ann", "Cy"]], unlisted: "LAST" })).toEqual([
    ["Ann", "Cy"],
    ["Bo", "Di"],
  ]);
});

it("names what is wrong with an instance", async () => {
  expect(await failure({ Ann: ["Zed"] })).toMatch(/^INVALID_INPUT: Unknown name "Zed" in the list of "Ann"/);
  expect(await failure(TWO_COUPLES, { locked: [["Ann"]] })).toMatch(/^INVALID_INPUT: Expected two names/);
  const twice = [0, 1].map(() => ({ name: "Ann", tiers: [] }));
  expect(await failure({}, { preferences: twice })).toMatch(/^INVALID_INPUT: "Ann" has two lists/);
});

it("needs a token, and names the limit that a query passes", async () => {
  expect(await failure(TEXTBOOK, {}, "outcome", server.stranger)).toMatch(/^UNAUTHENTICATED/);
  const crowd = Object.fromEntries(Array.from({ length: 5001 }, (_, i) => [i, []]));
  expect(await failure(crowd)).toMatch(/^LIMIT_EXCEEDED.*5,000/);
  expect(await failure({ A: [Array(250_001).fill("B")], B: [] })).toMatch(/^LIMIT_EXCEEDED.*250,000/);
  expect(await failure(TEXTBOOK, { all: true, limit: 1001 })).toMatch(/^LIMIT_EXCEEDED.*1,000/);
  // When all like the same people, each of 400 is turned down by about 200.
  const names = Array.from({ length: 400 }, (_, i) => `${i}`);
  const alike = Object.fromEntries(names.map((name) => [name, names.filter((other) => other !== name)]));
  expect(await failure(alike, { trace: true })).toMatch(/^LIMIT_EXCEEDED.*100,000/);
});
