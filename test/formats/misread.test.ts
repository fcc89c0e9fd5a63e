import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { loadRooms } from "../../src/cli/load-rooms.js";
import { allocateIndexed } from "../../src/library/allocate.js";

// Files that version 0.2.0 read wrongly. Everyone in them is invented.
const path = (name) => fileURLToPath(new URL(`fixtures/misread/${name}`, import.meta.url));
const cases = JSON.parse(readFileSync(path("cases.json"), "utf8"));

it.each(cases)("$id: $right", async ({ args: [file, , rooms, fit], answers, check }) => {
  const load = (given = {}) =>
    loadRooms(path(file), rooms.includes(".") ? path(rooms) : rooms, {
      fit: fit && true,
      answer: Object.entries(given).map(([key, value]) => ({ key, value })),
    });
  if (answers) {
    const message = await load().catch((error) => error.message);
    expect(message).toMatch(new RegExp(check.askMatches));
    for (const [key, value] of Object.entries(answers)) expect(message).toContain(`${key}=${value}`);
  }
  const loaded = await load(answers);
  const { together = [], apart = [], askMatches, ...counts } = check;
  const allocation = allocateIndexed(loaded, {});
  expect({ ...loaded.read, housed: allocation.score.housed }).toMatchObject(counts);
  const share = (pair) =>
    allocation.rooms.some(({ members }) => pair.every((name) => members.includes(name)));
  expect([together.filter(share), apart.filter(share)]).toEqual([together, []]);
});
