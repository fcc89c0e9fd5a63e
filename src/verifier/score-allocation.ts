import { type AllocationProblem, APART, NOWHERE, type Score } from "../allocator/types.js";

/** What people are to each other, read straight from the problem, and what two of them score by sharing. */
export class RoomScorer {
  readonly size: number;
  /** The dense table, if the affinity is one. */
  readonly table: Int16Array | undefined;
  /** Sparse affinities and keep-apart pairs, from both sides. */
  readonly affinities = new Map<number, Map<number, number>>();
  private readonly excluded = new Map<number, Set<number>>();
  /** For someone with a long list, the rank points that they give each person. */
  private readonly longLists = new Map<number, Uint8Array>();

  constructor(private readonly problem: AllocationProblem) {
    const { offsets, choices, affinity } = problem;
    this.size = offsets.length - 1;
    this.table = affinity?.kind === "dense" ? affinity.values : undefined;
    for (const [a, b] of problem.excluded ?? []) {
      this.excluded.set(a, (this.excluded.get(a) ?? new Set<number>()).add(b));
      this.excluded.set(b, (this.excluded.get(b) ?? new Set<number>()).add(a));
    }
    if (affinity?.kind === "sparse") {
      for (const [at, value] of affinity.values.entries()) {
        const [a, b] = [affinity.first[at]!, affinity.second[at]!];
        this.affinities.set(a, (this.affinities.get(a) ?? new Map<number, number>()).set(b, value));
        this.affinities.set(b, (this.affinities.get(b) ?? new Map<number, number>()).set(a, value));
      }
    }
    for (let person = 0; person < this.size; person++) {
      const length = offsets[person + 1]! - offsets[person]!;
      if (length < 16 || 32 * length < this.size) continue;
      const row = new Uint8Array(this.size);
      for (let entry = offsets[person]!; entry < offsets[person + 1]!; entry++) {
        row[choices[entry]!] = this.pointsOfEntry(person, entry);
      }
      this.longLists.set(person, row);
    }
  }

  areApart(a: number, b: number): boolean {
    return this.table?.[a * this.size + b] === APART || this.excluded.get(a)?.has(b) === true;
  }

  affinity(a: number, b: number): number {
    if (!this.table) return this.affinities.get(a)?.get(b) ?? 0;
    const value = this.table[a * this.size + b]!;
    return value === APART ? 0 : value;
  }

  /** The rank points that `person` gives `other`: 0 unless they named them. */
  points(person: number, other: number): number {
    const { offsets, choices } = this.problem;
    const end = offsets[person + 1]!;
    const row = end - offsets[person]! >= 16 ? this.longLists.get(person) : undefined;
    if (row) return row[other]!;
    for (let entry = offsets[person]!; entry < end; entry++) {
      if (choices[entry] === other) return this.pointsOfEntry(person, entry);
    }
    return 0;
  }

  /** Adds or takes away what two score by sharing, apart from `withFriend`. Says whether `a` named `b`. */
  addPair(total: Score, a: number, b: number, sign: 1 | -1): boolean {
    const given = this.points(a, b);
    const returned = this.points(b, a);
    total.rankPoints += sign * (given + returned);
    total.affinity += sign * this.affinity(a, b);
    if (given + returned === 20 && this.hasSoleFirst(a) && this.hasSoleFirst(b))
      total.firstChoicePairs += sign;
    return given > 0;
  }

  private pointsOfEntry(person: number, entry: number): number {
    const rank = 1 + (this.problem.ranks?.[entry] ?? entry - this.problem.offsets[person]!);
    return rank >= 10 ? 1 : 11 - rank;
  }

  private hasSoleFirst(person: number): boolean {
    const second = this.problem.offsets[person]! + 1;
    return second === this.problem.offsets[person + 1] || this.pointsOfEntry(person, second) < 10;
  }
}

/** In order of rank. */
export const MEASURES = ["housed", "firstChoicePairs", "withFriend", "rankPoints", "affinity"] as const;

export function scoreRooms(scorer: RoomScorer, rooms: readonly (readonly number[])[]): Score {
  const total = { housed: 0, firstChoicePairs: 0, withFriend: 0, rankPoints: 0, affinity: 0 };
  for (const room of rooms) {
    total.housed += room.length;
    for (const person of room) {
      for (const other of room) if (other < person) scorer.addPair(total, person, other, 1);
      if (room.some((other) => scorer.points(person, other) > 0)) total.withFriend++;
    }
  }
  return total;
}

export function roomsOf({ beds }: AllocationProblem, unitOf: Int32Array): number[][] {
  const rooms = Array.from(beds, (): number[] => []);
  for (const [person, unit] of unitOf.entries()) if (unit !== NOWHERE) rooms[unit]!.push(person);
  return rooms;
}
