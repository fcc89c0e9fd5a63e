import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { NO_STABLE_SAMPLE } from "../../src/cli/demo/sample.js";
import { reportSolution } from "../../src/cli/report.js";
import { solve } from "../../src/library/solve.js";
import { bruteForce, keyOf, randomInstance, seeded } from "../solver/brute-force.js";
import { expectTrueSentences, judge } from "./true-sentences.js";

/** Takes the rooms from the report itself, and holds all else in it against them. */
function expectTrueReport(report, instance, rules) {
  const [text, ...blocks] = report.trim().split("\n\n");
  const section = (title, between) =>
    (
      blocks
        .find((block) => block.startsWith(title))
        ?.split("\n  ")
        .slice(1) ?? []
    ).map((line) => line.split(between));
  const pairs = section("Rooms", " + ");
  const rings = section("Odd rings", " → ").map((ring) => ring.slice(0, -1));
  const cores = section("Cores").map(([line]) => ({
    members: [...new Set(line.match(/p\d+/g))].sort((a, b) => a.slice(1) - b.slice(1)),
    ring: line.match(/p\d+(?= →)/g) ?? [],
  }));
  expectTrueSentences(text.replaceAll("\n", " "), instance, rules, pairs, rings, { cores });

  const { people, partner, blocking, prefers } = judge(instance, rules, pairs);
  expect(keyOf(section("Blocking pairs", " + "))).toBe(keyOf(blocking));
  expect(section("Without a roommate").flat()).toEqual(people.filter((person) => !partner.has(person)));
  for (const ring of rings) {
    expect(ring.every((member, at) => prefers(member, ring[(at + 1) % ring.length], ring.at(at - 1)))).toBe(
      true,
    );
  }
  const removed = section("The rest can be matched stably").flat();
  if (removed.length > 0) {
    const apart = removed.flatMap((gone) => people.map((other) => [gone, other]));
    const rest = { ...instance, excluded: [...(instance.excluded ?? []), ...apart] };
    expect(bruteForce(rest, rules).stable).not.toEqual([]);
  }
  const settled = rings.filter((ring) => !ring.some((member) => blocking.flat().includes(member)));
  return { rings: rings.length, settledRings: settled.length };
}

test("every sentence of the command's report is true of its rooms, with any number of rings", async () => {
  const random = seeded(7);
  const ringCounts = new Set();
  for (let trial = 0; trial < 240; trial++) {
    const size = 3 + (trial % 13);
    const instance = randomInstance(random, {
      size,
      listed: size > 9 ? 0.2 : random(),
      rings: trial % 7 > 0,
    });
    const found = expectTrueReport(reportSolution(await solve(instance)), instance, {});
    ringCounts.add(found.rings);
  }
  expect([...ringCounts].sort()).toEqual([0, 1, 2, 3, 4, 5]);
});

test("and where a ring passes its trouble on, so that nobody in it blocks", async () => {
  const random = seeded(9);
  const sample = Object.keys(NO_STABLE_SAMPLE.preferences).reduce(
    (text, name, at) => text.replaceAll(name, `p${at}`),
    JSON.stringify(NO_STABLE_SAMPLE),
  );
  const dense = Array.from({ length: 600 }, (_, trial) => randomInstance(random, { size: 7 + (trial % 4) }));
  let settledRings = 0;
  for (const instance of [JSON.parse(sample), ...dense]) {
    settledRings += expectTrueReport(reportSolution(await solve(instance)), instance, {}).settledRings;
  }
  expect(settledRings).toBeGreaterThan(0);
});

test("and with ties, pair rules, unlisted people and super-stability", async () => {
  const random = seeded(8);
  for (let trial = 0; trial < 400; trial++) {
    const shape = {
      size: 3 + (trial % 6),
      listed: random(),
      tied: trial % 3 ? 0.25 : 0,
      rules: trial % 4,
      rings: true,
    };
    const instance = randomInstance(random, shape);
    const rules = {
      stability: random() < 0.4 ? "super" : "weak",
      unlisted: random() < 0.4 ? "last" : "unacceptable",
    };
    expectTrueReport(reportSolution(await solve(instance, rules)), instance, rules);
  }
});

test("and as the built command prints it", () => {
  const { preferences } = randomInstance(seeded(3), { size: 12, listed: 0.2, rings: true });
  const { stdout } = spawnSync(process.execPath, ["dist/cli/main.js", "solve", "-"], {
    input: JSON.stringify({ preferences }),
    encoding: "utf8",
  });
  expect(expectTrueReport(stdout, { preferences }, {}).rings).toBeGreaterThan(1);
});
