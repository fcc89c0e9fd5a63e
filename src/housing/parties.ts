import { soleFirstChoice } from "../allocator/model.js";
import { ANY_POOL, NOWHERE } from "../allocator/types.js";
import { pairsByPerson } from "../preferences/rankings.js";
import type { FrozenRound, FrozenUnit, Housing } from "./types.js";

/** People who get one kind. The members of a group or a lock also share a unit. */
export interface Party {
  members: number[];
  bond: "GROUP" | "LOCK" | "FIRST_CHOICES" | "NONE";
  /** The unit that a member's pin gives them all, or NOWHERE. */
  pin: number;
}

export interface Parties {
  parties: Party[];
  /** By their place in `groups`, those that cannot hold whatever is drawn. */
  broken: Map<number, "RULE" | "PINS">;
}

export function isFirm({ bond }: Party): boolean {
  return bond === "GROUP" || bond === "LOCK";
}

export function needsOf({ needs }: Housing, members: readonly number[]): number {
  return members.reduce((mask, member) => mask | needs[member]!, 0);
}

export function suits(unit: FrozenUnit, pool: number, needs: number): boolean {
  return (unit.pool === ANY_POOL || unit.pool === pool) && (needs & ~unit.tags) === 0;
}

/** Who holds which unit by a pin. A pin that would break a rule is not taken. */
class Pins {
  readonly unitOf: Int32Array;
  private readonly holders = new Map<number, number[]>();

  constructor(
    private readonly housing: Housing,
    private readonly apart: Map<number, Set<number>>,
  ) {
    this.unitOf = new Int32Array(housing.pins.length).fill(NOWHERE);
    for (const [person, unit] of housing.pins.entries()) if (unit >= 0) this.take([person], unit);
  }

  /** Whether the members can be together: none is pinned, or all can follow the pin. They then do. */
  join(members: readonly number[]): boolean {
    const units = new Set(members.map((member) => this.unitOf[member]!).filter((unit) => unit !== NOWHERE));
    return units.size === 0 || (units.size === 1 && this.take(members, [...units][0]!));
  }

  /** A lock outweighs a pin: one of the two follows the other if they can, and otherwise neither pin holds. */
  joinLocked(pair: readonly number[]): void {
    const units = pair.map((member) => this.unitOf[member]!);
    for (const member of pair) this.release(member);
    units.some((unit) => unit !== NOWHERE && this.take(pair, unit));
  }

  private take(members: readonly number[], unit: number): boolean {
    const { units, pools } = this.housing;
    const present = this.holders.get(unit) ?? [];
    const coming = members.filter((member) => this.unitOf[member] !== unit);
    const pool = pools[members[0]!]!;
    const fits =
      present.length + coming.length <= units[unit]!.beds &&
      suits(units[unit]!, pool, needsOf(this.housing, members)) &&
      present.every(
        (other) => pools[other] === pool && !coming.some((one) => this.apart.get(one)?.has(other)),
      );
    if (!fits) return false;
    this.holders.set(unit, [...present, ...coming]);
    for (const member of coming) this.unitOf[member] = unit;
    return true;
  }

  private release(person: number): void {
    const present = this.holders.get(this.unitOf[person]!);
    present?.splice(present.indexOf(person), 1);
    this.unitOf[person] = NOWHERE;
  }
}

/** Forms parties, and splits those for whom there is no room together. */
export class PartyMaker {
  private readonly apart: Map<number, Set<number>>;
  private readonly lockedTo: Map<number, Set<number>>;
  private readonly pins: Pins;

  constructor(private readonly round: FrozenRound) {
    this.apart = pairsByPerson(round.people.excluded);
    this.lockedTo = pairsByPerson(round.people.locked);
    this.pins = new Pins(round.housing, this.apart);
    for (const pair of round.people.locked) this.pins.joinLocked(pair);
  }

  form(): Parties {
    const { groups, pools } = this.round.housing;
    const broken: Parties["broken"] = new Map();
    const parties: Party[] = [];
    const alone = new Set(pools.keys());
    for (const [at, members] of groups.entries()) {
      if (this.breaksRule(members)) broken.set(at, "RULE");
      else if (!this.pins.join(members)) broken.set(at, "PINS");
      else {
        parties.push(this.party(members, "GROUP"));
        for (const member of members) alone.delete(member);
      }
    }
    return { parties: parties.concat(this.pairUp(alone)), broken };
  }

  split({ members }: Party): Party[] {
    return members.length > 2
      ? this.pairUp(new Set(members))
      : members.map((one) => this.party([one], "NONE"));
  }

  /** Two who are a group, and locked to each other, can no more be split than any locked pair. */
  canSplit({ members }: Party): boolean {
    return members.length > 2 || (members.length === 2 && !this.lockedTo.has(members[0]!));
  }

  private breaksRule(members: readonly number[]): boolean {
    return members.some(
      (member) =>
        members.some((other) => this.apart.get(member)?.has(other)) ||
        [...(this.lockedTo.get(member) ?? [])].some((other) => !members.includes(other)),
    );
  }

  /** `people` is in rising order, and is used up. */
  private pairUp(people: Set<number>): Party[] {
    const parties: Party[] = [];
    for (const person of people) {
      const [locked] = this.lockedTo.get(person) ?? [];
      const other = locked ?? soleFirstChoice(this.round.people.rankings, person);
      const together =
        locked !== undefined ||
        (other > person &&
          people.has(other) &&
          soleFirstChoice(this.round.people.rankings, other) === person &&
          !this.breaksRule([person, other]) &&
          this.pins.join([person, other]));
      if (together) people.delete(other);
      const bond = locked === undefined ? "FIRST_CHOICES" : "LOCK";
      parties.push(together ? this.party([person, other], bond) : this.party([person], "NONE"));
    }
    return parties;
  }

  private party(members: number[], bond: Party["bond"]): Party {
    return { members, bond, pin: this.pins.unitOf[members[0]!]! };
  }
}
