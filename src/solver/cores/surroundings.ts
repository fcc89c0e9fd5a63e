import { PairSet } from "../pair-set.js";
import { scan } from "../prefixes.js";
import type { IndexPair, Problem, Rules } from "../types.js";

/** A small problem that has the same ways to house some people as the whole. */
export interface Surroundings {
  problem: Problem;
  /** Who each of its people is in the whole. The members come first. */
  people: number[];
  placeOf: Map<number, number>;
}

interface Entry {
  other: number;
  rank: number;
}

/** Returns a function from some members to their lists, written out, and the outsiders whom they could room with. */
export function surroundingsIn(problem: Problem, rules: Rules): (members: readonly number[]) => Surroundings {
  const { offsets, choices, ranks } = problem;
  const size = offsets.length - 1;
  const isLast = rules.unlisted === "last";
  const excluded = new PairSet(size, problem.excluded);
  const forbidden = new PairSet(size, problem.forbidden);
  const [isMember, isLocked] = [new Uint8Array(size), new Uint8Array(size)];
  for (const pair of problem.locked ?? []) isLocked[pair[0]] = isLocked[pair[1]] = 1;
  const entryOf = (a: number, b: number): number => scan(choices, offsets[a]!, offsets[a + 1]!, b);
  const rankAt = (person: number, entry: number): number =>
    entry < 0 ? size : (ranks?.[entry] ?? entry - offsets[person]!);

  function* outsidersOf(person: number): Generator<Entry, void> {
    const isFree = (other: number): boolean =>
      !isMember[other] && !isLocked[other] && !excluded.has(person, other) && !forbidden.has(person, other);
    for (let entry = offsets[person]!; entry < offsets[person + 1]!; entry++) {
      const other = choices[entry]!;
      if (isFree(other) && (isLast || entryOf(other, person) >= 0))
        yield { other, rank: rankAt(person, entry) };
    }
    for (let step = 1; isLast && step < size; step++) {
      const other = (person + step) % size;
      if (isFree(other) && entryOf(person, other) < 0) yield { other, rank: size };
    }
  }

  return (members) => {
    for (const member of members) isMember[member] = 1;
    const { rows, suitors } = takeOutsiders(members.map(outsidersOf));
    for (const member of members) isMember[member] = 0;
    const apart: IndexPair[] = [];
    for (const [at, person] of members.entries()) {
      for (const other of members) {
        if (other === person || excluded.has(person, other)) continue;
        if (forbidden.has(person, other)) apart.push([at, members.indexOf(other)]);
        const entry = entryOf(person, other);
        if (entry >= 0 || isLast) rows[at]!.push({ other, rank: rankAt(person, entry) });
      }
      rows[at]!.sort((a, b) => a.rank - b.rank);
    }
    for (const places of suitors.values()) rows.push(places.map((at) => ({ other: members[at]!, rank: 0 })));
    const people = [...members, ...suitors.keys()];
    const placeOf = new Map(people.map((person, at) => [person, at]));
    return { people, placeOf, problem: { ...pack(rows, placeOf), forbidden: apart } };
  };
}

/** A member needs no outsider after the first whom no other member has: that one is always free, and at least as good. */
function takeOutsiders(outsiders: Iterator<Entry, void>[]): {
  rows: Entry[][];
  suitors: Map<number, number[]>;
} {
  const rows = outsiders.map((): Entry[] => []);
  const suitors = new Map<number, number[]>();
  // Rows only grow, and one with as many outsiders as there are members always has one free.
  for (let hasGrown = true; hasGrown; ) {
    hasGrown = false;
    for (const [at, row] of rows.entries()) {
      while (row.length < rows.length && !row.some(({ other }) => suitors.get(other)!.length === 1)) {
        const { value } = outsiders[at]!.next();
        if (!value) break;
        row.push(value);
        if (!suitors.get(value.other)?.push(at)) suitors.set(value.other, [at]);
        hasGrown = true;
      }
    }
  }
  return { rows, suitors };
}

function pack(rows: readonly Entry[][], placeOf: ReadonlyMap<number, number>): Problem {
  const offsets = new Uint32Array(rows.length + 1);
  for (const [at, row] of rows.entries()) offsets[at + 1] = offsets[at]! + row.length;
  const [choices, ranks] = [new Uint32Array(offsets.at(-1)!), new Uint32Array(offsets.at(-1)!)];
  for (const [at, row] of rows.entries()) {
    for (let place = 0, entry = offsets[at]!; place < row.length; place++, entry++) {
      choices[entry] = placeOf.get(row[place]!.other)!;
      ranks[entry] = row[place]!.rank === row[place - 1]?.rank ? ranks[entry - 1]! : place;
    }
  }
  return { offsets, choices, ranks };
}
