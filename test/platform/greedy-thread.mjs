import { defineThread } from "../../dist/platform/thread.js";

export const greedyThread = defineThread(import.meta.url, async ({ arrays, megabytes, spin }) => {
  while (spin);
  try {
    return Array.from({ length: arrays }, () => new Int32Array(megabytes * 2 ** 18).fill(1));
  } catch {
    return [];
  }
});
