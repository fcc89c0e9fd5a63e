import type { Links } from "./links.js";
import type { Model } from "./model.js";
import { NOWHERE } from "./types.js";

/** The steps of one search. They follow from the problem and the effort alone, so that results repeat. */
export interface Budget {
  /** Searches from the start, of which the best is kept. The steps below are those of each. */
  attempts: number;
  /** No more are made after this many in a row that found nothing better but for affinity. */
  patience: number;
  housing: { steps: number; patience: number };
  /** Those who are not pinned, and of them, those who have a link. A sweep gives each a turn. */
  movable: Int32Array;
  linked: Int32Array;
  wishSweeps: number;
  affinitySweeps: number;
  denseSweeps: number;
}

const clamp = (least: number, value: number, most: number): number => Math.max(least, Math.min(value, most));

export function planBudget(
  { size, links, pinned, dense, beds }: Model,
  effort: number,
  impatient: boolean,
): Budget {
  const isDense = dense.length > 0;
  const linksOf = (person: number): number => links.start[person + 1]! - links.start[person]!;
  const movable = alongLinks(links).filter((person) => pinned[person] === NOWHERE);
  const linked = movable.filter((person) => linksOf(person) > 0);

  // In a small problem, the best of several searches beats one long one. More effort buys both number and length.
  const usual = size <= 60 ? 12 : size > 300 ? 1 : isDense ? 3 : 2;
  const attempts = usual === 1 ? 1 : Math.ceil(usual * Math.sqrt(effort));
  const scaled = (steps: number): number => Math.ceil((steps * effort * usual) / attempts);

  // People with many links have many more ways to be placed well, and a small problem can afford more turns each.
  const tangle =
    linked.reduce((sum, person) => sum + Math.min(linksOf(person), 20) ** 2, 0) / (linked.length || 1);
  const turns = tangle * Math.min(size / 4, 8_000 / size);
  const linkSweeps = Math.max(size <= 60 ? 500 : clamp(250, 200_000 / size, 1_000), (1.5 * turns) / usual);
  // A dense sweep weighs every pair, and large rooms take longer to settle.
  const roomSize =
    beds.reduce((sum, count) => sum + count ** 2, 0) / beds.reduce((sum, count) => sum + count, 1);
  return {
    attempts,
    patience: impatient ? 1 : attempts,
    housing: { steps: scaled(50_000 + 100 * size), patience: scaled(impatient ? 150 * size : Infinity) },
    movable,
    linked,
    wishSweeps: scaled(linkSweeps),
    affinitySweeps: scaled(isDense ? clamp(40, 20_000 / size, 250) : linkSweeps),
    denseSweeps: scaled(clamp(4, (3e6 * roomSize) / size ** 2, 20 * size)),
  };
}

/** Everyone, depth first. Friends then take their turns together, while their part of the plan is in the cache. */
export function alongLinks({ start, other }: Links): Int32Array {
  const order = new Int32Array(start.length - 1);
  const seen = new Uint8Array(order.length);
  for (let root = 0, filled = 0; root < order.length; root++) {
    const waiting = seen[root] ? [] : [root];
    seen[root] = 1;
    while (waiting.length > 0) {
      const person = waiting.pop()!;
      order[filled++] = person;
      for (const next of other.subarray(start[person], start[person + 1])) {
        if (!seen[next]) waiting.push(next);
        seen[next] = 1;
      }
    }
  }
  return order;
}
