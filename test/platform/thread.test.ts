import { expect, it } from "vitest";
import { greedyThread } from "./greedy-thread.mjs";

const run = (input, limits) => greedyThread(input, { seconds: 60, memoryMb: 64, ...limits });

it("stops work that asks for too much between two reports, even if it catches errors", async () => {
  await expect(run({ arrays: 1, megabytes: 100 })).rejects.toThrow("memory limit of 64 MB");
  await expect(run({ arrays: 100, megabytes: 1 })).rejects.toThrow("memory limit of 64 MB");
});

it("lets work within its limit make ordinary typed arrays", async () => {
  const [array] = await run({ arrays: 4, megabytes: 4 });
  expect([array.constructor, array.length, array.at(-1)]).toEqual([Int32Array, 2 ** 20, 1]);
});

it("stops work that never yields", async () => {
  await expect(run({ spin: true }, { seconds: 0.5 })).rejects.toThrow("time limit of 0.5 s");
});
