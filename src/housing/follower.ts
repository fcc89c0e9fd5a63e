import { forEachNamed } from "../preferences/rankings.js";
import type { BedCount } from "./bed-count.js";
import { compareInOrder } from "./order.js";
import { type FrozenRound, NO_KIND } from "./types.js";

/** Suggests kinds for a party that has no wishes, or none with room. It follows its friends where it can. */
export class Follower {
  private readonly kindOf: Int32Array;
  /** For each person: those whom they named, best first, and then those who named them. */
  private readonly friends: number[][];
  /** For each kind, the beds of its smallest unit, and whether any has more than one. */
  private readonly smallest: number[];
  private readonly isShared: boolean[] = [];
  /** For each kind, the beds in units that meet needs, less those who drew it with one. */
  private readonly tagged: number[];
  /** How many people have drawn each kind so far, by pool and kind. */
  private readonly counts = new Map<number, number>();

  constructor(
    private readonly round: FrozenRound,
    private readonly count: BedCount,
  ) {
    const { pools, units, kindCount } = round.housing;
    this.kindOf = new Int32Array(pools.length).fill(NO_KIND);
    this.friends = pools.map(() => []);
    for (const person of kindCount > 1 ? pools.keys() : []) {
      forEachNamed(round.people.rankings, person, (other) => this.friends[person]!.push(other));
    }
    for (const person of kindCount > 1 ? pools.keys() : []) {
      forEachNamed(round.people.rankings, person, (other) => this.friends[other]!.push(person));
    }
    this.smallest = new Array<number>(kindCount).fill(Number.POSITIVE_INFINITY);
    this.tagged = new Array<number>(kindCount).fill(0);
    for (const { kind, beds, tags } of units) {
      if (tags !== 0) this.tagged[kind]! += beds;
      this.smallest[kind] = Math.min(this.smallest[kind]!, beds);
      this.isShared[kind] ||= beds > 1;
    }
  }

  note(members: readonly number[], kind: number): void {
    const key = this.keyOf(members, kind);
    const needy = members.filter((member) => this.round.housing.needs[member] !== 0);
    this.tagged[kind] = Math.max(0, this.tagged[kind]! - needy.length);
    this.counts.set(key, (this.counts.get(key) ?? 0) + members.length);
    for (const member of members) this.kindOf[member] = kind;
  }

  /**
   * Kinds that friends drew; then, if no friend is yet to draw, kinds with a part-filled unit; then by free beds. A kind
   * that has only beds that meet needs comes last.
   */
  kindsFor(members: readonly number[]): number[] {
    const pool = this.round.housing.pools[members[0]!]!;
    const friends = members
      .flatMap((member) => this.friends[member]!)
      .filter((other) => !members.includes(other));
    const theirs = friends.map((friend) => this.kindOf[friend]!);
    const expectsFriends = theirs.includes(NO_KIND);
    const rest = this.smallest.map((beds, kind) => {
      const { spare, open } = this.count.room(pool, kind);
      const hasPartFilledUnit = (this.counts.get(this.keyOf(members, kind)) ?? 0) % beds > 0;
      return [
        Number(spare + open - members.length < this.tagged[kind]!),
        hasPartFilledUnit && !expectsFriends ? 0 : 1,
        !this.isShared[kind] && friends.length > 0 ? 1 : 0,
        -(spare + open),
        kind,
      ];
    });
    // Following a friend into a kind of singles would not put them together.
    const followed = theirs.filter((kind) => kind !== NO_KIND && this.isShared[kind]);
    return [...new Set([...followed, ...rest.sort((a, b) => compareInOrder(a, b)).map((key) => key[4]!)])];
  }

  private keyOf(members: readonly number[], kind: number): number {
    const { pools, kindCount } = this.round.housing;
    return pools[members[0]!]! * kindCount + kind;
  }
}
