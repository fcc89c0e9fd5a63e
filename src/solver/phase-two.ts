import { NOBODY, type Table } from "./table.js";
import type { TraceListener } from "./types.js";

export interface PhaseTwoOptions {
  listener?: TraceListener | undefined;
  /** A stable matching to arrive at. */
  target?: Int32Array | undefined;
  /** The listener's run ends at an odd ring that holds one of these, if any does, and not at the first. */
  culprits?: readonly number[] | undefined;
}

/**
 * Phase 2: eliminates rotations until every list has one entry at most, and returns the odd rings.
 * Irving stops at a rotation that would empty a list. Tan (1991) showed that such a rotation is an
 * odd ring, and that setting it aside and going on leaves a stable partition.
 */
export function phaseTwo(table: Table, { listener, target, culprits }: PhaseTwoOptions = {}): number[][] {
  const oddRings: number[][] = [];
  const inRing = new Uint8Array(table.size);
  const path = new Path(table.size);
  // Setting out from someone who is not yet with their target only meets rotations that keep it.
  const isOpen = (person: number): boolean =>
    inRing[person] === 0 && table.second(person) !== NOBODY && table.first(person) !== target?.[person];
  let hearing = listener;
  const tell = (rotation: number[]): void =>
    hearing?.rotation(rotation.map((person) => [person, table.first(person)]));
  const failAt = (rotation: number[], person: number): void => {
    tell(rotation);
    hearing?.failure(2, person);
    hearing = undefined;
  };
  let firstOdd: number[] | undefined;

  for (let start = 0; start < table.size; start++) {
    while (path.people.length > 0 || isOpen(start)) {
      if (path.people.length === 0) path.push(start);
      if (!isOpen(path.top())) {
        path.cutFrom(path.top());
        continue;
      }
      const rotation = findRotation(table, path);
      if (isOddRing(table, rotation)) {
        firstOdd ??= rotation;
        const culprit = rotation.find((person) => culprits?.includes(person) ?? true);
        if (culprit !== undefined) failAt(rotation, culprit);
        for (const person of rotation) inRing[person] = 1;
        oddRings.push(ringOf(table, rotation));
      } else {
        tell(rotation);
        eliminate(table, rotation);
      }
    }
  }
  // Nothing touches an odd ring once it is set aside, so the run can still end at it.
  if (firstOdd) failAt(firstOdd, firstOdd[0]!);
  return oddRings;
}

/** Follows x -> last(second(x)) until someone repeats. The tail stays on the path for the next search. */
function findRotation(table: Table, path: Path): number[] {
  for (;;) {
    const next = table.last(table.second(path.top()));
    if (path.has(next)) return path.cutFrom(next);
    path.push(next);
  }
}

/** Everyone in the rotation moves on to their second, who drops everyone they like less. */
function eliminate(table: Table, rotation: number[]): void {
  for (const person of rotation) table.dropFirst(person);
  for (const person of rotation) table.kept.cutAfter(table.first(person), person);
}

/** Its members have only each other left, two each. */
function isOddRing(table: Table, rotation: number[]): boolean {
  return (
    rotation.every((person) => table.second(person) === table.last(person)) &&
    rotation.includes(table.first(rotation[0]!))
  );
}

/** From the lowest index on, each followed by the one they prefer. */
function ringOf(table: Table, members: number[]): number[] {
  const ring = [members.reduce((a, b) => Math.min(a, b))];
  while (ring.length < members.length) ring.push(table.first(ring.at(-1)!));
  return ring;
}

class Path {
  readonly people: number[] = [];
  private readonly place: Int32Array;

  constructor(size: number) {
    this.place = new Int32Array(size);
  }

  top(): number {
    return this.people[this.people.length - 1]!;
  }

  has(person: number): boolean {
    return this.people[this.place[person]!] === person;
  }

  push(person: number): void {
    this.place[person] = this.people.push(person) - 1;
  }

  cutFrom(person: number): number[] {
    return this.people.splice(this.place[person]!);
  }
}
