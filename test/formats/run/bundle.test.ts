import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readBundle, writeBundle } from "../../../src/formats/run/bundle.js";
import { packPool, unpackPool } from "../../../src/formats/run/frozen-pool.js";
import { verifyBundle } from "../../../src/formats/run/verify-bundle.js";
import { eraseAnswers } from "../../../src/preferences/erase-answers.js";
import { anyPool, anySettings, makePool, nobody, SETTINGS, sleeps } from "../../preferences/pools.js";
import { solvedPool } from "./solved-pool.js";

const STRICT = { ...SETTINGS, unlisted: "unacceptable" };
// Two stable matchings: {0,2} {1,3} and {0,3} {1,2}.
const TWO_WAYS = [
  [2, 3],
  [3, 2],
  [1, 0],
  [0, 1],
];
const file = (...pools) => writeBundle({ runId: "run-1", pools }).bytes;
const edited = (bytes, edit) => Buffer.from(edit(Buffer.from(bytes).toString()));

function problemsOf(bytes) {
  const { valid, problems, pools } = verifyBundle(bytes);
  const all = [...problems, ...pools.flatMap((pool) => pool.problems)];
  expect(valid).toBe(all.length === 0);
  return all.join("\n");
}

describe("an audit bundle", () => {
  it("verifies for any solved pool, also after some have had their answers erased", async () => {
    await fc.assert(
      fc.asyncProperty(anyPool(), anySettings, fc.array(fc.nat(8)), async (frozen, settings, erased) => {
        const pool = await solvedPool(frozen, settings);
        expect(problemsOf(file(pool))).toBe("");
        const { profiles } = packPool(
          erased.reduce((left, person) => eraseAnswers(left, person), unpackPool(pool)),
        );
        expect(problemsOf(file({ ...pool, profiles }))).toBe("");
      }),
      { seed: 1, numRuns: 100 },
    );
  });

  it("of version 1 still verifies, so the formats and the fit formula have not changed", () => {
    expect(problemsOf(readFileSync(new URL("fixtures/invented-v1.json", import.meta.url)))).toBe("");
  });

  it("reports the rooms by id, and verifies a proof that no stable matching exists", async () => {
    const ring = await solvedPool(
      makePool([
        [1, 2],
        [2, 0],
        [0, 1],
      ]),
      STRICT,
      "r",
    );
    const { valid, pools } = verifyBundle(file(await solvedPool(makePool([[2], [], [0]]), STRICT), ring));
    expect(valid).toBe(true);
    expect(pools).toMatchObject([
      { outcome: "STABLE", rooms: [["id0", "id2"]], unmatched: ["id1"], unchecked: [] },
      { outcome: "NO_STABLE_MATCHING", blockingPairCount: 1 },
    ]);
  });

  it("carries a core, and fails on one that lacks someone", async () => {
    const pool = await solvedPool(makePool([[1, 2], [2, 0], [0, 1], []]), { ...STRICT, unlisted: "last" });
    expect(verifyBundle(file(pool))).toMatchObject({
      valid: true,
      pools: [{ cores: [["id0", "id1", "id2"]] }],
    });
    pool.result.cores = [{ members: [0, 1], ring: [] }];
    expect(problemsOf(file(pool))).toMatch(/core with Student 0 proves nothing/);
    pool.result.cores = undefined;
    expect(JSON.parse(Buffer.from(file(pool)).toString()).version).toBe(1);
    expect(verifyBundle(file(pool)).pools[0].unchecked[0]).toMatch(/finished search/);
  });

  it("holds no name, id or pool name when pseudonymous, and still verifies", async () => {
    const pools = [
      await solvedPool(makePool(TWO_WAYS), STRICT),
      await solvedPool(makePool([[]]), STRICT, "r"),
    ];
    const { bytes, sha256 } = writeBundle({ runId: "run-1", pools }, { pseudonymous: true });
    expect(Buffer.from(bytes).toString()).not.toMatch(/Student|"id0"|North Hall/);
    expect(readBundle(bytes).bundle.pools[1].participants).toEqual([{ id: "P5" }]);
    expect(verifyBundle(bytes)).toMatchObject({ valid: true, sha256 });
  });

  it("still verifies when re-indented, with sorted keys, or saved as UTF-16", async () => {
    const json = JSON.parse(Buffer.from(file(await solvedPool(makePool(TWO_WAYS), STRICT))).toString());
    const sorted = (_, value) =>
      value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value;
    const text = `\ufeff${JSON.stringify(json, sorted, 2).replaceAll("\n", "\r\n")}`;
    expect(problemsOf(Buffer.from(text))).toBe("");
    expect(problemsOf(Buffer.from(text, "utf16le"))).toBe("");
    expect(problemsOf(Buffer.from(text, "utf16le").swap16())).toBe("");
  });

  it("fails its checksum when a name is edited", async () => {
    const bytes = file(await solvedPool(makePool(TWO_WAYS), STRICT));
    expect(problemsOf(edited(bytes, (text) => text.replace("Student 1", "Student 9")))).toMatch(/checksum/);
  });

  it.each([
    ["nothing", "", /not complete JSON/],
    ["an instance", '{"preferences":{}}', /not an audit bundle/],
    ["a newer version", '{"format":"stablemate-audit-bundle","version":4}', /version 4.*Upgrade/],
    [
      "a part missing",
      '{"format":"stablemate-audit-bundle","version":1,"sha256":"","run":{"runId":""}}',
      /at run.pools/,
    ],
  ])("is refused with its cause if it holds %s", (_, text, cause) => {
    expect(() => verifyBundle(Buffer.from(text))).toThrow(cause);
  });
});

describe("a bundle with a fresh checksum over changed content", () => {
  it("fails on rooms that are not stable", async () => {
    const pool = await solvedPool(
      makePool([
        [1, 2],
        [0, 3],
        [3, 0],
        [2, 1],
      ]),
      STRICT,
    );
    const result = { ...pool.result, partner: Int32Array.of(2, 3, 0, 1) };
    expect(problemsOf(file({ ...pool, result }))).toMatch(/Student 0 and Student 1 are a blocking pair/);
  });

  it("fails on stable rooms to which the trail does not lead", async () => {
    const pool = await solvedPool(makePool(TWO_WAYS), STRICT);
    const partner = pool.result.partner[0] === 2 ? Int32Array.of(3, 2, 1, 0) : Int32Array.of(2, 3, 0, 1);
    expect(problemsOf(file({ ...pool, result: { ...pool.result, partner } }))).toMatch(/does not lead/);
  });

  it("fails on a trail that is missing, shortened or damaged", async () => {
    const pool = await solvedPool(makePool(TWO_WAYS), STRICT);
    const withChunks = (chunks) => file({ ...pool, trail: { ...pool.trail, chunks } });
    expect(problemsOf(file({ ...pool, trail: null }))).toMatch(/trail is missing/);
    expect(problemsOf(withChunks(pool.trail.chunks.slice(0, -1)))).toMatch(/trace ends/);
    expect(problemsOf(withChunks([{ section: "PHASE1", data: Uint8Array.of(1, 255) }]))).toMatch(/damaged/);
  });

  it("fails on other answers than those that were solved", async () => {
    const withSleep = (...options) =>
      makePool(nobody(4), { answers: options.map((option) => [sleeps(option)]) });
    const pool = await solvedPool(withSleep(0, 0, 4, 4), SETTINGS);
    expect(problemsOf(file({ ...pool, ...packPool(withSleep(0, 4, 0, 4)) }))).toMatch(/blocking pair/);
  });

  it("fails on a participant who is dropped or repeated", async () => {
    const pool = await solvedPool(makePool(TWO_WAYS), STRICT);
    expect(problemsOf(file({ ...pool, participants: pool.participants.slice(1) }))).toMatch(
      /number of people/,
    );
    expect(problemsOf(file(pool, pool))).toMatch(/more than once/);
  });
});

describe("an adjusted pool", () => {
  async function adjusted(partner, blockingPairs, rules = {}) {
    const pool = await solvedPool(makePool([[1], [0], [], []], rules), SETTINGS);
    const result = { outcome: "ADJUSTED", partner: Int32Array.from(partner), blockingPairs };
    return problemsOf(file({ ...pool, result, trail: null }));
  }

  it("verifies with exactly its blocking pairs", async () => {
    expect(await adjusted([2, 3, 0, 1], [[1, 0]])).toBe("");
    expect(await adjusted([1, 0, 3, 2], [])).toBe("");
    expect(await adjusted([2, 3, 0, 1], [])).toMatch(/Student 0 and Student 1 .* not listed/);
    expect(await adjusted([1, 0, 3, 2], [[0, 2]])).toMatch(/do not block/);
  });

  it("fails on rooms that break a pair rule or are not mutual", async () => {
    expect(await adjusted([2, 3, 0, 1], [[0, 1]], { excluded: [[0, 2]] })).toMatch(/may not room together/);
    expect(await adjusted([2, 3, 0, 1], [[0, 1]], { locked: [[2, 3]] })).toMatch(/locked, but apart/);
    expect(await adjusted([1, 2, 0, -1], [])).toMatch(/does not have them/);
  });
});
