import { countBits } from "../../allocator/count-bits.js";
import { soleFirstChoice } from "../../allocator/model.js";
import { ANY_POOL, NOWHERE } from "../../allocator/types.js";
import { pairAffinity } from "../../preferences/affinity.js";
import { namedRank } from "../../preferences/rankings.js";
import type { Occupancy } from "../occupancy.js";
import { compareInOrder, rankOf } from "../order.js";
import { type FrozenRound, NO_KIND } from "../types.js";
import type { Former } from "./leaving.js";

/** What a rearrangement costs. An earlier entry outweighs all later ones. */
const [
  MOVED,
  NEEDS_MOVED,
  FRIENDS_PARTED,
  HELD,
  KIND,
  BED_GONE,
  NAMED,
  TAGS,
  SHARED,
  EMPTY_BEDS,
  MISFIT,
  LINE,
] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11] as const;

/** Weighs the ways to house someone against each other. It reads `unitOf` as it changes. */
export class Prices {
  private readonly heldUnits: Set<number | undefined>;

  constructor(
    private readonly round: FrozenRound,
    private readonly rooms: Occupancy,
    private readonly before: Former,
    /** The kinds that someone goes by, and their place in the line. */
    private readonly lotOf: (person: number) => { wishes: readonly number[]; place: number },
  ) {
    this.heldUnits = new Set(Array.from(before.displaced?.values() ?? [], ({ held }) => held));
  }

  /** 1 if being in this unit, or in none, means that a resident has moved. */
  moves(person: number, unit: number): number {
    const { bedOf, unitOf } = this.before;
    return Number(bedOf[person]! > 0 && (unit === NOWHERE || unit !== unitOf[person]));
  }

  /** Their group, or else the one with whom they are each other's sole first choice. */
  friendsOf(person: number): readonly number[] {
    const group = this.rooms.rules.groupOf(person);
    if (group.length > 0) return group.filter((other) => other !== person);
    const { rankings } = this.round.people;
    const mate = soleFirstChoice(rankings, person);
    return mate >= 0 && soleFirstChoice(rankings, mate) === person ? [mate] : [];
  }

  /**
   * The price of the rooms as they are, against those in which each of `from` was in the unit that it gives. Fits take
   * longest to work out, so they are left out of a price that is above `limit` without them.
   */
  of(from: ReadonlyMap<number, number>, limit?: readonly number[]): number[] {
    const { rooms, before } = this;
    const { unitOf, housing } = rooms;
    const { rankings, questionnaire } = this.round.people;
    const price = new Array<number>(LINE + 1).fill(0);
    const movers = [...from.keys()].filter((person) => unitOf[person] !== from.get(person));
    const wasIn = (person: number): number => from.get(person) ?? unitOf[person]!;
    for (const person of movers) {
      const [was, is] = [wasIn(person), unitOf[person]!];
      const moved = this.moves(person, is) - this.moves(person, was);
      const { tags, pool, beds } = housing.units[is]!;
      price[MOVED]! += moved;
      if (housing.needs[person] !== 0 || housing.pins[person]! >= 0) price[NEEDS_MOVED]! += moved;
      for (const friend of this.friendsOf(person)) {
        const change = Number(was !== NOWHERE && wasIn(friend) === was) - Number(unitOf[friend] === is);
        // A pair of movers is met from both ends.
        price[FRIENDS_PARTED]! += movers.includes(friend) ? change : 2 * change;
      }
      // Someone goes back to the bed that is held for them, and otherwise leaves held beds alone.
      if (before.displaced?.get(person)?.held === is) price[HELD]!--;
      else if (this.heldUnits.has(is) && (this.moves(person, is) > 0 || before.displaced?.has(person)))
        price[HELD]!++;
      const rank = this.rankIn(person, is) - (was === NOWHERE ? 0 : this.rankIn(person, was));
      // Nobody is moved for the sake of a better kind, which would pass over the line.
      price[KIND]! += Math.max(0, rank);
      const home = housing.units[before.unitOf[person]!];
      if (home && before.bedOf[person]! > home.beds) price[BED_GONE]! -= moved;
      const roommates = rooms.occupants[is]!.filter((other) => other !== person);
      const named = roommates.some((other) => namedRank(rankings, person, other) !== null);
      price[NAMED]! += Number(!named);
      price[TAGS]! += countBits(tags & ~housing.needs[person]!);
      price[SHARED]! += Number(pool === ANY_POOL && roommates.every((other) => movers.includes(other)));
      price[EMPTY_BEDS]! += beds - roommates.length;
      price[LINE]! -= moved * this.lotOf(person).place;
    }
    if (!questionnaire || (limit && compareInOrder(price, limit, MISFIT) > 0)) return price;
    for (const person of movers) {
      const fits = rooms.occupants[unitOf[person]!]!.flatMap((other) =>
        other === person ? [] : pairAffinity(questionnaire, person, other),
      );
      if (fits.length > 0) price[MISFIT]! -= Math.min(...fits);
    }
    return price;
  }

  /** Their former kind is their last wish, and their own unit is as good as any. */
  private rankIn(person: number, unit: number): number {
    if (unit === this.before.unitOf[person]) return 0;
    const { kind } = this.rooms.housing.units[unit]!;
    const [lot, former] = [this.lotOf(person), this.before.kindOf[person]!];
    return rankOf(lot, kind) + Number(former !== NO_KIND && kind !== former && !lot.wishes.includes(kind));
  }
}
