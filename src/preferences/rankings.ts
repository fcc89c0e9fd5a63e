import type { IndexPair } from "../solver/types.js";
import type { FrozenPool } from "./types.js";

type Rankings = FrozenPool["rankings"];

export function poolSize(pool: FrozenPool): number {
  return pool.rankings.offsets.length - 1;
}

/** Calls `visit` for each person whom `person` named, best first, with how many they strictly prefer. */
export function forEachNamed(
  { offsets, choices, ranks }: Rankings,
  person: number,
  visit: (other: number, rank: number) => void,
): void {
  const start = offsets[person]!;
  for (let at = start; at < offsets[person + 1]!; at++) visit(choices[at]!, ranks ? ranks[at]! : at - start);
}

/** How many people `person` put before `other`, or null if they did not name them. */
export function namedRank(
  { offsets, choices, ranks }: Rankings,
  person: number,
  other: number,
): number | null {
  const start = offsets[person]!;
  for (let at = start, end = offsets[person + 1]!; at < end; at++) {
    if (choices[at] === other) return ranks ? ranks[at]! : at - start;
  }
  return null;
}

export function namedEachOther(rankings: Rankings, a: number, b: number): boolean {
  return namedRank(rankings, a, b) !== null && namedRank(rankings, b, a) !== null;
}

/** For each person in any of the pairs, those they are paired with. */
export function pairsByPerson(pairs: readonly IndexPair[]): Map<number, Set<number>> {
  const others = new Map<number, Set<number>>();
  for (const [a, b] of pairs) {
    others.set(a, (others.get(a) ?? new Set<number>()).add(b));
    others.set(b, (others.get(b) ?? new Set<number>()).add(a));
  }
  return others;
}

/** Whom someone named, best first, and how many of them each tier takes. A key is whatever names a person. */
export interface SubmittedRanking<Key> {
  key: Key;
  choices: readonly Key[] | null;
  tierSizes: readonly number[] | null;
}

/** Turns keys into indexes, and drops people who have left the pool since they were ranked. */
export function freezeRankings<Key>(rows: readonly SubmittedRanking<Key>[]): Rankings {
  const indexOf = new Map(rows.map((row, index) => [row.key, index]));
  const Indexes = rows.length < 2 ** 16 ? Uint16Array : Uint32Array;
  const capacity = rows.reduce((sum, row) => sum + (row.choices?.length ?? 0), 0);
  const offsets = new Uint32Array(rows.length + 1);
  const choices = new Indexes(capacity);
  const ranks = new Indexes(capacity);
  let end = 0;
  let tied = false;
  for (const [person, row] of rows.entries()) {
    let read = 0;
    for (const size of row.tierSizes ?? []) {
      const tierStart = end;
      for (const stop = read + size; read < stop; read++) {
        const other = indexOf.get(row.choices![read]!);
        if (other === undefined) continue;
        choices[end] = other;
        ranks[end++] = tierStart - offsets[person]!;
      }
      tied ||= end - tierStart > 1;
    }
    offsets[person + 1] = end;
  }
  return { offsets, choices: choices.slice(0, end), ...(tied && { ranks: ranks.slice(0, end) }) };
}
