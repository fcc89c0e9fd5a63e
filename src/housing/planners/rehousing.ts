import { ANY_POOL, NOWHERE } from "../../allocator/types.js";
import { type Occupancy, shapesOf } from "../occupancy.js";
import { compareInOrder } from "../order.js";
import { needsOf } from "../parties.js";
import type { Prices } from "./prices.js";

type Party = readonly number[];

/** Steps, so that results repeat: for a search's free beds and single trades, for its longer chains, and for a rematch. */
const STEPS = { near: 4_000_000, far: 200_000, all: 30_000_000 };
const STEPS_A_PRICE = 8;

/** What is known of everyone during a rematch. */
export interface Residents {
  /** The unit that they had, or NOWHERE. */
  homeOf: Int32Array;
  /** The unit that a pin holds them to, or NOWHERE. */
  boundTo: Int32Array;
  prices: Prices;
}

interface Search {
  /** Where each person whom the search has touched was at its start. */
  from: Map<number, number>;
  /** Nobody is moved twice. */
  placed: Set<number>;
  mayLeave(person: number): boolean;
  /** The units in which someone may have to leave. */
  units(): readonly number[];
  /** Whether to look at arrangements that move as many residents as the best so far. */
  ties: boolean;
  /** Whether the shortest chain will do, since none moves a resident. */
  takesFirst?: boolean;
  best?: { price: number[]; places: [person: number, unit: number][] };
  lastStep: number;
  /** Whether a longer chain could have led somewhere. */
  wasCut: boolean;
}

/**
 * Finds the cheapest way to house some people in rooms that others live in, by branch and bound: a party takes a unit,
 * and whoever must then leave it looks for one in turn. Chains get longer until none could be cheaper, so the answer is
 * the best there is unless the steps run out. Nobody loses a bed.
 */
export class Rehousing {
  private steps = 0;
  private readonly allUnits: number[];
  private readonly sharesUnits: boolean;
  /** Of empty units that are alike and nobody's home, one stands for all. */
  private readonly shapeOf: number[];
  /** The unit that each has just had to leave, and so cannot take. */
  private readonly leftFrom = new Map<number, number>();

  constructor(
    readonly rooms: Occupancy,
    private readonly residents: Residents,
  ) {
    this.allUnits = [...rooms.housing.units.keys()];
    this.sharesUnits = rooms.housing.units.some(({ pool }) => pool === ANY_POOL);
    this.shapeOf = shapesOf(rooms.housing);
    for (const home of residents.homeOf) if (home !== NOWHERE) this.shapeOf[home] = -1 - home;
  }

  /** Gives the party one unit, if that can be done. `movable` are the only people who may make room, if given. */
  house(party: Party, movable?: ReadonlySet<number>): boolean {
    if (!this.hasBedsFor(party)) return false;
    const { unitOf } = this.rooms;
    let known = movable ? undefined : this.allUnits;
    // Most searches end at a free bed, and never ask.
    const units = (): number[] => {
      known ??= [...new Set(Array.from(movable!, (person) => unitOf[person]!))];
      return known;
    };
    const search = this.begin([party], units, true);
    // Once there is an answer, shuffling those who move anyway could only trade one's wishes for another's.
    search.mayLeave = (person) =>
      (movable?.has(person) ?? true) && (!search.best || unitOf[person] === this.residents.homeOf[person]);
    search.takesFirst = !!movable;
    return this.deepen([party], search);
  }

  /** Houses these parties anew, all at once, if that is cheaper than where they are. */
  improve(parties: readonly Party[]): void {
    for (const ties of [false, true]) {
      const search = this.begin(parties, () => this.allUnits, ties);
      search.best = { price: this.residents.prices.of(search.from), places: [] };
      this.deepen(parties, search);
    }
  }

  private begin(parties: readonly Party[], units: Search["units"], ties: boolean): Search {
    const from = new Map(parties.flat().map((person) => [person, this.rooms.unitOf[person]!]));
    return { from, placed: new Set(), mayLeave: () => true, units, ties, lastStep: 0, wasCut: true };
  }

  private deepen(parties: readonly Party[], search: Search): boolean {
    const { rooms } = this;
    const [people, kept, firstStep] = [parties.flat(), rooms.moves.length, this.steps];
    let moved = 0;
    for (const person of people) moved += this.leastCost(person) - this.cost(person, rooms.unitOf[person]!);
    rooms.move(people, NOWHERE);
    for (let links = 0; search.wasCut && !(search.takesFirst && search.best); links++) {
      const isFirstLook = !search.best && links <= 1;
      if (links === 2) search.lastStep = this.steps + STEPS.far;
      if (links < 2) search.lastStep = isFirstLook ? firstStep + STEPS.near : this.steps + STEPS.far;
      // Looking for a free bed is never given up.
      if (isFirstLook && links === 0) search.lastStep = Number.POSITIVE_INFINITY;
      else if (this.steps >= Math.min(search.lastStep, STEPS.all)) break;
      search.wasCut = false;
      this.place(parties, links, moved, search);
    }
    rooms.undo(kept);
    const places = search.best?.places ?? [];
    for (const [person] of places) rooms.move([person], NOWHERE);
    for (const [person, unit] of places) rooms.move([person], unit);
    return search.best !== undefined;
  }

  /** `moved` is the fewest residents whom any way on from here moves, beyond those who had moved at the start. */
  private place([party, ...rest]: readonly Party[], links: number, moved: number, search: Search): void {
    const { rooms } = this;
    if (!party) {
      this.consider(search);
      return;
    }
    const suits = rooms.suiting(party);
    const least = party.reduce((sum, person) => sum + this.leastCost(person), 0);
    if (links === 0 && !this.isTooDear(moved, search)) search.wasCut = true;
    for (const unit of this.unitsFor(party, links, search)) {
      if (this.steps++ >= search.lastStep) return;
      if (!suits(unit)) continue;
      let here = moved - least;
      for (const person of party) here += this.cost(person, unit);
      if (this.isTooDear(here, search)) continue;
      for (const leaving of this.waysIn(party, unit, links, search)) {
        const gone = leaving.flat();
        let total = here;
        for (const person of gone) total += this.leastCost(person, unit) - this.cost(person, unit);
        if (!this.isTooDear(total, search)) {
          const kept = rooms.moves.length;
          rooms.move(gone, NOWHERE);
          rooms.move(party, unit);
          for (const person of party) search.placed.add(person);
          for (const person of gone)
            for (const noted of [this.leftFrom, search.from]) noted.set(person, unit);
          this.place([...leaving, ...rest], links - leaving.length, total, search);
          for (const person of gone) for (const noted of [this.leftFrom, search.from]) noted.delete(person);
          for (const person of party) search.placed.delete(person);
          rooms.undo(kept);
        }
        this.steps += STEPS_A_PRICE;
      }
    }
  }

  /** Home comes first, since it soon gives a good bound. */
  private unitsFor(party: Party, links: number, { units }: Search): readonly number[] {
    const { homeOf, boundTo } = this.residents;
    const bound = party.map((person) => boundTo[person]!).filter((unit) => unit !== NOWHERE);
    const left = this.leftFrom.get(party[0]!);
    if (bound.length > 0) return bound.every((unit) => unit === bound[0]) ? [bound[0]!] : [];
    const homes = party.map((person) => homeOf[person]!).filter((unit) => unit !== NOWHERE);
    const { open, occupants } = this.rooms;
    const found = [...new Set(homes)];
    const emptyShapes = new Set<number>();
    for (const unit of open) {
      const isEmpty = occupants[unit]!.length === 0;
      if (homes.includes(unit) || (isEmpty && emptyShapes.has(this.shapeOf[unit]!))) continue;
      if (isEmpty) emptyShapes.add(this.shapeOf[unit]!);
      found.push(unit);
    }
    for (const unit of links === 0 ? [] : units())
      if (!open.has(unit) && !homes.includes(unit)) found.push(unit);
    this.steps += found.length >> 3;
    return found.filter((unit) => unit !== left);
  }

  /** Each least set of parties, `links` at most, whose leaving lets this one in. */
  private waysIn(party: Party, unit: number, links: number, search: Search): Party[][] {
    const { rooms } = this;
    const present = rooms.occupants[unit]!;
    const mayLeave = (members: Party): boolean =>
      members.every(
        (one) => this.residents.boundTo[one] === NOWHERE && !search.placed.has(one) && search.mayLeave(one),
      );
    const clashes = (other: number): boolean => party.some((person) => this.clash(person, other, unit));
    this.steps += present.length;
    if (links === 0) return rooms.freeIn(unit) >= party.length && !present.some(clashes) ? [[]] : [];

    const parties = present
      .map((person) => rooms.partyOf(person, false))
      .filter((members) => members[0] === Math.min(...members));
    const forced = parties.filter((members) => members.some(clashes));
    if (!forced.every(mayLeave)) return [];
    const others = parties.filter((members) => !forced.includes(members) && mayLeave(members));
    const ways: Party[][] = [];
    const choose = (leaving: Party[], lacking: number, first: number): void => {
      if (leaving.length > links) search.wasCut = true;
      else if (lacking <= 0) ways.push(leaving);
      else {
        for (let at = first; at < others.length && this.steps++ < search.lastStep; at++)
          choose([...leaving, others[at]!], lacking - others[at]!.length, at + 1);
      }
    };
    choose(forced, party.length - rooms.freeIn(unit) - forced.flat().length, 0);
    return ways;
  }

  /** A deal-breaker parts nobody who shares the unit already, or whom pins put there. */
  private clash(a: number, b: number, unit: number): boolean {
    const parting = this.rooms.rules.between(a, b);
    if (parting !== "DEAL_BREAKER") return parting !== undefined;
    const { homeOf, boundTo } = this.residents;
    return ![homeOf, boundTo].some((unitOf) => unitOf[a] === unit && unitOf[b] === unit);
  }

  private consider(search: Search): void {
    const { prices } = this.residents;
    const price = prices.of(search.from, search.best?.price);
    if (search.best && compareInOrder(price, search.best.price) >= 0) return;
    search.best = { price, places: [...search.from.keys()].map((one) => [one, this.rooms.unitOf[one]!]) };
  }

  private isTooDear(moved: number, { best, ties }: Search): boolean {
    return best !== undefined && moved >= best.price[0]! + Number(ties);
  }

  private cost(person: number, unit: number): number {
    return this.residents.prices.moves(person, unit);
  }

  /** 0 for someone who might still end at home. */
  private leastCost(person: number, left = this.leftFrom.get(person)): number {
    const home = this.residents.homeOf[person]!;
    const bound = this.residents.boundTo[person]!;
    const mayStay =
      home !== NOWHERE &&
      home !== left &&
      [NOWHERE, home].includes(bound) &&
      this.rooms.suiting([person])(home);
    return mayStay ? 0 : this.cost(person, NOWHERE);
  }

  /** A count that spares most searches that would fail: of free beds, and of the beds that meet each need. */
  private hasBedsFor(party: Party): boolean {
    const { rooms } = this;
    const { units, pools, needs } = rooms.housing;
    const coming = party.filter((person) => rooms.unitOf[person] === NOWHERE);
    if (coming.length === 0) return true;
    let free = 0;
    for (const unit of rooms.open)
      if (this.sharesUnits || units[unit]!.pool === pools[party[0]!]) free += rooms.freeIn(unit);
    if (free < coming.length) return false;
    const mask = needsOf(rooms.housing, coming.slice(0, 1));
    if (mask === 0) return true;
    const lacksNeed = (person: number): boolean => (mask & ~needs[person]!) !== 0;
    return units.some(
      ({ tags }, unit) =>
        (mask & ~tags) === 0 &&
        (rooms.freeIn(unit) > 0 ||
          rooms.occupants[unit]!.some((one) => lacksNeed(one) || party.includes(one))),
    );
  }
}
