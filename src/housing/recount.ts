import { NOWHERE } from "../allocator/types.js";
import { forEachNamed, pairsByPerson } from "../preferences/rankings.js";
import { Standings } from "../preferences/standings.js";
import type { RunSettings } from "../preferences/types.js";
import type { IndexPair } from "../solver/types.js";
import { MOST_BLOCKING_PAIRS } from "../verifier/blocking-pairs.js";
import { checkAllocation } from "../verifier/check-allocation.js";
import { blockingPairsIn, checkSwaps, type FilledPart } from "./check-round.js";
import { allocationAmong, isDoubles, partnersIn, placesIn, roomsIn, unitsOfPart } from "./parts.js";
import type { Rooms } from "./types.js";

/** Indexes shift as people come and go, so two states of a round are compared by each person's lasting key. */
export interface KeyedRooms extends Rooms {
  keys: readonly number[];
}

export interface KeyedPart extends FilledPart {
  rooms: KeyedRooms;
}

/** How many pairs block, and at least the first of them, in order. */
export interface Blocking {
  count: number;
  first: IndexPair[];
}

/** A change keeps this many of a part's blocking pairs. Hundreds of careless swaps can make a million. */
export const KEPT_PAIRS = 500;
/** Following one person costs about as much as the verifier's full count spends on this many. */
const COST_OF_ONE = 100;
const FEW_ROOMS = 10;
const KEY_LIMIT = 2 ** 26;

/** The keys of everyone who came, went, moved or was frozen with other input, and of their roommates then and now. */
export function findTouched(before: KeyedRooms, after: KeyedRooms): Set<number> {
  const roomOf = ({ round, beds }: Rooms, person: number): number =>
    round.housing.units[beds.unitOf[person]!]?.number ?? 0;
  const describe = (rooms: KeyedRooms): (number | string)[] => {
    const inputOf = before.round === after.round ? undefined : describeInput(rooms);
    const byKey: (number | string)[] = [];
    for (const [person, key] of rooms.keys.entries())
      byKey[key] = inputOf ? `${roomOf(rooms, person)} ${inputOf(person)}` : roomOf(rooms, person);
    return byKey;
  };
  const [was, is] = [describe(before), describe(after)];
  const where = (holds: (key: number, room: number) => boolean): [number, number][] =>
    [before, after].flatMap((rooms) =>
      [...rooms.keys.keys()]
        .filter((person) => holds(rooms.keys[person]!, roomOf(rooms, person)))
        .map((person): [number, number] => [rooms.keys[person]!, roomOf(rooms, person)]),
    );
  const changedRooms = new Set(
    where((key, room) => room !== 0 && was[key] !== is[key]).map(([, room]) => room),
  );
  return new Set(where((key, room) => was[key] !== is[key] || changedRooms.has(room)).map(([key]) => key));
}

/** A text that is the same exactly when someone's ranking, pair rules and answers are. */
function describeInput({ round, keys }: KeyedRooms): (person: number) => string {
  const { rankings, questionnaire, excluded, locked } = round.people;
  const rules = [pairsByPerson(excluded), pairsByPerson(locked)];
  const questions = questionnaire?.questions.map((question) => Object.values(question)).join();
  return (person) => {
    const named: number[] = [];
    forEachNamed(rankings, person, (other, rank) => named.push(keys[other]!, rank));
    const ruled = rules.map((pairs) => Array.from(pairs.get(person) ?? [], (other) => keys[other]));
    const profile = questionnaire?.profiles[person];
    const answers = profile && [questions, Object.values(profile).map((each) => each && Object.values(each))];
    return JSON.stringify([named, round.people.addedMates?.get(person) ?? 0, ruled, answers ?? null]);
  };
}

/** A part in doubles, in which one person's blocking pairs can be found without anyone else's. */
class Doubles {
  readonly keys: number[];
  readonly placeOf: Map<number, number>;
  readonly partner: Int32Array;
  readonly standings: Standings;

  constructor(
    readonly filled: KeyedPart,
    settings: RunSettings,
  ) {
    const { people } = filled.part;
    this.keys = people.map((person) => filled.rooms.keys[person]!);
    this.placeOf = new Map(this.keys.map((key, at) => [key, at]));
    this.partner = partnersIn(filled.unitOf, people);
    this.standings = new Standings(filled.pool, settings);
  }

  /** The blocking pairs that hold any of these people, each as one number that sorts as the pair does. */
  blockingAround(keys: Iterable<number>): Set<number> {
    const { part, unitOf, rooms } = this.filled;
    const counts = (at: number): boolean =>
      rooms.round.housing.endless || unitOf[part.people[at]!] !== NOWHERE;
    const blockersOf = this.standings.blockersIn(this.partner);
    const codes = new Set<number>();
    for (const key of keys) {
      const at = this.placeOf.get(key);
      if (at === undefined || !counts(at)) continue;
      for (const other of blockersOf(at)) if (counts(other)) codes.add(codeOf(key, this.keys[other]!));
    }
    return codes;
  }
}

const codeOf = (a: number, b: number): number => Math.min(a, b) * KEY_LIMIT + Math.max(a, b);
const keysIn = (code: number): IndexPair => [Math.floor(code / KEY_LIMIT), code % KEY_LIMIT];

/**
 * Those whose blocking pairs can differ. Beyond the touched, a change can alter who is held in a pair by a group or
 * a pin, and how those who never answered are treated.
 */
function findUnsettled(was: Doubles, is: Doubles, touched: ReadonlySet<number>): Set<number> {
  const everyone = !was.filled.pool.questionnaire !== !is.filled.pool.questionnaire;
  const unsettled = new Set<number>();
  for (const one of [was, is]) {
    const other = one === was ? is : was;
    for (const [at, key] of one.keys.entries()) {
      const there = other.placeOf.get(key);
      const isSame =
        there !== undefined && one.standings.treatmentOf(at) === other.standings.treatmentOf(there);
      if (everyone || touched.has(key) || !isSame) unsettled.add(key).add(one.keys[one.partner[at]!] ?? key);
    }
  }
  return unsettled;
}

function asDoubles(filled: KeyedPart | undefined, settings: RunSettings): Doubles | undefined {
  return filled && isDoubles(filled.rooms.round.housing, filled.part)
    ? new Doubles(filled, settings)
    : undefined;
}

/** The blocking pairs of one part that a change makes and removes, by key. It may have nobody before, or after. */
export function compareBlocking(
  before: KeyedPart | undefined,
  after: KeyedPart | undefined,
  touched: ReadonlySet<number>,
  settings: RunSettings,
): { made: IndexPair[]; removed: IndexPair[] } {
  const [was, is] = [asDoubles(before, settings), asDoubles(after, settings)];
  const among = was && is ? findUnsettled(was, is, touched) : touched;
  const [then, now] = [was, is].map((doubles) => doubles?.blockingAround(among) ?? new Set<number>());
  const onlyIn = (these: Set<number>, those: Set<number>): IndexPair[] =>
    [...these]
      .filter((code) => !those.has(code))
      .sort((a, b) => a - b)
      .map(keysIn);
  return { made: onlyIn(now!, then!), removed: onlyIn(then!, now!) };
}

/** A part's blocking pairs after a change, from those before it. Where that is no cheaper, the verifier counts them all. */
export function recountBlocking(
  before: (KeyedPart & { blocking: Blocking }) | undefined,
  after: KeyedPart,
  touched: ReadonlySet<number>,
  settings: RunSettings,
  { kept = KEPT_PAIRS, costOfOne = COST_OF_ONE } = {},
): Blocking {
  const countAll = (): Blocking => {
    const pairs = blockingPairsIn(after.rooms.round.housing, after, settings);
    return { count: pairs.length, first: pairs.slice(0, kept) };
  };
  const is = asDoubles(after, settings);
  const was = is && asDoubles(before, settings);
  if (!is || !was) return countAll();
  const { count, first } = before!.blocking;
  const among = findUnsettled(was, is, touched);
  if (among.size * costOfOne > is.keys.length || count >= MOST_BLOCKING_PAIRS) return countAll();

  const known = first.map(([a, b]) => codeOf(was.keys[a]!, was.keys[b]!));
  const stay = known.filter((code) => !keysIn(code).some((key) => among.has(key)));
  const isWhole = first.length === count;
  const now = [...is.blockingAround(among)];
  const total = now.length + (isWhole ? stay.length : count - was.blockingAround(among).size);
  // Past the last pair that was kept, others may stand that are not known.
  const start = [...stay, ...now.filter((code) => isWhole || code <= known.at(-1)!)].sort((a, b) => a - b);
  if (start.length < Math.min(total, kept / 5)) return countAll();
  const placesOf = ([a, b]: IndexPair): IndexPair => [is.placeOf.get(a)!, is.placeOf.get(b)!];
  return { count: total, first: start.slice(0, kept).map(keysIn).map(placesOf) };
}

/** A change by hand mostly leaves a better trade between its rooms and the first few others, so that is tried first. */
export function isSwapStable(filled: KeyedPart, touched: ReadonlySet<number>): boolean {
  const { part, unitOf, rooms } = filled;
  const [{ people }, { housing }] = [part, rooms.round];
  const isNear = ([first]: number[], at: number): boolean =>
    at < FEW_ROOMS || touched.has(rooms.keys[people[first!]!]!);
  const near = roomsIn(unitOf, people).filter(isNear).flat();
  if (near.length ** 2 < 20 * people.length && !people.some((person) => unitOf[person] === NOWHERE)) {
    const units = unitsOfPart(housing, part, filled.poolOf);
    const now = placesIn(unitOf, people, units);
    const problem = allocationAmong(housing, { ...filled, people, units }, now, near);
    const pinned = now.map((unit, at) => (near.includes(at) ? problem.pinned![at]! : unit));
    // Others' units count as full, since the problem has no affinities with their people.
    const beds = problem.beds.slice();
    for (const room of roomsIn(unitOf, people))
      if (!near.includes(room[0]!)) beds[now[room[0]!]!] = room.length;
    if (checkAllocation({ ...problem, pinned, beds }, now).problems.length > 0) return false;
  }
  return checkSwaps(housing, filled).length === 0;
}
