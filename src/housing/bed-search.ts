import { ANY_POOL, NOWHERE } from "../allocator/types.js";
import { type Occupancy, shapesOf } from "./occupancy.js";
import { compareInOrder, rankOf } from "./order.js";
import { needsOf } from "./parties.js";
import { NO_KIND } from "./types.js";

/** What the lottery gave someone. */
export interface Lot {
  /** Their place in the line. */
  place: number;
  kind: number;
  /** The kinds that their party wished for, best first. */
  wishes: readonly number[];
}

/** The most that others may lose to free a bed: only their unit, also their kind, or also living with their group. */
export const [UNIT, KIND, GROUP] = [0, 1, 2] as const;
export type Cost = typeof UNIT | typeof KIND | typeof GROUP;

/** The most displacements in one chain. */
const MOST_LINKS = 4;
/** After this many failed searches for parties of one pool, size and needs, the rest try no longer chain than one. */
const MOST_FAILURES = 4;
/** A run's budget of steps, in multiples of `stepsASearch`. */
const MOST_SEARCHES: Steps = { trades: 200, chains: 60, overtaking: 20 };

/** The work done so far in a run. It is counted in steps, not in time, so that results repeat. */
export interface Steps {
  trades: number;
  chains: number;
  overtaking: number;
}

/** A party that looks for beds, and the kinds that it would take. */
interface Seeker {
  party: readonly number[];
  accepts(kind: number): boolean;
}

/** A unit that a party could enter, and who would have to leave it. */
interface Opening {
  unit: number;
  leaving: (readonly number[])[];
}

/**
 * Finds beds in rooms that are already made. If no free bed suits, it looks for a chain of displacements: Ann needs
 * Bo's step-free bed, so Bo moves to a free one upstairs. Emptying another pool's unit counts as one displacement.
 */
export class BedSearch {
  /** The last in line is the first to be asked to move. */
  private readonly lastFirst: number[];
  private readonly shapeOf: number[];
  private readonly failures = new Map<string, number>();
  /** Those for whom no free bed was found: in their kind, and in any. */
  private readonly stuck = [UNIT, KIND].map(() => new Set<number>());
  private readonly stepsASearch: number;

  constructor(
    private readonly rooms: Occupancy,
    private readonly lots: readonly Lot[],
    private readonly steps: Steps,
  ) {
    this.lastFirst = [...lots.keys()].sort((a, b) => lots[b]!.place - lots[a]!.place);
    this.shapeOf = shapesOf(rooms.housing);
    this.stepsASearch = 20_000 + 200 * lots.length;
  }

  /** Gives the party free beds in the best kind that has them. Unlike a chain, this ignores the budget. */
  takeFreeBeds({ party, accepts }: Seeker): boolean {
    const { rooms } = this;
    const lot = this.lots[party[0]!]!;
    this.steps.chains += rooms.open.size;
    let best: number[] | undefined;
    for (const unit of rooms.openTo(party, accepts)) {
      const { kind, tags } = rooms.housing.units[unit]!;
      const isShared = Number(rooms.poolOf(unit) === ANY_POOL);
      const key = [Number(kind !== lot.kind), rankOf(lot, kind), isShared, tags, rooms.freeIn(unit), unit];
      if (!best || compareInOrder(key, best) < 0) best = key;
    }
    if (best) rooms.move(party, best.at(-1)!);
    return best !== undefined;
  }

  /** Houses the party by the shortest chain that it finds, in `onlyKind` if given. Nobody loses a bed. */
  house(party: readonly number[], cost: Cost, onlyKind?: number): boolean {
    const { rooms } = this;
    const seeker = { party, accepts: (kind: number) => kind === (onlyKind ?? kind) };
    if (this.takeFreeBeds(seeker) || this.displaceOne(seeker, cost)) return true;
    const { housing } = rooms;
    const alike = `${housing.pools[party[0]!]} ${needsOf(housing, party)} ${party.length} ${cost} ${onlyKind}`;
    const failures = this.failures.get(alike) ?? 0;
    if (rooms.open.size === 0 || failures === MOST_FAILURES) return false;
    this.failures.set(alike, failures + 1);
    if (this.isHopeless(party)) return false;
    // A search for a better kind gets less than one for a bed at all.
    const steps = this.stepsASearch / (onlyKind === undefined ? 1 : 10);
    const chain = {
      cost,
      lastStep: Math.min(this.steps.chains + steps, MOST_SEARCHES.chains * this.stepsASearch),
      start: rooms.moves.length,
    };
    for (let links = 1; links <= MOST_LINKS; links++) {
      if (!this.extend([seeker], links, chain)) continue;
      this.failures.set(alike, failures);
      return true;
    }
    return false;
  }

  /** Tries everyone whose leaving alone would let the party in, and who can take a free bed. */
  private displaceOne({ party, accepts }: Seeker, cost: Cost): boolean {
    const { rooms, steps } = this;
    const [suiting, stuck] = [rooms.suiting(party), this.stuck[Math.min(cost, KIND)]!];
    const pool = rooms.housing.pools[party[0]!];
    for (const other of rooms.open.size > 0 ? this.lastFirst : []) {
      if (steps.trades++ >= MOST_SEARCHES.trades * this.stepsASearch) return false;
      const [unit, kind] = [rooms.unitOf[other]!, rooms.kindOf(other)];
      if (kind === NO_KIND || rooms.housing.pools[other] !== pool) continue;
      // Someone who is stuck with their group may yet find a bed alone.
      if (stuck.has(other) && (cost < GROUP || rooms.rules.groupOf(other).length === 0)) continue;
      if (!accepts(kind) || !suiting(unit)) continue;
      const leaving = rooms.partyOf(other, cost < GROUP);
      const present = rooms.occupants[unit]!;
      steps.trades += present.length;
      if (rooms.freeIn(unit) + leaving.length < party.length || leaving.some((one) => rooms.isPinned(one)))
        continue;
      if (!present.every((one) => leaving.includes(one) || rooms.mayShare(party, one))) continue;
      const kept = rooms.moves.length;
      rooms.move(leaving, NOWHERE);
      rooms.move(party, unit);
      // These steps are not taken from the budget of longer chains.
      steps.chains -= rooms.open.size;
      steps.trades += rooms.open.size;
      if (this.takeFreeBeds(this.displaced(leaving, kind, cost))) return true;
      rooms.undo(kept);
      stuck.add(other);
    }
    return false;
  }

  /**
   * Gives the party the beds of later choosers, in the first of `kinds` where it can, and leaves those without one.
   * It never unhouses more people than it houses, or someone with a need for a party with none.
   */
  overtake(party: readonly number[], kinds: readonly number[]): boolean {
    const { rooms, lots } = this;
    const { housing } = rooms;
    const own = Math.max(...party.map((member) => lots[member]!.place));
    const hasNeeds = needsOf(housing, party) !== 0;
    const stays = (other: number): boolean =>
      lots[other]!.place <= own || (!hasNeeds && housing.needs[other] !== 0);
    const suiting = rooms.suiting(party);
    let best: Opening | undefined;
    let better = kinds;
    const lastStep = MOST_SEARCHES.overtaking * this.stepsASearch;
    for (const other of this.lastFirst) {
      if (lots[other]!.place <= own || better.length === 0) break;
      const unit = rooms.unitOf[other]!;
      if (unit === NOWHERE) continue;
      const place = better.indexOf(housing.units[unit]!.kind);
      if (place < 0 || stays(other) || !suiting(unit)) continue;
      // One for one is never given up, since the verifier holds every run to it.
      const isOneForOne = (): boolean =>
        party.length === 1 &&
        rooms.occupants[unit]!.every((one) => one === other || rooms.mayShare(party, one));
      if (this.steps.overtaking >= lastStep && !isOneForOne()) continue;
      this.steps.overtaking += rooms.occupants[unit]!.length;
      const opening = this.openingAt(party, other, true, stays);
      if (!opening || opening.leaving.flat().length > party.length) continue;
      best = opening;
      better = better.slice(0, place);
    }
    if (!best) return false;
    rooms.move(best.leaving.flat(), NOWHERE);
    rooms.move(party, best.unit);
    return true;
  }

  /** No chain helps if every bed that meets the need is held by someone who has it too, or the pool can get no bed. */
  private isHopeless(party: readonly number[]): boolean {
    const { rooms } = this;
    const { units, pools, needs } = rooms.housing;
    const meets = (mask: number): boolean => (needs[party[0]!]! & ~mask) === 0;
    const isNeedShort = units.every(
      ({ tags }, unit) =>
        !meets(tags) ||
        (rooms.freeIn(unit) === 0 && rooms.occupants[unit]!.every((other) => meets(needs[other]!))),
    );
    const sharesNone = units.every(({ pool }) => pool !== ANY_POOL);
    return isNeedShort || (sharesNone && !rooms.poolsWithBeds()(pools[party[0]!]!));
  }

  /** Houses all the seekers with at most `links` more displacements, or else leaves the rooms as they were. */
  private extend(
    seekers: readonly Seeker[],
    links: number,
    chain: { cost: Cost; lastStep: number; start: number },
  ): boolean {
    const { rooms } = this;
    const before = rooms.moves.length;
    const [next, ...rest] = seekers.filter((seeker) => !this.takeFreeBeds(seeker));
    if (!next) return true;
    const settled = rooms.moves.length;
    if (links > 0 && this.steps.chains < chain.lastStep) {
      const moved = new Set(rooms.moves.slice(chain.start).map(({ person }) => person));
      for (const { unit, leaving } of this.openings(next, links, chain.cost, moved)) {
        if (this.steps.chains >= chain.lastStep) break;
        const { kind } = rooms.housing.units[unit]!;
        rooms.move(leaving.flat(), NOWHERE);
        rooms.move(next.party, unit);
        const displaced = leaving.map((party) => this.displaced(party, kind, chain.cost));
        if (this.extend([...rest, ...displaced], links - 1, chain)) return true;
        rooms.undo(settled);
      }
    }
    rooms.undo(before);
    return false;
  }

  private displaced(party: readonly number[], from: number, cost: Cost): Seeker {
    return { party, accepts: (kind) => cost > UNIT || kind === from };
  }

  /** Units that the party could enter, latest choosers' first. Of units that are alike, only a few are tried. */
  private *openings(
    { party, accepts }: Seeker,
    links: number,
    cost: Cost,
    moved: ReadonlySet<number>,
  ): Generator<Opening> {
    const { rooms, lots } = this;
    const { pools, needs } = rooms.housing;
    const suiting = rooms.suiting(party);
    const hasBeds = rooms.poolsWithBeds();
    const mostAlike = 1 + Math.ceil(400 / lots.length);
    const tried = new Map<number, number>();
    const wholeUnits = new Set<number>();
    for (const other of this.lastFirst) {
      this.steps.chains++;
      const [unit, kind, pool] = [rooms.unitOf[other]!, rooms.kindOf(other), pools[other]!];
      if (kind === NO_KIND || !suiting(unit)) continue;
      const isOwn = pool === pools[party[0]!];
      // A pool with no free bed would need a third pool's, and that takes more links than are left.
      if (!isOwn && ((links < 3 && !hasBeds(pool)) || wholeUnits.has(unit))) continue;
      const likeness =
        ((this.shapeOf[unit]! * 1024 + pool) * 64 + rooms.freeIn(unit)) * 2 + Math.sign(needs[other]!);
      if (tried.get(likeness) === mostAlike || !accepts(kind)) continue;
      if (!isOwn) wholeUnits.add(unit);
      this.steps.chains += rooms.occupants[unit]!.length;
      const opening = this.openingAt(party, other, cost < GROUP, (person) => moved.has(person));
      if (!opening) continue;
      tried.set(likeness, (tried.get(likeness) ?? 0) + 1);
      yield opening;
    }
  }

  /** Who must leave `other`'s unit: `other`, anyone who may not share with the party, then late choosers until it fits. */
  private openingAt(
    party: readonly number[],
    other: number,
    groups: boolean,
    stays: (person: number) => boolean,
  ): Opening | undefined {
    const { rooms, lots } = this;
    const unit = rooms.unitOf[other]!;
    const present = rooms.occupants[unit]!.toSorted((a, b) => lots[b]!.place - lots[a]!.place || a - b);
    const leaving: (readonly number[])[] = [];
    const gone = new Set<number>();
    const leaves = (person: number): boolean => {
      if (gone.has(person)) return true;
      const members = rooms.partyOf(person, groups);
      if (members.some((member) => rooms.isPinned(member) || stays(member))) return false;
      leaving.push(members);
      for (const member of members) gone.add(member);
      return true;
    };
    const hasRoom = (): boolean => rooms.freeIn(unit) + gone.size >= party.length;
    if (!leaves(other) || !present.every((person) => rooms.mayShare(party, person) || leaves(person)))
      return undefined;
    for (const person of present) if (!hasRoom()) leaves(person);
    return hasRoom() ? { unit, leaving } : undefined;
  }
}
