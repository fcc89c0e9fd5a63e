import { NOWHERE } from "../../allocator/types.js";
import { checkFullness, requireNoProblems } from "../check-round.js";
import { withoutHeldBeds } from "../held-beds.js";
import { standingOf } from "../line.js";
import { Occupancy } from "../occupancy.js";
import { compareInOrder, drawTickets, wishesOf } from "../order.js";
import { type Party, PartyMaker } from "../parties.js";
import { numberBeds } from "../parts.js";
import { canJoin } from "../rules.js";
import { type FrozenRound, type Move, NO_KIND, type Work } from "../types.js";
import { applyMoves } from "./by-hand.js";
import { explainLeavers, type Former, findLeavers, type Why } from "./leaving.js";
import { matchMovers } from "./match-movers.js";
import { findMerges } from "./merges.js";
import { Prices } from "./prices.js";
import { Rehousing } from "./rehousing.js";

export interface RefillOptions {
  merges?: boolean;
  /** Those who wait get no bed, unless a pin or a lock gives them one. */
  leavesEmpty?: boolean;
}

interface Attempt extends RefillOptions {
  /** Those who may have a bed even where the others are left empty. */
  only: ReadonlySet<number> | undefined;
  pinsLast?: boolean;
}

/** Up to this many movers are also housed all at once, which can save a move that housing them in turn cannot. */
const MOST_AT_ONCE = 12;

/** A rematch of an inventory. It mends what stands against residents' places, and then gives free beds to the line. */
export function planRefill(work: Work, before: Former, options: RefillOptions = {}): Move[] {
  const provisional = new Set(before.provisional);
  const countLost = (moves: Move[]): number =>
    applyMoves(before, moves).unitOf.filter(
      (unit, person) =>
        unit === NOWHERE &&
        !provisional.has(person) &&
        (before.bedOf[person]! > 0 || before.displaced?.has(person)),
    ).length;
  const plan = (from: Former, only?: ReadonlySet<number>): Move[] => {
    const moves = new Refill(work, from).plan({ ...options, only });
    if (countLost(moves) === 0 || !moves.some(({ cause }) => cause === "PIN")) return moves;
    // A pin may have taken the one bed that a resident could have.
    const other = new Refill(work, from).plan({ ...options, only, pinsLast: true });
    return countLost(other) < countLost(moves) ? other : moves;
  };
  const first = plan(before);
  if (provisional.size === 0 || countLost(first) === 0) return first;
  // Those who have not been told of their bed are no residents yet, and give it up to one who is.
  const without = (values: Int32Array, none: number): Int32Array =>
    values.map((value, person) => (provisional.has(person) ? none : value));
  const { kindOf, unitOf, bedOf } = before;
  const waiting = {
    kindOf: without(kindOf, NO_KIND),
    unitOf: without(unitOf, NOWHERE),
    bedOf: without(bedOf, 0),
  };
  const second = plan({ ...before, ...waiting }, provisional);
  if (countLost(second) >= countLost(first)) return first;
  for (const { person } of second) provisional.delete(person);
  const back = { kind: NO_KIND, unit: NOWHERE, bed: 0, cause: "REMATCH" } as const;
  return [...second, ...Array.from(provisional, (person) => ({ person, ...back }))];
}

class Refill {
  private readonly unitOf: Int32Array;
  private readonly boundTo: Int32Array;
  private readonly maker: PartyMaker;
  /** Everyone's parties, in the order of the line. */
  private readonly line: Party[];
  private readonly lots: { wishes: readonly number[]; place: number }[] = [];
  /** The causes that no conflict at home shows. */
  private readonly given = new Map<number, Why>();
  /** Those who had no bed, and have one by the line. */
  private readonly newcomers = new Set<number>();
  private hasFilled = false;
  private readonly rooms: Occupancy;
  private readonly prices: Prices;
  private readonly search: Rehousing;
  private readonly leavers: Map<number, Why>;

  constructor(
    private readonly work: Work,
    private readonly before: Former,
  ) {
    const { round, settings } = work;
    const { housing } = round;
    this.maker = new PartyMaker(round);
    this.line = this.inLine(this.maker.form().parties);
    const tickets = drawTickets(housing, settings.seed);
    let place = 0;
    for (const { members } of this.line) {
      const wishes = wishesOf(housing, tickets, members);
      for (const { members: one } of this.inLine(members.map((member) => ({ members: [member] }))))
        this.lots[one[0]!] = { wishes, place: place++ };
    }
    this.unitOf = before.unitOf.slice();
    this.boundTo = new Int32Array(this.unitOf.length).fill(NOWHERE);
    ({ rooms: this.rooms, prices: this.prices, search: this.search } = this.open(round));
    this.leavers = findLeavers(this.rooms.rules, before, this.claimToStay);
    this.rooms.move([...this.leavers.keys()], NOWHERE);
    for (const [person, unit] of housing.pins.entries())
      if (unit >= 0 && this.unitOf[person] === unit) this.boundTo[person] = unit;
  }

  plan({ merges, leavesEmpty, only, pinsLast = false }: Attempt): Move[] {
    const { work, unitOf } = this;
    work.report("Finding beds for those who must move");
    this.mend(pinsLast);
    this.undoNeedless();
    const mayHaveBed = (person: number): boolean => !leavesEmpty || !!only?.has(person);
    let rooms = this.fill(mayHaveBed);
    if (matchMovers({ ...work, round: this.openRound() }, rooms, this.freeToMatch()))
      rooms = this.fill(mayHaveBed);
    const found = merges ? findMerges(this.openRound(), unitOf) : [];
    for (const { members, to } of found) {
      for (const member of members) {
        if (unitOf[member] === this.before.unitOf[member]) this.given.set(member, { cause: "MERGE" });
      }
      rooms.move(members, to);
    }
    // A unit that a merge has emptied can take someone whom its pool or its occupants kept out.
    if (found.length > 0) this.fill(mayHaveBed);
    if (!leavesEmpty) requireNoProblems(checkFullness(this.openRound(), unitOf));
    return this.listMoves();
  }

  /** Pins, then those who must move, and then a second look at how many that moved. */
  private mend(pinsLast: boolean): void {
    const { rooms, search, unitOf, before } = this;
    const housedFirst = pinsLast ? this.houseResidents(search) : 0;
    const pinned = this.followPins(search, (person) =>
      this.withLocked([person]).some((one) => this.isResident(one)),
    );
    const housed = this.houseResidents(search);
    const movers = (): number[] =>
      [...new Set(rooms.moves.map(({ person }) => person))].filter(
        (person) => unitOf[person] !== NOWHERE && unitOf[person] !== before.unitOf[person],
      );
    if (housedFirst + pinned + housed < 2) return;
    const moving = new Set(movers());
    for (const person of moving) {
      const friends = this.prices.friendsOf(person).filter((other) => moving.has(other));
      const party = this.withLocked([person, ...friends]);
      if (
        person === Math.min(...party) &&
        this.mayShare(party) &&
        party.some((one) => unitOf[one] !== unitOf[person])
      )
        search.improve([party]);
    }
    if (movers().length <= MOST_AT_ONCE) search.improve(this.partiesOf(movers()));
    else {
      const mayReturn = movers().filter((person) => before.unitOf[person] !== NOWHERE);
      for (const party of this.partiesOf(mayReturn)) {
        const home = before.unitOf[party[0]!]!;
        const isFree = party.every((one) => before.unitOf[one] === home && this.boundTo[one] === NOWHERE);
        if (isFree && canJoin(rooms.rules, party, home, rooms.occupants[home]!)) rooms.move(party, home);
      }
    }
  }

  /** Sends home whoever moved for a conflict that ended with someone else's having no bed. */
  private undoNeedless(): void {
    const { rooms, before, unitOf } = this;
    const whys = this.explain();
    const needless = [...unitOf.keys()].filter(
      (person) => before.bedOf[person]! > 0 && unitOf[person] !== before.unitOf[person] && !whys.has(person),
    );
    rooms.move(needless, NOWHERE);
    for (const person of needless) rooms.move([person], before.unitOf[person]!);
  }

  /** A pin takes a locked partner along, and the group's members in the same unit if there are free beds for all. */
  private followPins(search: Rehousing, chosen: (person: number) => boolean): number {
    const { unitOf, boundTo, given, before } = this;
    const { pins } = this.work.round.housing;
    const { rooms } = search;
    let count = 0;
    for (const [person, unit] of pins.entries()) {
      if (unit < 0 || boundTo[person] !== NOWHERE || !chosen(person)) continue;
      const own = this.withLocked([person]);
      const mates = rooms.rules
        .groupOf(person)
        .filter(
          (other) => before.unitOf[other] !== NOWHERE && before.unitOf[other] === before.unitOf[person],
        );
      const all = this.withLocked([person, ...mates]);
      const fitsAll =
        all.every((one) => [NOWHERE, unit].includes(pins[one]!)) &&
        this.mayShare(all) &&
        rooms.freeIn(unit) >= all.filter((one) => unitOf[one] !== unit).length;
      for (const party of fitsAll && all.length > own.length ? [all, own] : [own]) {
        const bounds = party.map((one) => boundTo[one]!);
        if (bounds.some((bound) => bound !== NOWHERE && bound !== unit)) continue;
        for (const one of party) boundTo[one] = unit;
        if (!search.house(party)) {
          for (const [at, one] of party.entries()) boundTo[one] = bounds[at]!;
          continue;
        }
        for (const one of party) {
          const [partner] = rooms.rules.lockedTo(one);
          const follows = mates.includes(one) && !own.includes(one);
          const along: Why = follows
            ? { cause: "FOLLOWED", other: person }
            : { cause: "LOCKED", other: partner };
          given.set(one, pins[one] === unit ? { cause: "PIN" } : along);
        }
        count++;
        break;
      }
    }
    return count;
  }

  /** Those who have a bed to give in trade go first, so that nobody else takes it from under them. */
  private houseResidents(search: Rehousing): number {
    const { before, unitOf } = this;
    const keyOf = (party: readonly number[]): number[] => [
      Number(!party.every((one) => this.isResident(one))),
      Number(
        party.some(
          (one) => this.formerUnit(one) === NOWHERE || this.leavers.get(one)?.cause === "UNIT_SHRANK",
        ),
      ),
      Math.min(...party.map((one) => this.lots[one]!.place)),
    ];
    const out = [...this.leavers.keys(), ...(before.displaced?.keys() ?? [])];
    const parties = this.partiesOf(out.filter((person) => unitOf[person] === NOWHERE));
    let count = 0;
    for (const party of parties.sort((a, b) => compareInOrder(keyOf(a), keyOf(b)))) {
      if (!search.house(party)) continue;
      count++;
      for (const one of party.filter((each) => before.bedOf[each] === 0)) {
        const other = party.find((each) => each !== one);
        this.given.set(one, this.isResident(one) ? { cause: "REHOUSED" } : { cause: "LOCKED", other });
      }
    }
    // A later move may have opened a way for someone who had none.
    return count > 0 && count < parties.length ? count + this.houseResidents(search) : count;
  }

  /** Gives the beds that are not held to the line, for whom no resident moves. Returns the rooms without those beds. */
  private fill(mayHaveBed: (person: number) => boolean): Occupancy {
    const { unitOf, newcomers } = this;
    const { round } = this.work;
    // Rooms may have changed since residents last looked.
    if (this.hasFilled) this.houseResidents(this.open(round).search);
    this.hasFilled = true;
    const { rooms, search } = this.open(this.openRound());
    const waits = (person: number): boolean =>
      unitOf[person] === NOWHERE && !this.withLocked([person]).some((one) => this.isResident(one));
    // Where another resident took a bed that was to be held, a pin must not pass it on to someone who waits.
    const held = this.heldBeds();
    const unheld = [...this.leavers.keys(), ...(this.before.displaced?.keys() ?? [])]
      .filter((person) => unitOf[person] === NOWHERE && !held.has(person))
      .map((person) => this.formerUnit(person));
    this.followPins(search, (person) => waits(person) && !unheld.includes(round.housing.pins[person]!));
    const take = (party: Party): void => {
      const members = party.members.filter(
        (member) => waits(member) && this.withLocked([member]).every(mayHaveBed),
      );
      if (members.length === 0 || rooms.open.size === 0) return;
      if (search.house(members, newcomers)) for (const member of members) newcomers.add(member);
      else if (this.maker.canSplit(party))
        for (const part of this.inLine(this.maker.split(party))) take(part);
    };
    for (const party of this.line) take(party);
    return rooms;
  }

  /** Newcomers, and residents whose unit is gone, unless someone moved for their sake or a pin holds them. */
  private freeToMatch(): number[] {
    const { before, unitOf } = this;
    const vacated = new Set(
      [...this.explain()].flatMap(([person, { cause }]) =>
        cause === "MADE_ROOM" ? before.unitOf[person]! : [],
      ),
    );
    const closedOut = [...this.leavers.keys()].filter((person) => before.unitOf[person] === NOWHERE);
    return [...closedOut, ...this.newcomers].filter(
      (person) =>
        unitOf[person] !== NOWHERE && this.boundTo[person] === NOWHERE && !vacated.has(unitOf[person]!),
    );
  }

  private listMoves(): Move[] {
    const { before, unitOf } = this;
    const { housing } = this.work.round;
    const [whys, held, bedOf] = [this.explain(), this.heldBeds(), numberBeds(housing, unitOf, before)];
    return [...unitOf.entries()].flatMap(([person, unit]): Move | [] => {
      const place = { person, unit, kind: housing.units[unit]?.kind ?? NO_KIND, bed: bedOf[person]! };
      const lost = before.displaced?.get(person);
      if (unit === NOWHERE && lost)
        return lost.held === held.get(person) ? [] : { ...place, ...lost, held: held.get(person) };
      if (unit === before.unitOf[person] && place.bed === before.bedOf[person]) return [];
      const why = whys.get(person) ?? { cause: this.newcomers.has(person) ? "NEXT_IN_LINE" : "REMATCH" };
      return { ...place, ...why, held: held.get(person) };
    });
  }

  private explain(): Map<number, Why> {
    const { unitOf, given } = this;
    return explainLeavers(this.rooms.rules, this.before, { unitOf, given }, this.claimToStay);
  }

  /** For each resident with no bed, the unit in which theirs is still free. */
  private heldBeds(): Map<number, number> {
    const { before, unitOf } = this;
    const free = this.work.round.housing.units.map(({ beds }) => beds);
    for (const unit of unitOf) if (unit !== NOWHERE) free[unit]!--;
    const held = new Map<number, number>();
    for (const person of [...(before.displaced?.keys() ?? []), ...this.leavers.keys()]) {
      const unit = this.formerUnit(person);
      if (unitOf[person] === NOWHERE && unit !== NOWHERE && free[unit]!-- > 0) held.set(person, unit);
    }
    return held;
  }

  private openRound(): FrozenRound {
    return withoutHeldBeds(this.work.round, this.unitOf, this.heldBeds());
  }

  private open(round: FrozenRound): { rooms: Occupancy; prices: Prices; search: Rehousing } {
    const { before, boundTo } = this;
    const rooms = new Occupancy(round, this.unitOf, { bondOf: new Map(), pinOf: boundTo });
    const prices = new Prices(round, rooms, before, (person) => this.lots[person]!);
    return { rooms, prices, search: new Rehousing(rooms, { homeOf: before.unitOf, boundTo, prices }) };
  }

  /** Of two who cannot both stay, the lower does. */
  private readonly claimToStay = (person: number): number[] => {
    const { pins, needs } = this.work.round.housing;
    const { unitOf, repooled } = this.before;
    const keys = [repooled?.has(person), pins[person] !== unitOf[person], needs[person] === 0];
    return [...keys.map((key) => Number(!!key)), this.lots[person]!.place];
  };

  private inLine<Each extends Pick<Party, "members">>(parties: Each[]): Each[] {
    const { housing } = this.work.round;
    const keyed = parties.map((party) => {
      const drawn = Math.min(...party.members.map((member) => housing.line?.[member] ?? member));
      return { party, key: [...standingOf(housing, party.members), drawn] };
    });
    return keyed.sort((a, b) => compareInOrder(a.key, b.key)).map(({ party }) => party);
  }

  private isResident(person: number): boolean {
    return this.before.bedOf[person]! > 0 || !!this.before.displaced?.has(person);
  }

  private formerUnit(person: number): number {
    return this.before.displaced?.get(person)?.held ?? this.before.unitOf[person]!;
  }

  private mayShare(people: readonly number[]): boolean {
    return people.every((a) => people.every((b) => a >= b || !this.rooms.areApart(a, b)));
  }

  private withLocked(people: readonly number[]): number[] {
    return [...new Set(people.flatMap((person) => [person, ...this.rooms.rules.lockedTo(person)]))];
  }

  private partiesOf(people: readonly number[]): number[][] {
    const parties = people.map((person) => this.withLocked([person]));
    return [...new Map(parties.map((party) => [Math.min(...party), party])).values()];
  }
}
