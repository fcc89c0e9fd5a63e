import { ANY_POOL } from "../allocator/types.js";
import type { FrozenRound, Housing, Turn } from "../housing/types.js";

/** A turn, with those that its split led to. */
export interface TurnTree {
  turn: Turn;
  parts: TurnTree[];
}

/** Who belongs together in a round, read from its frozen input. */
export class Bonds {
  private readonly apart: Set<string>;
  private readonly groups: Set<string>;
  private readonly lock = new Map<number, number>();

  constructor(private readonly round: FrozenRound) {
    this.apart = new Set(round.people.excluded.flatMap(([a, b]) => [`${a},${b}`, `${b},${a}`]));
    this.groups = new Set(round.housing.groups.map((group) => group.join()));
    for (const [a, b] of round.people.locked) this.lock.set(a, b).set(b, a);
  }

  isGroup(members: readonly number[]): boolean {
    return this.groups.has(members.join());
  }

  isLock(members: readonly number[]): boolean {
    return members.length === 2 && this.lock.get(members[0]!) === members[1];
  }

  lockOf(person: number): number | undefined {
    return this.lock.get(person);
  }

  areApart(a: number, b: number): boolean {
    return this.apart.has(`${a},${b}`);
  }

  /** Whether pair rules forbid these people to be a party. */
  forbid(members: readonly number[]): boolean {
    return members.some(
      (a) => !members.includes(this.lock.get(a) ?? a) || members.some((b) => this.areApart(a, b)),
    );
  }

  /** The one who is this person's sole first choice, and whose sole first choice they are. */
  firstChoiceMate(person: number): number | undefined {
    const { offsets, choices, ranks } = this.round.people.rankings;
    const firsts = (who: number): number[] =>
      [...choices.subarray(offsets[who], Math.min(offsets[who]! + 2, offsets[who + 1]!))].filter(
        (_, at) => at === 0 || ranks?.[offsets[who]! + at] === 0,
      );
    const [mate, tied] = firsts(person);
    return mate !== undefined && tied === undefined && firsts(mate).join() === `${person}` ? mate : undefined;
  }
}

/** Those of the member with the lowest ticket who has any. */
export function partyWishes(
  { wishes }: Housing,
  tickets: ArrayLike<number>,
  members: readonly number[],
): number[] {
  const byTicket = members.toSorted((a, b) => tickets[a]! - tickets[b]!);
  return byTicket.map((member) => wishes[member]!).find((list) => list.length > 0) ?? [];
}

/** Undefined unless everyone has exactly one turn that ends theirs, and each split is followed by its parts. */
export function nestTurns(turns: readonly Turn[], size: number): TurnTree[] | undefined {
  let next = 0;
  function cover(people: Iterable<number>, most: number): TurnTree[] | undefined {
    const waiting = new Set(people);
    const trees: TurnTree[] = [];
    while (waiting.size > 0) {
      const turn = turns[next++];
      const { members = [] } = turn ?? {};
      if (!turn || members.length === 0 || members.length > most) return undefined;
      if (!members.every((member, at) => waiting.delete(member) && member > (members[at - 1] ?? -1)))
        return undefined;
      const parts = turn.result === "SPLIT" ? cover(members, Math.min(2, members.length - 1)) : [];
      if (!parts) return undefined;
      trees.push({ turn, parts });
    }
    return trees;
  }
  const trees = cover(new Array(size).keys(), size);
  return next === turns.length ? trees : undefined;
}

/** Checks that the parties are the ones that the input makes, and that no pin was dropped without cause. */
export function* partyFaults(
  { housing }: FrozenRound,
  bonds: Bonds,
  trees: readonly TurnTree[],
  nameOf: (person: number) => string,
): Generator<string> {
  const { pins, groups, units, pools, needs } = housing;
  const turnOf = new Map(trees.flatMap(({ turn }) => turn.members.map((member) => [member, turn] as const)));
  const isHeld = (person: number): boolean => turnOf.get(person)!.result === "PINNED";
  const names = (members: readonly number[]): string => members.map(nameOf).join(", ");

  function* among(siblings: readonly TurnTree[], mayPair: boolean): Generator<string> {
    const alone = new Set(siblings.flatMap(({ turn }) => (turn.members.length === 1 ? turn.members : [])));
    for (const { turn, parts } of siblings) {
      const { members } = turn;
      const mate = bonds.firstChoiceMate(members[0]!);
      const bound =
        bonds.isGroup(members) || bonds.isLock(members) || (members.length === 2 && mate === members[1]);
      if (bonds.forbid(members) || (members.length > 1 && !bound))
        yield `${names(members)} cannot be a party.`;
      const missed =
        mayPair && members.length === 1 && mate !== undefined && mate > members[0]! && alone.has(mate);
      if (missed && !bonds.areApart(members[0]!, mate) && !isHeld(mate) && !isHeld(members[0]!)) {
        yield `${names([members[0]!, mate])} are each other's sole first choice, but not a party.`;
      }
      if (turn.result === "PINNED" && !members.some((member) => pins[member] === turn.unit)) {
        yield `${names(members)} went first without a pin.`;
      }
      yield* among(parts, members.length > 2);
    }
  }
  yield* among(trees, true);

  for (const group of groups) {
    const whole = turnOf.get(group[0]!)!.members.join() === group.join();
    if (!whole && !bonds.forbid(group) && !group.some(isHeld))
      yield `The group of ${names(group)} was broken up without cause.`;
  }
  const pinnedTo = new Map<number, number[]>();
  for (const [person, unit] of pins.entries()) {
    if (unit >= 0 && !pinnedTo.get(unit)?.push(person)) pinnedTo.set(unit, [person]);
  }
  for (const [unit, people] of pinnedTo) {
    const { pool, tags, beds } = units[unit]!;
    const contested =
      people.length > beds ||
      people.some(
        (a) =>
          bonds.lockOf(a) !== undefined || people.some((b) => pools[a] !== pools[b] || bonds.areApart(a, b)),
      );
    for (const person of contested ? [] : people) {
      const suited = (pool === ANY_POOL || pool === pools[person]) && (needs[person]! | tags) === tags;
      if (suited && !(isHeld(person) && turnOf.get(person)!.unit === unit))
        yield `The pin of ${nameOf(person)} was set aside without cause.`;
    }
  }
}
