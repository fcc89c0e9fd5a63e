import type { Settings } from "../budget.js";
import { largestStable, type Partition } from "../irving.js";
import { settle } from "../learning/settle.js";
import { PairSet } from "../pair-set.js";
import { blockingPairsOf, withoutForbidden } from "../standing.js";
import { NOBODY } from "../table.js";
import { decideOnTable, hasFewTies } from "../ties/few-ties.js";
import { turnTies } from "../ties/turn-ties.js";
import type { IndexPair, Problem } from "../types.js";
import { followChains } from "./chains.js";
import { cutRings } from "./cut-rings.js";
import { floorFromTopChoices, type Searched, searchAround } from "./local-search.js";

/** Lists with more entries than this are never turned into a graph as a whole. */
export const MOST_SEARCHED_ENTRIES = 8_000_000;
const FEW_ENTRIES = 1_000_000;
export const LONG_LIST = 32;

/** A matching with its blocking pairs among those who list each other. */
export interface Repaired extends Searched {
  blocking: number;
}

/**
 * From a stable partition to a matching with as few blocking pairs as can be found quickly: with
 * ties, most often none. `known` of them are already proven unavoidable.
 */
export function repair(problem: Problem, partition: Partition, known: number, settings: Settings): Repaired {
  const entries = problem.choices.length;
  const isLong = hasLongLists(problem);
  const { ranks } = problem;
  const tied = ranks && known === 0 && settings.unlisted !== "last" ? { ...problem, ranks } : undefined;
  let decision = tied ? turnTies(tied, partition) : "unfinished";
  const isNearlyStrict = tied && isLong && entries <= MOST_SEARCHED_ENTRIES && hasFewTies(tied);
  if (isNearlyStrict && decision === "unfinished") decision = decideOnTable(tied, settings);
  if (typeof decision !== "string") return { partner: decision, floor: 0, blocking: 0 };
  let floor = decision === "impossible" ? 1 : known;
  if (isLong) floor = Math.max(floor, floorFromTopChoices(problem, largestStable(partition), settings));
  const judge = (partner: Int32Array): Omit<Repaired, "floor"> => ({
    partner,
    blocking: blockingPairsOf(problem, partner, { stability: settings.stability }).length,
  });
  const start = withoutForbidden(problem, largestStable(partition));
  const leftOut = partition.oddRings.map((ring) => ring.at(-1)!);
  let best = judge(followChains(problem, { partner: start, leftOut, floor }, settings));
  const adopt = (searched: Searched): void => {
    best = judge(searched.partner);
    floor = searched.floor;
  };
  if (best.blocking > floor && (!isLong || (!tied && floor === 0 && entries <= FEW_ENTRIES)))
    adopt(searchAround(problem, best.partner, floor, settings));
  if (best.blocking > 0 && floor === 0 && tied && !isNearlyStrict)
    adopt(settle(tied, best.partner, settings));
  const isStrict = !problem.ranks && settings.unlisted !== "last";
  if (best.blocking > floor && (isStrict || isNearlyStrict || entries <= FEW_ENTRIES)) {
    for (const partner of cutRings(problem, partition, settings)) {
      const next = judge(withoutForbidden(problem, partner));
      if (next.blocking < best.blocking) best = next;
      if (best.blocking <= floor) break;
    }
  }
  return { ...best, floor };
}

export function hasLongLists({ offsets, choices }: Problem): boolean {
  return choices.length > Math.min(LONG_LIST * (offsets.length - 1), MOST_SEARCHED_ENTRIES);
}

/**
 * Locks any two who are each other's sole first choice. Every stable matching has them together,
 * and no fallback may part them to spare others a blocking pair.
 */
export function lockFirstChoices(problem: Problem): Problem {
  const { offsets, choices, ranks } = problem;
  const size = offsets.length - 1;
  const apart = new PairSet(size, problem.excluded, problem.forbidden);
  const isLocked = new Set(problem.locked?.flat());
  const soleFirst = (person: number): number => {
    const start = offsets[person]!;
    const length = offsets[person + 1]! - start;
    const isTied = length > 1 && ranks?.[start + 1] === 0;
    return length === 0 || isTied || isLocked.has(person) ? NOBODY : choices[start]!;
  };
  const locked: IndexPair[] = [...(problem.locked ?? [])];
  for (let person = 0; person < size; person++) {
    const other = soleFirst(person);
    if (other > person && soleFirst(other) === person && !apart.has(person, other))
      locked.push([person, other]);
  }
  return { ...problem, locked };
}
