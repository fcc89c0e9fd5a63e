import { unpackPool } from "../../../formats/run/frozen-pool.js";
import { serveThread } from "../../../platform/thread.js";
import type { StoredPool } from "../runs/stored-pool.js";
import { type PoolWording, whyNotInPairs } from "./why-not-in-pairs.js";

await serveThread(async ({ a, b, ...stored }: StoredPool & PoolWording & { a: number; b: number }) =>
  whyNotInPairs(stored, unpackPool(stored.packed), a, b),
);
