import { countBits } from "./count-bits.js";
import { Exchange } from "./exchange.js";
import { groupOf, type Model, NOBODY, needsOf } from "./model.js";
import { Plan } from "./plan.js";
import type { Random } from "./random.js";
import { ANY_POOL, NOWHERE } from "./types.js";

/** Units of one kind that a party tries before it gives up on them, when keep-apart rules are in its way. */
const MOST_TRIES = 24;

/** Units by their free beds. */
type Shelf = number[][];
/** The shelves of one pool, by the needed tags that their units have. */
type Rack = Map<number, { started: Shelf; empty: Shelf }>;

/** Puts a party from outside into a unit, if the rules allow. */
export function place(exchange: Exchange, party: Iterable<number>, unit: number): boolean {
  exchange.begin(exchange.plan.outside, unit);
  for (const person of party) exchange.add(person);
  return exchange.commitIfBetter();
}

/** The plan that a snapshot was taken of. */
export function restore(model: Model, unitOf: Int32Array): Exchange {
  const exchange = new Exchange(new Plan(model));
  for (const [person, unit] of unitOf.entries()) if (unit !== NOWHERE) place(exchange, [person], unit);
  return exchange;
}

/** A first plan that keeps the rules: pins, then best fit, the hardest parties first and otherwise by lottery. */
export function construct(model: Model, random: Random): Exchange {
  const exchange = new Exchange(new Plan(model));
  const parties: { people: number[]; hardness: number }[] = [];
  const seen = new Uint8Array(model.size);
  const isFree = (person: number): boolean =>
    model.nextInGroup[person] === person && model.pinned[person] === NOWHERE;
  for (let person = 0; person < model.size; person++) {
    if (seen[person]) continue;
    const people = groupOf(model, person);
    const mate = model.mate[person]!;
    const isGroup = people.length > 1;
    if (mate !== NOBODY && isFree(person) && isFree(mate)) people.push(mate);
    for (const member of people) seen[member] = 1;
    const hardness = 256 * countBits(needsOf(model, people)) + 2 * people.length + Number(isGroup);
    if (model.pinned[person] === NOWHERE) parties.push({ people, hardness });
    else place(exchange, people, model.pinned[person]!);
  }
  const shelves = new Shelves(exchange, random);
  for (const { people } of random.shuffle(parties).sort((a, b) => b.hardness - a.hardness)) {
    if (shelves.house(people) || people.length === 1 || !isFree(people[0]!)) continue;
    for (const person of people) shelves.house([person]);
  }
  return exchange;
}

class Shelves {
  private readonly racks = new Map<number, Rack>();
  /** How many of each pool are still outside. */
  private readonly waiting = new Map<number, number>();
  private readonly needed: number;
  private readonly largest: number;

  constructor(
    private readonly exchange: Exchange,
    private readonly random: Random,
  ) {
    const { model, plan } = exchange;
    this.needed = model.needs.reduce((all, needs) => all | needs, 0);
    this.largest = model.beds.reduce((most, beds) => Math.max(most, beds), 0);
    for (const person of plan.membersOf(plan.outside)) this.wait(model.pools[person]!, 1);
    for (let unit = model.beds.length - 1; unit >= 0; unit--) this.shelve(unit);
  }

  house(party: number[]): boolean {
    const pool = this.exchange.model.pools[party[0]!]!;
    const { length } = party;
    const take = (owner: number, state: "started" | "empty", free: number): boolean =>
      this.take(party, owner, state, free);
    if (take(pool, "started", length)) return true;
    if (length > 1 && (take(pool, "empty", length) || take(ANY_POOL, "empty", length))) return true;
    for (let free = length + 1; free <= this.largest; free++) if (take(pool, "started", free)) return true;
    // Open the largest unit that the pool can fill, or else the one that wastes the fewest beds.
    const fillable = Math.min(this.waiting.get(pool)!, this.largest);
    for (const owner of [pool, ANY_POOL]) {
      for (let free = fillable; free >= length; free--) if (take(owner, "empty", free)) return true;
      for (let free = fillable + 1; free <= this.largest; free++) if (take(owner, "empty", free)) return true;
    }
    return false;
  }

  private take(party: number[], owner: number, state: "started" | "empty", free: number): boolean {
    const { model } = this.exchange;
    const needs = needsOf(model, party);
    for (const [tags, shelves] of this.racks.get(owner) ?? []) {
      const units = shelves[state][free];
      if (!units || (needs & ~tags) !== 0) continue;
      for (let tried = 0; tried < Math.min(units.length, MOST_TRIES); tried++) {
        const at =
          units.length > MOST_TRIES && tried > 0 ? this.random.below(units.length) : units.length - 1 - tried;
        const unit = units[at]!;
        if (!place(this.exchange, party, unit)) continue;
        units[at] = units.at(-1)!;
        units.pop();
        this.shelve(unit);
        this.wait(model.pools[party[0]!]!, -party.length);
        return true;
      }
    }
    return false;
  }

  private shelve(unit: number): void {
    const { model, plan } = this.exchange;
    const free = plan.freeBeds(unit);
    if (free === 0) return;
    const isStarted = plan.count[unit]! > 0;
    const owner = isStarted ? model.pools[plan.members[plan.start[unit]!]!]! : model.unitPools[unit]!;
    const tags = model.tags[unit]! & this.needed;
    const rack = this.racks.get(owner) ?? new Map();
    const shelves = rack.get(tags) ?? { started: [], empty: [] };
    this.racks.set(owner, rack.set(tags, shelves));
    const shelf = isStarted ? shelves.started : shelves.empty;
    shelf[free] ??= [];
    shelf[free].push(unit);
  }

  private wait(pool: number, more: number): void {
    this.waiting.set(pool, (this.waiting.get(pool) ?? 0) + more);
  }
}
