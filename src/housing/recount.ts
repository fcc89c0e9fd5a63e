import { NOWHERE } from "../allocator/types.js";
import { forEachNamed, pairsByPerson } from "../preferences/rankings.js";
import { Standings } from "../preferences/standings.js";
import type { RunSettings } from "../preferences/types.js";
import type { IndexPair } from "../solver/types.js";
import { MOST_BLOCKING_PAIRS } from "../verifier/blocking-pairs.js";
import { blockingPairsIn, type FilledPart } from "./check-round.js";
import { isDoubles, partnersIn } from "./parts.js";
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
const KEY_LIMIT = 2 ** 26;

/** The keys of everyone who came, went, moved or was frozen with other input, and of their roommates then and now. */
export function findTouched(before: KeyedRooms, after: KeyedRooms): Set<number> {
  const [was, is] = [before, after].map((rooms) => describePeople(rooms, before.round !== after.round));
  const touched = new Set<number>();
  for (const [key, facts] of is!) if (was!.get(key) !== facts) touched.add(key);
  for (const key of was!.keys()) if (!is!.has(key)) touched.add(key);
  const roomOf = ({ round, beds }: Rooms, person: number): number | undefined =>
    round.housing.units[beds.unitOf[person]!]?.number;
  const inBoth = (visit: (key: number, room: number | undefined) => void): void => {
    for (const rooms of [before, after])
      rooms.keys.forEach((key, person) => void visit(key, roomOf(rooms, person)));
  };
  const changedRooms = new Set<number | undefined>();
  inBoth((key, room) => touched.has(key) && room !== undefined && changedRooms.add(room));
  inBoth((key, room) => changedRooms.has(room) && touched.add(key));
  return touched;
}

/** For each key, a value that is the same exactly when that person's room is, and with `input` all that they gave. */
function describePeople({ round, beds, keys }: KeyedRooms, input: boolean): Map<number, number | string> {
  const { rankings, questionnaire, excluded, locked } = round.people;
  const rules = input ? [pairsByPerson(excluded), pairsByPerson(locked)] : [];
  const questions = JSON.stringify(questionnaire?.questions.map((question) => Object.values(question)));
  const described = new Map<number, number | string>();
  for (const [person, key] of keys.entries()) {
    const room = round.housing.units[beds.unitOf[person]!]?.number ?? 0;
    described.set(key, room);
    if (!input) continue;
    const named: number[] = [];
    forEachNamed(rankings, person, (other, rank) => named.push(keys[other]!, rank));
    const ruled = rules.map((pairs) => Array.from(pairs.get(person) ?? [], (other) => keys[other]));
    const profile = questionnaire?.profiles[person];
    const answers = profile && [questions, Object.values(profile).map((each) => each && Object.values(each))];
    described.set(key, JSON.stringify([room, named, ruled, answers ?? null]));
  }
  return described;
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
    const codes = new Set<number>();
    for (const key of keys) {
      const at = this.placeOf.get(key);
      if (at === undefined || !counts(at)) continue;
      for (const other of this.standings.blockersOf(at, this.partner))
        if (counts(other)) codes.add(codeOf(key, this.keys[other]!));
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
  for (const [one, other] of [
    [was, is],
    [is, was],
  ] as const) {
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
