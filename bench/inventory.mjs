// An invented inventory for a seeded round, and what its students ask of it.
import { randomStream } from "../dist/solver/lottery.js";

/** Each kind's sizes of unit. */
export const KINDS = [[1], [1], [2], [2], [2], [3], [2, 3], [4], [4, 5], [6], [5, 7], [8]];
const SPARE = 1.02;
const BATCH = 5000;

/** Twelve kinds with about as many beds each, 2% more than there are students, and a tenth of the units step-free. */
export async function furnishRound(admin, { roundId, ids }, seed) {
  const below = randomStream(seed);
  const names = KINDS.map((_, kind) => `Kind ${kind + 1}`);
  const units = KINDS.flatMap((sizes, kind) => {
    const made = [];
    for (let left = (SPARE * ids.length) / KINDS.length; left > 0; left -= made.at(-1).beds) {
      const tags = made.length % 10 === 0 ? ["step-free"] : [];
      const beds = sizes[made.length % sizes.length];
      made.push({ building: `Hall ${kind + 1}`, name: `${made.length + 1}`, beds, kind: names[kind], tags });
    }
    return made;
  });
  // Nine in ten rank up to six kinds, and favour the same ones.
  const wishes = () => [...new Set(Array.from({ length: 6 }, () => names[Math.min(below(12), below(12))]))];
  const changes = ids.map((participantId) => ({
    participantId,
    wishes: below(10) > 0 ? wishes() : [],
    needs: below(50) === 0 ? ["step-free"] : [],
    priority: below(4),
  }));
  const groups = Array.from({ length: ids.length / 40 }, (_, at) => ({
    memberIds: ids.slice(40 * at, 40 * at + 2 + below(5)),
  }));
  for (const [name, key, items] of [
    ["addUnits", "units", units],
    ["updateHousing", "changes", changes],
    ["addGroups", "groups", groups],
  ]) {
    for (let start = 0; start < items.length; start += BATCH) {
      await admin.mutate(name, { roundId, [key]: items.slice(start, start + BATCH) });
    }
  }
}
