import { countBits } from "../allocator/count-bits.js";
import { ANY_POOL, NOWHERE } from "../allocator/types.js";
import { type CountLine, countLines } from "./count-lines.js";
import { dealUnits } from "./deal-units.js";
import { needsOf, type Party } from "./parties.js";
import type { Housing } from "./types.js";

/** Places that the parties yet to choose would lack, for each tier of lines. Compared in that order. */
export type Shortfall = [needs: number, beds: number, together: number];

/** A way to count a party into a kind. */
export interface Seat {
  kind: number;
  /** NOWHERE for one person with no needs, who is counted into their pool's beds of the kind, and into no one unit. */
  unit: number;
}

/** Units that are alike for the count, by `tags * 128 + free beds`. */
type Shelves = Map<number, Set<number>>;

/** A pool's units of one kind. */
interface Holding {
  shelves: Shelves;
  /** Beds that nobody is counted into. */
  spare: number;
  /** For each line, the places in those units, were nobody counted in loosely. */
  places: number[];
}

interface Tally extends CountLine {
  /** For each pool, what its parties yet to choose ask for, less the places in its own units. */
  lacking: number[];
  /** How many of the units that no pool has yet offer each number of places. */
  open: number[];
  /** Deals that were worked out since `lacking` or `open` last changed. */
  deals: Map<string, number>;
}

const placesIn = (line: CountLine, tags: number, free: number): number =>
  line.takes(tags) ? Math.floor(free / line.size) : 0;

/** The count of beds that says which kinds have room. A unit with no pool goes to the first pool counted into it. */
export class BedCount {
  readonly poolOf: Int32Array;
  private readonly free: Int32Array;
  private readonly tallies: Tally[];
  private readonly holdings = new Map<number, Holding>();
  private readonly open: Shelves[];

  constructor(
    private readonly housing: Housing,
    parties: readonly Party[],
  ) {
    const { units, pools, kindCount } = housing;
    const poolCount = (pools.at(-1) ?? 0) + 1;
    this.poolOf = Int32Array.from(units, ({ pool }) => pool);
    this.free = Int32Array.from(units, ({ beds }) => beds);
    this.open = Array.from({ length: kindCount }, () => new Map());
    this.tallies = countLines(housing, parties).map((line) => ({
      ...line,
      lacking: new Array<number>(poolCount).fill(0),
      open: new Array<number>(65).fill(0),
      deals: new Map(),
    }));
    for (const [unit, { pool, kind, beds, tags }] of units.entries()) {
      this.shelve(unit);
      if (pool === ANY_POOL) {
        for (const tally of this.tallies) tally.open[placesIn(tally, tags, beds)]!++;
        continue;
      }
      const holding = this.holding(pool, kind);
      holding.spare += beds;
      for (const [line, tally] of this.tallies.entries()) {
        holding.places[line]! += placesIn(tally, tags, beds);
        tally.lacking[pool]! -= placesIn(tally, tags, beds);
      }
    }
    for (const party of parties) this.expect(party, 1);
  }

  /** Adds a party to those yet to choose, or with -1 takes it from them. */
  expect(party: Party, sign: 1 | -1): void {
    const pool = this.housing.pools[party.members[0]!]!;
    for (const tally of this.tallies)
      setLacking(tally, pool, tally.lacking[pool]! + sign * tally.demandOf(party));
  }

  /** A pool's beds of a kind that nobody is counted into, and those that it could still claim. */
  room(pool: number, kind: number): { spare: number; open: number } {
    let open = 0;
    for (const [key, units] of this.open[kind]!) open += (key % 128) * units.size;
    return { spare: this.holding(pool, kind).spare, open };
  }

  /** One of each different way to fit the party into the kind, the thriftiest first. */
  seats({ members }: Party, kind: number): Seat[] {
    const needs = needsOf(this.housing, members);
    const holding = this.holding(this.housing.pools[members[0]!]!, kind);
    const fitting = (shelves: Shelves): number[] =>
      [...shelves]
        .map(([key, units]) => ({ tags: Math.floor(key / 128), free: key % 128, units }))
        .filter(({ tags, free }) => free >= members.length && (needs & ~tags) === 0)
        .sort((a, b) => countBits(a.tags) - countBits(b.tags) || a.free - b.free)
        .map(({ units }) => units.values().next().value!);
    const own =
      holding.spare < members.length ? [] : this.isLoose(members) ? [NOWHERE] : fitting(holding.shelves);
    return [...own, ...fitting(this.open[kind]!)].map((unit) => ({ kind, unit }));
  }

  /** As things stand. */
  shortfall(): Shortfall {
    const total: Shortfall = [0, 0, 0];
    for (const tally of this.tallies) total[tally.tier] += deal(tally, 0, tally.lacking[0]!, 0);
    return total;
  }

  /** Were a party that is yet to choose to take this seat. */
  shortfallWith(party: Party, seat: Seat): Shortfall {
    const total: Shortfall = [0, 0, 0];
    const pool = this.housing.pools[party.members[0]!]!;
    for (const [line, tally] of this.tallies.entries()) {
      const { lacking, claimed } = this.effect(party, seat, line);
      total[tally.tier] += deal(tally, pool, lacking, claimed);
    }
    return total;
  }

  take(party: Party, seat: Seat): void {
    const { members, pin } = party;
    const { unit, kind } = seat;
    const pool = this.housing.pools[members[0]!]!;
    const holding = this.holding(pool, kind);
    for (const [line, tally] of this.tallies.entries()) {
      const { lacking, claimed, places } = this.effect(party, seat, line);
      holding.places[line] = places;
      setLacking(tally, pool, lacking);
      if (claimed === 0) continue;
      tally.open[claimed]!--;
      tally.deals.clear();
    }
    holding.spare -= members.length;
    if (unit === NOWHERE) return;
    if (this.poolOf[unit] === ANY_POOL) holding.spare += this.free[unit]!;
    this.unshelve(unit);
    this.poolOf[unit] = pool;
    if (pin !== NOWHERE || !this.isLoose(members)) this.free[unit]! -= members.length;
    this.shelve(unit);
  }

  /** On one line: what the pool would then lack, the places in the unit it would claim, and those in its holding. */
  private effect(
    party: Party,
    { kind, unit }: Seat,
    line: number,
  ): { lacking: number; claimed: number; places: number } {
    const { members, pin } = party;
    const tally = this.tallies[line]!;
    const pool = this.housing.pools[members[0]!]!;
    const holding = this.holding(pool, kind);
    let { spare } = holding;
    let places = holding.places[line]!;
    const before = Math.min(places, Math.floor(spare / tally.size));
    let claimed = 0;
    if (unit !== NOWHERE) {
      const { tags } = this.housing.units[unit]!;
      const free = this.free[unit]!;
      if (this.poolOf[unit] === ANY_POOL) {
        claimed = placesIn(tally, tags, free);
        places += claimed;
        spare += free;
      }
      if (pin !== NOWHERE || !this.isLoose(members)) {
        places += placesIn(tally, tags, free - members.length) - placesIn(tally, tags, free);
      }
    }
    const after = Math.min(places, Math.floor((spare - members.length) / tally.size));
    return { lacking: tally.lacking[pool]! - tally.demandOf(party) + before - after, claimed, places };
  }

  private isLoose(members: readonly number[]): boolean {
    return members.length === 1 && this.housing.needs[members[0]!] === 0;
  }

  private holding(pool: number, kind: number): Holding {
    const key = pool * this.housing.kindCount + kind;
    if (!this.holdings.has(key)) {
      this.holdings.set(key, { shelves: new Map(), spare: 0, places: this.tallies.map(() => 0) });
    }
    return this.holdings.get(key)!;
  }

  private placeOf(unit: number): { shelves: Shelves; key: number } {
    const { kind, tags } = this.housing.units[unit]!;
    const pool = this.poolOf[unit]!;
    const shelves = pool === ANY_POOL ? this.open[kind]! : this.holding(pool, kind).shelves;
    return { shelves, key: tags * 128 + this.free[unit]! };
  }

  private shelve(unit: number): void {
    const { shelves, key } = this.placeOf(unit);
    shelves.set(key, (shelves.get(key) ?? new Set<number>()).add(unit));
  }

  private unshelve(unit: number): void {
    const { shelves, key } = this.placeOf(unit);
    shelves.get(key)!.delete(unit);
    if (shelves.get(key)!.size === 0) shelves.delete(key);
  }
}

function setLacking(tally: Tally, pool: number, lacking: number): void {
  if (Math.max(0, lacking) !== Math.max(0, tally.lacking[pool]!)) tally.deals.clear();
  tally.lacking[pool] = lacking;
}

/** A line's shortfall, were one pool to lack `lacking` and an open unit of `claimed` places to be gone. */
function deal(tally: Tally, pool: number, lacking: number, claimed: number): number {
  const same = Math.max(0, lacking) === Math.max(0, tally.lacking[pool]!);
  const key = same ? `${claimed}` : `${claimed} ${pool} ${lacking}`;
  if (!tally.deals.has(key)) {
    tally.deals.set(
      key,
      dealUnits(tally.lacking.with(pool, lacking), tally.open.with(claimed, tally.open[claimed]! - 1)),
    );
  }
  return tally.deals.get(key)!;
}
