import { ANY_POOL, NOWHERE } from "../allocator/types.js";
import { needsOf, suits } from "./parties.js";
import type { Ties } from "./parts.js";
import { frozenRules, type Rules } from "./rules.js";
import { type FrozenRound, type Housing, NO_KIND } from "./types.js";

/** Who is in which unit across a round, and whom the rules let in. It changes `unitOf`, and can take moves back. */
export class Occupancy {
  readonly housing: Housing;
  readonly occupants: number[][];
  /** The units with a free bed. */
  readonly open: Set<number>;
  readonly moves: { person: number; from: number }[] = [];
  readonly rules: Rules;

  constructor(
    round: FrozenRound,
    readonly unitOf: Int32Array,
    private readonly ties: Ties,
  ) {
    this.housing = round.housing;
    this.occupants = round.housing.units.map(() => []);
    for (const [person, unit] of unitOf.entries()) this.occupants[unit]?.push(person);
    this.open = new Set([...this.occupants.keys()].filter((unit) => this.freeIn(unit) > 0));
    this.rules = frozenRules(round);
  }

  areApart(a: number, b: number): boolean {
    return this.rules.between(a, b) !== undefined;
  }

  freeIn(unit: number): number {
    return this.housing.units[unit]!.beds - this.occupants[unit]!.length;
  }

  kindOf(person: number): number {
    return this.housing.units[this.unitOf[person]!]?.kind ?? NO_KIND;
  }

  /** That of its occupants, or else its own, which may be ANY_POOL. */
  poolOf(unit: number): number {
    return this.housing.pools[this.occupants[unit]![0] ?? -1] ?? this.housing.units[unit]!.pool;
  }

  isPinned(person: number): boolean {
    return this.ties.pinOf[person] !== NOWHERE;
  }

  /** Those who move as one with a person: whoever is locked to them, and with `groups` a group that is still whole. */
  partyOf(person: number, groups: boolean): readonly number[] {
    const bond = groups ? this.ties.bondOf.get(person) : undefined;
    return bond?.every((member) => this.unitOf[member] === this.unitOf[person])
      ? bond
      : [person, ...this.rules.lockedTo(person)];
  }

  /** Whether a unit would do for these people, were it empty. */
  suiting(party: readonly number[]): (unit: number) => boolean {
    const { units, pools } = this.housing;
    const [pool, needs] = [pools[party[0]!]!, needsOf(this.housing, party)];
    return (unit) => units[unit]!.beds >= party.length && suits(units[unit]!, pool, needs);
  }

  mayShare(party: readonly number[], other: number): boolean {
    return !party.some((member) => this.areApart(member, other));
  }

  /** The units that these people could move into as things are, of the kinds that they accept. */
  openTo(party: readonly number[], accepts: (kind: number) => boolean): number[] {
    const suiting = this.suiting(party);
    const found: number[] = [];
    for (const unit of this.open)
      if (accepts(this.housing.units[unit]!.kind) && this.admits(party, unit, suiting)) found.push(unit);
    return found;
  }

  admits(party: readonly number[], unit: number, suiting = this.suiting(party)): boolean {
    return (
      suiting(unit) &&
      this.freeIn(unit) >= party.length &&
      this.occupants[unit]!.every((other) => this.mayShare(party, other))
    );
  }

  /** Whether a pool has a free bed, or could take an empty unit. */
  poolsWithBeds(): (pool: number) => boolean {
    const pools = new Set(Array.from(this.open, (unit) => this.poolOf(unit)));
    return (pool) => pools.has(pool) || pools.has(ANY_POOL);
  }

  move(people: readonly number[], to: number): void {
    for (const person of people) {
      this.moves.push({ person, from: this.unitOf[person]! });
      this.put(person, to);
    }
  }

  /** Takes back all but the first `kept` moves. */
  undo(kept: number): void {
    for (const { person, from } of this.moves.splice(kept).reverse()) this.put(person, from);
  }

  private put(person: number, to: number): void {
    const from = this.unitOf[person]!;
    this.unitOf[person] = to;
    if (from !== NOWHERE) {
      this.occupants[from] = this.occupants[from]!.filter((other) => other !== person);
      this.open.add(from);
    }
    if (to === NOWHERE) return;
    this.occupants[to]!.push(person);
    if (this.freeIn(to) === 0) this.open.delete(to);
  }
}

/** The same number for units that differ only in who is in them. */
export function shapesOf({ units }: Housing): number[] {
  const shapes = new Map<string, number>();
  return units.map(({ beds, kind, pool, tags }) => {
    const shape = `${beds} ${kind} ${pool} ${tags}`;
    return shapes.get(shape) ?? shapes.set(shape, shapes.size).size - 1;
  });
}
