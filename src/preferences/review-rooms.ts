import { MAX_FIT, pairFit, SCORE_BITS } from "./fit.js";
import { namedRank } from "./rankings.js";
import type { Partners } from "./standings.js";
import type { FrozenPool } from "./types.js";

/** Counts of people. Each includes the ones before it, and they add up across pools. */
export interface ChoiceCounts {
  firstChoice: number;
  topThree: number;
  anyNamed: number;
  /** Those who named anyone at all. */
  namedSomeone: number;
}

export interface FitSpread {
  /** How many rooms have a fit. */
  count: number;
  min: number;
  lowerQuartile: number;
  median: number;
  upperQuartile: number;
  max: number;
  mean: number;
  /** Rooms with a fit of 0-9, 10-19, ... 90-100. */
  histogram: number[];
}

export interface RoomReview {
  members: readonly number[];
  /** The best rank that each gave a roommate; null if they named none. */
  ranks: (number | null)[];
  /** The lowest between two members who both answered. */
  fit: number | null;
}

export interface RoomsReview {
  /** For each person, their best roommate's rank among those they named (1 is first); null if not named. */
  ranks: (number | null)[];
  counts: ChoiceCounts;
  rooms: RoomReview[];
  spread: FitSpread | null;
}

/** The fit of two people from 0 to 100; null unless both answered a questionnaire. */
export function roomFit({ questionnaire }: FrozenPool, a: number, b: number): number | null {
  if (!questionnaire?.profiles[a] || !questionnaire.profiles[b]) return null;
  return pairFit(questionnaire, a, b) & SCORE_BITS;
}

/** How many people someone named. Group mates who only count as named are left out. */
export function countNamed({ rankings: { offsets }, addedMates }: FrozenPool, person: number): number {
  return offsets[person + 1]! - offsets[person]! - (addedMates?.get(person) ?? 0);
}

/** The rank that `person` gave `other`, where 1 is first; null if they did not name them. */
export function rankGiven(pool: FrozenPool, person: number, other: number): number | null {
  const before = namedRank(pool.rankings, person, other);
  return before === null || before >= countNamed(pool, person) ? null : before + 1;
}

/** Null if no room has a fit. Quartiles are nearest ranks. The median is rounded to a whole fit. */
export function fitSpread(fits: readonly (number | null)[]): FitSpread | null {
  const sorted = Uint8Array.from(fits.filter((fit) => fit !== null)).sort();
  if (sorted.length === 0) return null;
  const quantile = (share: number): number => sorted[Math.ceil(share * sorted.length) - 1]!;
  const histogram = new Array<number>(10).fill(0);
  for (const fit of sorted) histogram[Math.floor(Math.min(fit, MAX_FIT - 1) / 10)]!++;
  return {
    count: sorted.length,
    min: sorted[0]!,
    lowerQuartile: quantile(0.25),
    median: Math.round((quantile(0.5) + sorted[sorted.length >> 1]!) / 2),
    upperQuartile: quantile(0.75),
    max: quantile(1),
    mean: sorted.reduce((sum, fit) => sum + fit, 0) / sorted.length,
    histogram,
  };
}

/** A room of any size. */
export function reviewRoom(pool: FrozenPool, members: readonly number[]): RoomReview {
  const lowest = (values: (number | null)[]): number | null =>
    values.reduce(
      (least, value) => (value === null || (least !== null && least <= value) ? least : value),
      null,
    );
  return {
    members,
    ranks: members.map((person) =>
      lowest(members.map((other) => (other === person ? null : rankGiven(pool, person, other)))),
    ),
    fit: lowest(members.flatMap((a, at) => members.slice(0, at).map((b) => roomFit(pool, a, b)))),
  };
}

/** `ranks` has the best rank that each of `people` gave a roommate. */
export function countChoices(
  pool: FrozenPool,
  people: readonly number[],
  ranks: readonly (number | null)[],
): ChoiceCounts {
  const within = (worst: number): number => ranks.filter((rank) => rank !== null && rank <= worst).length;
  return {
    firstChoice: within(1),
    topThree: within(3),
    anyNamed: within(Number.POSITIVE_INFINITY),
    namedSomeone: people.filter((person) => countNamed(pool, person) > 0).length,
  };
}

/** How well a matching serves a pool. */
export function reviewRooms(pool: FrozenPool, partner: Partners): RoomsReview {
  const people = Array.from(partner, (_, person) => person);
  const ranks = people.map((person) => rankGiven(pool, person, partner[person]!));
  const rooms = people.flatMap((person) =>
    person < partner[person]! ? reviewRoom(pool, [person, partner[person]!]) : [],
  );
  return {
    ranks,
    counts: countChoices(pool, people, ranks),
    rooms,
    spread: fitSpread(rooms.map(({ fit }) => fit)),
  };
}
