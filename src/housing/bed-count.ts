import { countBits } from "../allocator/count-bits.js";
import { ANY_POOL, NOWHERE } from "../allocator/types.js";
import { dealUnits } from "./deal-units.js";
import { isFirm, needsOf, type Party } from "./parties.js";
import type { Housing } from "./types.js";

/** The places that parties yet to choose would lack: for needs, for a bed at all, for staying together. */
export type Shortfall = [needs: number, beds: number, together: number];
/** Indexes into a Shortfall. An earlier tier outweighs all later ones. */
const [NEEDS, BEDS, TOGETHER] = [0, 1, 2] as const;

/** Where the count puts a party. It only reserves beds: the rooms are made after the lottery. */
export interface Seat {
  kind: number;
  /** NOWHERE for one person with no needs who takes any bed that their pool already has in the kind. */
  unit: number;
}

/** Something to keep places for, such as "a step-free bed" or "three beds in one unit". */
interface Requirement {
  tier: typeof NEEDS | typeof BEDS | typeof TOGETHER;
  /** Beds to a place. With 3, a unit that has 7 free beds offers 2 places. */
  size: number;
  isMetBy(tags: number): boolean;
  demandOf(party: Party): number;
}

/** A requirement with its demand and supply so far. */
interface Balance extends Requirement {
  /** For each pool, the places that its parties yet to choose ask for, less those in its own units. */
  lacking: number[];
  /** `unclaimed[n]` units have no pool yet and offer n places. */
  unclaimed: number[];
  /** Results of `dealUnits`, kept until either list changes. */
  deals: Map<string, number>;
}

/** Units with the same tags and as many free beds are interchangeable. The key is `tags * 128 + free beds`. */
type AlikeUnits = Map<number, Set<number>>;

/** One pool's units of one kind. */
interface Stock {
  units: AlikeUnits;
  /** Beds that nobody has reserved. */
  spare: number;
  /** For each requirement. It ignores those who take any bed, so `spare` caps it. */
  places: number[];
}

type Effect = { lacking: number; claimed: number; places: number };

const placesIn = ({ isMetBy, size }: Requirement, tags: number, free: number): number =>
  isMetBy(tags) ? Math.floor(free / size) : 0;

/**
 * Tells the lottery what a choice would cost those who choose later: taking the last step-free bed leaves a later
 * student who needs it one place short. A unit with no pool goes, whole, to the first pool that reserves a bed in it.
 */
export class BedCount {
  readonly poolOf: Int32Array;
  private readonly free: Int32Array;
  private readonly balances: Balance[];
  private readonly stocks = new Map<number, Stock>();
  private readonly unclaimed: AlikeUnits[];

  constructor(
    private readonly housing: Housing,
    parties: readonly Party[],
  ) {
    const { units, pools, kindCount } = housing;
    const poolCount = (pools.at(-1) ?? 0) + 1;
    this.poolOf = Int32Array.from(units, ({ pool }) => pool);
    this.free = Int32Array.from(units, ({ beds }) => beds);
    this.unclaimed = Array.from({ length: kindCount }, () => new Map());
    this.balances = listRequirements(housing, parties).map((requirement) => ({
      ...requirement,
      lacking: new Array<number>(poolCount).fill(0),
      unclaimed: new Array<number>(65).fill(0),
      deals: new Map(),
    }));
    for (const [unit, { pool, kind, beds, tags }] of units.entries()) {
      this.list(unit);
      if (pool === ANY_POOL) {
        for (const balance of this.balances) balance.unclaimed[placesIn(balance, tags, beds)]!++;
        continue;
      }
      const stock = this.stock(pool, kind);
      stock.spare += beds;
      for (const [at, balance] of this.balances.entries()) {
        stock.places[at]! += placesIn(balance, tags, beds);
        balance.lacking[pool]! -= placesIn(balance, tags, beds);
      }
    }
    for (const party of parties) this.expect(party, 1);
  }

  /** Adds a party's demand to that of those yet to choose, or with -1 removes it. */
  expect(party: Party, sign: 1 | -1): void {
    const pool = this.housing.pools[party.members[0]!]!;
    for (const balance of this.balances)
      setLacking(balance, pool, balance.lacking[pool]! + sign * balance.demandOf(party));
  }

  /** Unreserved beds of a kind: `spare` in the pool's own units, and `open` in units with no pool yet. */
  room(pool: number, kind: number): { spare: number; open: number } {
    let open = 0;
    for (const [key, units] of this.unclaimed[kind]!) open += (key % 128) * units.size;
    return { spare: this.stock(pool, kind).spare, open };
  }

  /** The party's options in a kind: its pool's units before unclaimed ones, then fewest tags, then tightest fit. */
  seats({ members }: Party, kind: number): Seat[] {
    const needs = needsOf(this.housing, members);
    const stock = this.stock(this.housing.pools[members[0]!]!, kind);
    const fitting = (alike: AlikeUnits): number[] =>
      [...alike]
        .map(([key, units]) => ({ tags: Math.floor(key / 128), free: key % 128, units }))
        .filter(({ tags, free }) => free >= members.length && (needs & ~tags) === 0)
        .sort((a, b) => countBits(a.tags) - countBits(b.tags) || a.free - b.free)
        .map(({ units }) => units.values().next().value!);
    const own =
      stock.spare < members.length ? [] : this.takesAnyBed(members) ? [NOWHERE] : fitting(stock.units);
    return [...own, ...fitting(this.unclaimed[kind]!)].map((unit) => ({ kind, unit }));
  }

  /** Whether any unit could take the party, as things stand. */
  hasSeatFor(party: Party): boolean {
    return this.unclaimed.some((_, kind) => this.seats(party, kind).length > 0);
  }

  /** What the parties yet to choose lack now. */
  shortfall(): Shortfall {
    const total: Shortfall = [0, 0, 0];
    for (const balance of this.balances) total[balance.tier] += deal(balance, 0, balance.lacking[0]!, 0);
    return total;
  }

  /** What the others would lack if this party took this seat. */
  shortfallWith(party: Party, seat: Seat): Shortfall {
    const total: Shortfall = [0, 0, 0];
    const pool = this.housing.pools[party.members[0]!]!;
    for (const [at, balance] of this.balances.entries()) {
      const { lacking, claimed } = this.effect(party, seat, at);
      total[balance.tier] += deal(balance, pool, lacking, claimed);
    }
    return total;
  }

  take(party: Party, seat: Seat): void {
    const { members, pin } = party;
    const { unit, kind } = seat;
    const pool = this.housing.pools[members[0]!]!;
    const stock = this.stock(pool, kind);
    for (const [at, balance] of this.balances.entries()) {
      const { lacking, claimed, places } = this.effect(party, seat, at);
      stock.places[at] = places;
      setLacking(balance, pool, lacking);
      if (claimed === 0) continue;
      balance.unclaimed[claimed]!--;
      balance.deals.clear();
    }
    stock.spare -= members.length;
    if (unit === NOWHERE) return;
    if (this.poolOf[unit] === ANY_POOL) stock.spare += this.free[unit]!;
    this.unlist(unit);
    this.poolOf[unit] = pool;
    if (pin !== NOWHERE || !this.takesAnyBed(members)) this.free[unit]! -= members.length;
    this.list(unit);
  }

  /** One requirement's figures if the party took the seat. `claimed` is the places in a unit that had no pool. */
  private effect(party: Party, { kind, unit }: Seat, at: number): Effect {
    const { members, pin } = party;
    const balance = this.balances[at]!;
    const pool = this.housing.pools[members[0]!]!;
    const stock = this.stock(pool, kind);
    let { spare } = stock;
    let places = stock.places[at]!;
    const before = Math.min(places, Math.floor(spare / balance.size));
    let claimed = 0;
    if (unit !== NOWHERE) {
      const { tags } = this.housing.units[unit]!;
      const free = this.free[unit]!;
      if (this.poolOf[unit] === ANY_POOL) {
        claimed = placesIn(balance, tags, free);
        places += claimed;
        spare += free;
      }
      if (pin !== NOWHERE || !this.takesAnyBed(members)) {
        places += placesIn(balance, tags, free - members.length) - placesIn(balance, tags, free);
      }
    }
    const after = Math.min(places, Math.floor((spare - members.length) / balance.size));
    return { lacking: balance.lacking[pool]! - balance.demandOf(party) + before - after, claimed, places };
  }

  private takesAnyBed(members: readonly number[]): boolean {
    return members.length === 1 && this.housing.needs[members[0]!] === 0;
  }

  private stock(pool: number, kind: number): Stock {
    const key = pool * this.housing.kindCount + kind;
    if (!this.stocks.has(key)) {
      this.stocks.set(key, { units: new Map(), spare: 0, places: this.balances.map(() => 0) });
    }
    return this.stocks.get(key)!;
  }

  private listingOf(unit: number): { alike: AlikeUnits; key: number } {
    const { kind, tags } = this.housing.units[unit]!;
    const pool = this.poolOf[unit]!;
    const alike = pool === ANY_POOL ? this.unclaimed[kind]! : this.stock(pool, kind).units;
    return { alike, key: tags * 128 + this.free[unit]! };
  }

  private list(unit: number): void {
    const { alike, key } = this.listingOf(unit);
    alike.set(key, (alike.get(key) ?? new Set<number>()).add(unit));
  }

  private unlist(unit: number): void {
    const { alike, key } = this.listingOf(unit);
    alike.get(key)!.delete(unit);
    if (alike.get(key)!.size === 0) alike.delete(key);
  }
}

function setLacking(balance: Balance, pool: number, lacking: number): void {
  if (Math.max(0, lacking) !== Math.max(0, balance.lacking[pool]!)) balance.deals.clear();
  balance.lacking[pool] = lacking;
}

/** The places that all pools still lack once the unclaimed units are shared out, given a seat's `effect`. */
function deal(balance: Balance, pool: number, lacking: number, claimed: number): number {
  const same = Math.max(0, lacking) === Math.max(0, balance.lacking[pool]!);
  const key = same ? `${claimed}` : `${claimed} ${pool} ${lacking}`;
  if (!balance.deals.has(key)) {
    const unclaimed = balance.unclaimed.with(claimed, balance.unclaimed[claimed]! - 1);
    balance.deals.set(key, dealUnits(balance.lacking.with(pool, lacking), unclaimed));
  }
  return balance.deals.get(key)!;
}

/** One for each set of needs, one for any need, one for a bed, and one for each size of group or locked pair. */
function listRequirements(housing: Housing, parties: readonly Party[]): Requirement[] {
  // No bed is kept for someone whose needs no unit meets.
  const tagSets = [...new Set(housing.units.map(({ tags }) => tags))];
  const canBeMet = (needs: number): boolean => needs !== 0 && tagSets.some((tags) => (needs & ~tags) === 0);
  const sets = [...new Set(housing.needs)].filter(canBeMet);
  const met = new Set(sets);
  const forNeeds = (counts: (needs: number) => boolean, isMetBy: (tags: number) => boolean): Requirement => ({
    tier: NEEDS,
    size: 1,
    isMetBy,
    demandOf: ({ members }) =>
      members.map((member) => housing.needs[member]!).filter((needs) => met.has(needs) && counts(needs))
        .length,
  });
  const all = sets.map((set) => {
    const covers = (mask: number): boolean => (set & ~mask) === 0;
    return forNeeds(covers, covers);
  });
  if (sets.length > 1) all.push(forNeeds(Boolean, (tags) => sets.some((set) => (set & ~tags) === 0)));
  all.push({ tier: BEDS, size: 1, isMetBy: () => true, demandOf: ({ members }) => members.length });
  const largest = housing.units.reduce((most, { beds }) => Math.max(most, beds), 0);
  const bedsTogether = (party: Party): number =>
    isFirm(party) && party.members.length <= largest ? party.members.length : 0;
  for (const size of new Set(parties.map(bedsTogether))) {
    // A group of 5 asks for one place of 5 beds, but also uses up two places of 2.
    const demandOf = (party: Party): number => Math.floor(bedsTogether(party) / size);
    if (size > 0) all.push({ tier: TOGETHER, size, isMetBy: () => true, demandOf });
  }
  return all;
}
