import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";

function check(file, text) {
  const root = mkdtempSync(join(tmpdir(), "stablemate-test-"));
  const path = join(root, "src/modules", file);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  writeFileSync(join(root, "src/modules/floors.json"), '{ "low": ["a", "b"], "high": ["c"] }');
  const result = spawnSync(process.execPath, ["scripts/check-floors.mjs", root], { encoding: "utf8" });
  rmSync(root, { recursive: true });
  return [result.status, result.stderr];
}

test("a module may use lower floors, and earlier modules of its own", () => {
  expect(check("high/c/x.ts", 'import { y } from "../../low/b/y.js";')).toEqual([0, ""]);
  expect(check("low/b/x.ts", 'import { y } from "../a/y.js";')).toEqual([0, ""]);
});

test.each([
  ['import { y } from "../b/y.js";', "low/a may not use low/b"],
  ['import type { Y } from "../../high/c/y.js";', "low/a may not use high/c"],
  ['await import("../../high/c/y.js");', "low/a may not use high/c"],
  ['import type { Resolvers } from "../../../generated/resolvers.js";', "only a resolvers.ts"],
  ['import { all } from "./resolvers.js";', "only the server"],
])("the linter refuses %s", (line, message) => {
  expect(check("low/a/x.ts", line)).toEqual([1, expect.stringContaining(`low/a/x.ts:1: ${message}`)]);
});

test("a new folder must be given a place", () => {
  expect(check("low/d/x.ts", "")).toEqual([1, expect.stringContaining("no place in floors.json")]);
});
