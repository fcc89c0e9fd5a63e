// An office's year on a small round, and a model of the rules for changes that shares no logic with the planners.
import { continueLine } from "../../src/housing/line.js";
import { applyMoves, planSwap } from "../../src/housing/planners/by-hand.js";
import { planRematch } from "../../src/housing/planners/rematch.js";
import { DEAL_BROKEN } from "../../src/preferences/fit.js";
import { randomStream, ticket } from "../../src/solver/lottery.js";
import { house, workOn } from "./house.js";
import { roundOf } from "./rounds.js";

const has = (pairs, a, b) => pairs.some((pair) => pair.includes(a) && pair.includes(b) && a !== b);

/** People and units are objects that last. `home` and `bed` are where the last run has someone. */
export class Office {
  people = [];
  apart = [];
  locked = [];
  dealBreakers = [];
  groups = [];
  runs = 0;
  made = 0;

  constructor(seed) {
    this.seed = seed;
    this.below = randomStream(seed);
    const { below } = this;
    [this.poolCount, this.kindCount] = [1 + below(2), 1 + below(3)];
    this.units = Array.from({ length: 3 + below(2) }, (_, at) => ({
      beds: 1 + below(3),
      kind: at % this.kindCount,
      pool: below(3) === 0 ? below(this.poolCount) : -1,
      tags: Number(below(3) === 0),
      open: true,
    }));
    for (let left = this.units.reduce((sum, { beds }) => sum + beds, below(4) - 1); left > 0; left--)
      this.arrive();
    for (const action of ["need", "befriend", "befriend", "group", "dealBreaker", "dealBreaker"])
      this[action]();
  }

  any(list) {
    return list[this.below(list.length || 1)];
  }
  two(isLikely = () => true) {
    const a = this.any(this.people);
    const others = this.people.filter((b) => b !== a && b.pool === a.pool);
    const b = this.any(others.filter((other) => isLikely(a, other))) ?? this.any(others);
    return b ? [[a, b]] : [];
  }
  forget(person) {
    for (const list of ["apart", "locked", "dealBreakers", "groups"])
      this[list] = this[list].filter((members) => !members.includes(person));
    for (const other of this.people)
      if (other === person || other.friend === person) other.friend = undefined;
  }

  arrive() {
    const { below } = this;
    if (this.people.length >= 11) return;
    const wishes = [...new Set(Array.from({ length: below(3) }, () => below(this.kindCount)))];
    const priority = below(4) === 0 ? below(2) : -1;
    this.people.push({
      key: this.made++,
      pool: below(this.poolCount),
      needs: 0,
      priority,
      wishes,
      joined: this.runs,
    });
  }
  withdraw() {
    const person = this.any(this.people);
    if (this.people.length < 4) return;
    this.forget(person);
    this.people = this.people.filter((other) => other !== person);
  }
  need() {
    this.any(this.people).needs ^= 1;
  }
  keepApart() {
    this.apart.push(...this.two((a, b) => a.home === b.home).filter((pair) => !has(this.locked, ...pair)));
  }
  lock() {
    const isFree = (pair) =>
      !has(this.apart, ...pair) && !pair.some((one) => this.locked.flat().includes(one));
    this.locked.push(...this.two((_, b) => b.home).filter(isFree));
  }
  dealBreaker() {
    this.dealBreakers.push(...this.two().filter((pair) => !has(this.groups, ...pair)));
  }
  befriend() {
    for (const [a, b] of this.two()) if (!a.friend && !b.friend) [a.friend, b.friend] = [b, a];
  }
  group() {
    this.groups.push(...this.two().filter((pair) => pair.every(({ friend }) => !friend)));
  }
  relent() {
    this[this.any(["apart", "locked"])].shift();
    for (const person of this.people) if (this.below(2) === 0) person.pin = undefined;
  }
  pin() {
    this.any(this.people).pin = this.any(this.units);
  }
  close() {
    const unit = this.any(this.units.filter(({ open }) => !open)) ?? this.any(this.units);
    unit.open = !unit.open;
  }
  resize() {
    this.any(this.units).beds = 1 + this.below(3);
  }
  giveUnit() {
    this.any(this.units).pool = this.below(this.poolCount + 1) - 1;
  }
  changePool() {
    const person = this.any(this.people);
    if (this.poolCount === 1) return;
    this.forget(person);
    Object.assign(person, { pool: 1 - person.pool, repooled: true });
  }

  /** The round by index, and where the last run has everyone. */
  freeze() {
    this.people.sort((a, b) => a.pool - b.pool || a.key - b.key);
    const { people } = this;
    const units = this.units.filter(({ open }) => open);
    const indexes = (lists) => [
      ...new Map(
        lists
          .map((list) => list.map((one) => people.indexOf(one)).sort((a, b) => a - b))
          .map((list) => [`${list}`, list]),
      ).values(),
    ];
    const round = roundOf(
      units.map(({ beds, kind, pool, tags }) => [beds, kind, pool, tags]),
      people.map((person) => ({
        ...person,
        pin: person.pin ? (person.pin.open ? units.indexOf(person.pin) : -2) : -1,
        names: person.friend ? [people.indexOf(person.friend)] : [],
      })),
      { excluded: indexes(this.apart), locked: indexes(this.locked), groups: indexes(this.groups) },
    );
    Object.assign(round.housing, { kindCount: this.kindCount, keys: people.map(({ key }) => key) });
    const fitsOf = (a) => Uint8Array.from(people, (b) => (has(this.dealBreakers, a, b) ? DEAL_BROKEN : 50));
    round.people.questionnaire = { questions: [], profiles: people.map((a) => ({ fits: fitsOf(a) })) };
    const lost = people.flatMap(({ lost: held, why }, at) =>
      held === undefined ? [] : [[at, { cause: why, held: held ? units.indexOf(held) : undefined }]],
    );
    const beds = {
      unitOf: Int32Array.from(people, ({ home }) => units.indexOf(home)),
      kindOf: Int32Array.from(people, ({ home }) => home?.kind ?? -1),
      bedOf: Int32Array.from(people, ({ bed }) => bed ?? 0),
      displaced: new Map(lost),
      repooled: new Set([...people.keys()].filter((at) => people[at].repooled && people[at].home?.open)),
    };
    return { round, beds, units };
  }

  settle(units, { unitOf, bedOf }, moves = []) {
    for (const [at, person] of this.people.entries())
      Object.assign(person, { home: units[unitOf[at]], bed: bedOf[at], repooled: false });
    for (const { person, unit, cause, held } of moves) {
      const lost = unit < 0 && cause !== "SWAP" ? (units[held] ?? null) : undefined;
      Object.assign(this.people[person], { lost, why: cause });
    }
    this.runs++;
  }

  async solve() {
    const { round, units } = this.freeze();
    const { beds, lottery } = await house(round, this.seed);
    this.drawn = { housing: round.housing, turns: lottery.turns, keys: round.housing.keys };
    for (const { members } of lottery.turns.toReversed())
      for (const member of members) this.people[member].drawnWith = this.people[members[0]].key;
    this.settle(units, beds);
  }

  /** Two trade places by hand, if the rules let them. */
  swap() {
    const [[a, b] = []] = this.two();
    if (!a || a.home === b.home) return;
    const places = new Map(
      this.people.map((one) => [one, one === a ? b.home : one === b ? a.home : one.home]),
    );
    if (a.pin || b.pin || !new Model(this).isValid(places)) return;
    const { round, beds, units } = this.freeze();
    const moves = planSwap({ round, beds }, this.people.indexOf(a), this.people.indexOf(b));
    this.settle(units, applyMoves(beds, moves), moves);
  }

  /** Returns the moves' causes, and what the model has against them. */
  async rematch(leavesEmpty) {
    const { round, beds, units } = this.freeze();
    const joinedAt = new Map(this.people.map(({ key, joined }) => [key, joined]));
    round.housing.line = continueLine(round.housing.keys, this.seed, this.drawn, joinedAt);
    const moves = await planRematch(workOn(round, this.seed), beds, { leavesEmpty });
    const after = applyMoves(beds, moves);
    const places = new Map(this.people.map((person, at) => [person, units[after.unitOf[at]]]));
    const told = moves.map(({ person, cause, other, held }) => ({
      person: this.people[person],
      cause,
      other: this.people[other],
      held: units[held],
    }));
    const faults = [...new Model(this).faults(places, told, leavesEmpty)];
    this.settle(units, after, moves);
    return { faults, causes: moves.map(({ cause, unit }) => (unit < 0 ? "no bed" : cause)) };
  }
}

const isResident = (person) => !!person.home || person.lost !== undefined;
const isBefore = (a, b) => (a.map((value, at) => value - b[at]).find(Boolean) ?? 0) < 0;

/** Judges `places`, a map from each person to their unit, by trying every arrangement. */
class Model {
  constructor(office) {
    this.office = office;
    this.people = office.people;
  }

  partnerOf(person) {
    return this.office.locked.find((pair) => pair.includes(person))?.find((other) => other !== person);
  }
  friendOf(person) {
    const mate = this.office.groups.find((pair) => pair.includes(person))?.find((other) => other !== person);
    return mate ?? person.friend;
  }
  suits(person, unit) {
    return unit.open && [-1, person.pool].includes(unit.pool) && person.needs <= unit.tags;
  }
  /** `bound` are those whom pins put in the unit. */
  mayShare(a, b, unit, bound) {
    const { apart, dealBreakers } = this.office;
    const isSetAside =
      a.friend === b ||
      this.partnerOf(a) === b ||
      (a.home === unit && b.home === unit) ||
      (bound.has(a) && bound.has(b));
    return a.pool === b.pool && !has(apart, a, b) && (isSetAside || !has(dealBreakers, a, b));
  }
  fits(person, unit, places, bound, kept = () => 0) {
    const others = [...places]
      .filter(([other, its]) => its === unit && other !== person)
      .map(([other]) => other);
    const partner = this.partnerOf(person);
    return (
      this.suits(person, unit) &&
      others.length + kept(unit, person) < unit.beds &&
      (!places.has(partner) || places.get(partner) === unit) &&
      others.every((other) => this.mayShare(person, other, unit, bound))
    );
  }
  isValid(places, bound = new Set()) {
    return [...places].every(([person, unit]) => !unit || this.fits(person, unit, places, bound));
  }
  /** Only those that move at most `most` of these people. */
  *arrangements(people, places, bound, kept, most = Infinity) {
    const [person, ...rest] = people;
    if (!person) return yield places;
    const beds = this.office.units.reduce((sum, { beds, open }) => sum + (open ? beds : 0), 0);
    for (const unit of people.length + places.size > beds ? [] : this.office.units) {
      const left = most - Number(!!person.home && person.home !== unit);
      if (left < 0 || !this.fits(person, unit, places, bound, kept)) continue;
      yield* this.arrangements(rest, places.set(person, unit), bound, kept, left);
      places.delete(person);
    }
  }

  /** Residents moved; of those, the ones with a need or a pin; and friends who are apart. */
  price(places) {
    const moved = [...places].filter(([person, unit]) => person.home && person.home !== unit);
    const parted = [...places].filter(([person, unit]) => {
      const friend = this.friendOf(person);
      return places.has(friend) && places.get(friend) !== unit;
    });
    return [moved.length, moved.filter(([{ needs, pin }]) => needs || pin?.open).length, parted.length];
  }

  /** Needs, priority, those of the solve, and then the draw. */
  lineKey({ needs, priority, joined, key, drawnWith = key }) {
    return [1 - needs, priority < 0 ? 9 : priority, joined, ticket(this.office.seed, drawnWith) >>> 0];
  }

  *faults(places, moves, leavesEmpty) {
    const { people } = this;
    const causeOf = (person) => moves.find((move) => move.person === person)?.cause;
    const isPinned = (person) => !!person?.pin && person.pin === places.get(person);
    const isBound = (one) => isPinned(one) || isPinned(this.partnerOf(one)) || causeOf(one) === "FOLLOWED";
    const bound = new Set(people.filter(isBound));
    if (!this.isValid(places, bound)) yield "The rooms break a rule.";
    const belongs = (person) => [person, this.partnerOf(person)].some((one) => one && isResident(one));
    const only = (these) => new Map(these.map((person) => [person, places.get(person)]));
    const housed = people.filter((person) => places.get(person));
    const settled = housed.filter(belongs);
    const newcomers = housed.filter((person) => !belongs(person));
    const withPartner = (person) => [person, this.partnerOf(person)].filter(Boolean);
    const fixed = () => only(settled.filter((person) => bound.has(person)));
    const movable = settled.filter((person) => !bound.has(person));

    const lost = people.filter((person) => isResident(person) && !places.get(person));
    const heldFor = (person) =>
      causeOf(person) ? moves.find((move) => move.person === person).held : person.lost;
    const heldIn = (unit) => lost.filter((person) => heldFor(person) === unit);
    const freeIn = (unit, among = housed) =>
      unit.beds - among.filter((one) => places.get(one) === unit).length;
    for (const person of lost) {
      if (!this.arrangements([...withPartner(person), ...movable], fixed(), bound).next().done)
        yield `Rule 1: some arrangement has a bed for resident ${person.key}.`;
      const unit = person.home ?? person.lost;
      if (unit?.open && !heldFor(person) && freeIn(unit, settled) > heldIn(unit).length)
        yield `Rule 1: the bed of ${person.key} is not held.`;
      if (heldFor(person) && (heldFor(person) !== unit || freeIn(unit) < heldIn(unit).length))
        yield `Rule 1: the bed of ${person.key} went to someone else.`;
    }
    // A pin of someone who waits is met afterwards, and may move residents again.
    if (!newcomers.some((person) => bound.has(person))) {
      const price = this.price(only(settled));
      for (const other of this.arrangements(movable, fixed(), bound, undefined, price[0])) {
        if (!isBefore(this.price(other), price)) continue;
        yield `Rule 1: the moves cost ${price}, and could cost ${this.price(other)}.`;
        break;
      }
    }

    const isSolo = (person) => !this.friendOf(person) && !this.partnerOf(person) && !person.pin;
    const kept = (unit, person) =>
      heldIn(unit).some(({ pool }) => pool !== person.pool) &&
      freeIn(unit, settled) === unit.beds &&
      unit.pool < 0
        ? unit.beds
        : heldIn(unit).length;
    const byLine = newcomers.filter((person) => !bound.has(person));
    if (leavesEmpty && byLine.length > 0) yield "A bed was to be left empty.";
    for (const person of leavesEmpty ? [] : people.filter((one) => !belongs(one) && !places.get(one))) {
      const isAhead = (other) =>
        !isSolo(other) || !isSolo(person) || !isBefore(this.lineKey(person), this.lineKey(other));
      const staying = only(housed.filter((one) => !byLine.includes(one)));
      if (
        !this.arrangements([...withPartner(person), ...byLine.filter(isAhead)], staying, bound, kept).next()
          .done
      )
        yield `Rule 2: ${person.key} was passed over.`;
    }

    for (const person of people)
      if (person.home !== places.get(person) && !causeOf(person))
        yield `Rule 3: ${person.key} moved with no cause.`;
    for (const move of moves)
      if (!this.isTrue(move, places, causeOf))
        yield `Rule 3: ${move.cause} is not true of ${move.person.key}.`;
  }

  isTrue({ person, cause, other }, places, causeOf) {
    const { home, lost, why, bed } = person;
    const unit = places.get(person);
    if (lost !== undefined && !unit) return cause === why;
    const before = this.people.filter((one) => home && one.home === home);
    const left = home && unit !== home;
    const tests = {
      NEXT_IN_LINE: () => !isResident(person) && unit,
      REHOUSED: () => lost !== undefined,
      UNIT_CLOSED: () => left && !home.open,
      UNIT_SHRANK: () => left && before.length > home.beds,
      POOL: () =>
        left && (![-1, person.pool].includes(home.pool) || before.some(({ pool }) => pool !== person.pool)),
      NEED: () => left && person.needs > home.tags,
      PIN: () => unit && person.pin === unit,
      KEPT_APART: () => left && other.home === home && has(this.office.apart, person, other),
      LOCKED: () => this.partnerOf(person) === other && places.get(other) === unit,
      FOLLOWED: () => left && has(this.office.groups, person, other) && other.pin === unit,
      MADE_ROOM: () =>
        left &&
        unit &&
        places.get(other) &&
        ![undefined, "MADE_ROOM", "NEXT_IN_LINE"].includes(causeOf(other)) &&
        this.people.some((one) => one.home !== home && places.get(one) === home),
      REMATCH: () => unit === home && bed > home.beds,
    };
    return tests[cause]();
  }
}
