import { randomUUID } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import { ANY_POOL, NOWHERE } from "../../../allocator/types.js";
import { packPool } from "../../../formats/run/frozen-pool.js";
import type { TrailChunk } from "../../../formats/run/trail.js";
import {
  isDoubles,
  type Part,
  partnersIn,
  poolsOfUnits,
  roomsIn,
  unitsOfPart,
} from "../../../housing/parts.js";
import {
  isSwapStable,
  KEPT_PAIRS,
  type KeyedPart,
  type KeyedRooms,
  recountBlocking,
} from "../../../housing/recount.js";
import { type Claims, claimsOf } from "../../../housing/types.js";
import { dealBreakersSetAside } from "../../../preferences/affinity.js";
import { MAX_FIT } from "../../../preferences/fit.js";
import { countChoices } from "../../../preferences/review-rooms.js";
import type { FrozenPool, RunSettings } from "../../../preferences/types.js";
import type { Evidence, Figures, OpenRun, RoundNames, StoredResult } from "../../results/runs/stored-run.js";
import { RANK_BINS, type Summary } from "../../results/runs/summary.js";

/** A result that is stored already. */
export type Recorded = Pick<StoredResult, "id" | "originId" | "outcome" | "summary">;

export interface NewResult extends Recorded, Pick<StoredResult, "name" | "kind" | "input"> {
  participantCount: number;
  /** An `Evidence` and the list `overridden`, as JSON. */
  evidence: string;
  chunks: TrailChunk[];
}

/** The earlier run's result for the same pool and kind. */
interface Former {
  open: OpenRun;
  at: number;
}

interface Facts {
  names: RoundNames;
  settings: RunSettings;
  figures: readonly Figures[];
  touched: ReadonlySet<number>;
  former: Former | undefined;
  solved: { claims: Claims; pool?: FrozenPool } | undefined;
}

function hasSamePeople({ keys }: KeyedRooms, { people }: Part, { open, at }: Former): boolean {
  const former = open.parts[at]!.people;
  return (
    people.length === former.length &&
    people.every((person, place) => keys[person] === open.keys[former[place]!])
  );
}

/** Whether a part's result holds as it is, with no need to work it out again. */
export function isLeftAlone(
  now: KeyedRooms,
  part: Part,
  former: Former,
  touched: ReadonlySet<number>,
): boolean {
  if (!hasSamePeople(now, part, former) || part.people.some((person) => touched.has(now.keys[person]!)))
    return false;
  const { housing } = now.round;
  if (housing.endless) return true;
  // Another pool can take or free a unit that this part could have.
  const unitsIn = ({ beds }: KeyedRooms): string =>
    unitsOfPart(housing, part, poolsOfUnits(housing, beds.unitOf)).join();
  const isShared = housing.units.some(({ kind, pool }) => kind === part.kind && pool === ANY_POOL);
  return now.round === former.open.round && (!isShared || unitsIn(now) === unitsIn(former.open));
}

export function recordResult(filled: KeyedPart, facts: Facts): NewResult | Recorded {
  const { names, solved, former } = facts;
  const { part } = filled;
  const id = randomUUID();
  const was = former?.open.results[former.at];
  const before = was && { ...former.open.filled(former.at), evidence: JSON.parse(was.evidence!) as Evidence };
  const { evidence, blockingCount } = solved
    ? { evidence: evidenceOf(solved.claims, id), blockingCount: solved.claims.blockingPairs.length }
    : judgeChange(filled, before, facts);
  const overridden = dealBreakersSetAside(filled.pool, roomsIn(filled.unitOf, part.people));
  const summary = {
    ...summarize(filled, facts.figures),
    blockingPairs: blockingCount,
    overridden: overridden.length,
  };
  const result = { id, originId: was?.originId ?? id, outcome: evidence.outcome, summary };
  const isAsBefore =
    before &&
    hasSamePeople(filled.rooms, part, former) &&
    !part.people.some((person) => facts.touched.has(filled.rooms.keys[person]!)) &&
    isDeepStrictEqual(
      [evidence, summary, filled.pool.locked],
      [before.evidence, was.summary, before.pool.locked],
    );
  if (isAsBefore) return { ...result, id: was.id };
  // The solve may have held fewer pairs together than its rooms now show, and its trail needs those that it held.
  const differs = solved?.pool && !isDeepStrictEqual(solved.pool.locked, filled.pool.locked);
  return {
    ...result,
    name: names.pools[part.pool]!,
    kind: names.kinds[part.kind] || null,
    participantCount: part.people.length,
    input: differs ? packPool({ ...solved.pool!, questionnaire: undefined }).input : null,
    evidence: JSON.stringify({
      ...evidence,
      overridden: solved ? overridden : overridden.slice(0, KEPT_PAIRS),
    }),
    chunks: solved?.claims.trail?.chunks ?? [],
  };
}

function evidenceOf({ trail, ...claims }: Claims, id: string): Evidence {
  return { ...claims, cores: claims.cores ?? [], trailId: trail && id, failure: trail?.failure ?? null };
}

/** Says of a changed part only what still holds. */
function judgeChange(
  filled: KeyedPart,
  before: (KeyedPart & { evidence: Evidence }) | undefined,
  { former, touched, settings }: Facts,
): { evidence: Evidence; blockingCount: number } {
  const { part, unitOf, rooms } = filled;
  const { housing } = rooms.round;
  const blockingCount = former?.open.results[former.at]?.summary.blockingPairs ?? 0;
  const doubles = isDoubles(housing, part);
  const paired =
    housing.endless ||
    (doubles &&
      before?.evidence.outcome !== "SWAP_STABLE" &&
      part.people.every((person) => unitOf[person] !== NOWHERE));
  // The trail still leads to the rooms if the same people have the same input and roommates.
  const moved = [...part.people.keys()].filter((at) => touched.has(rooms.keys[part.people[at]!]!));
  const pairing = (each: KeyedPart): string =>
    partnersIn(
      each.unitOf,
      moved.map((at) => each.part.people[at]!),
    ).join();
  const trailHolds =
    paired &&
    before?.evidence.trailId &&
    hasSamePeople(rooms, part, former!) &&
    pairing(filled) === pairing(before) &&
    isDeepStrictEqual(packPool(filled.pool), packPool(before.pool));
  if (trailHolds) return { evidence: before.evidence, blockingCount };

  const known = before && {
    ...before,
    blocking: { count: blockingCount, first: before.evidence.blockingPairs },
  };
  const { count, first } = recountBlocking(known, filled, touched, settings);
  const stable = doubles && count === 0 ? "STABLE" : "ADJUSTED";
  const outcome = !paired && isSwapStable(filled, touched) ? "SWAP_STABLE" : stable;
  return { evidence: evidenceOf(claimsOf(outcome, first), ""), blockingCount: count };
}

/** Adds up the figures of a part's people. */
function summarize(
  { part, unitOf, rooms: { round } }: KeyedPart,
  figures: readonly Figures[],
): Omit<Summary, "blockingPairs" | "overridden"> {
  const { people, kind } = part;
  const { housing } = round;
  const count = (holds: (person: number) => boolean): number => people.filter(holds).length;
  const given = people.map((person) => figures[person]!.rank);
  const ranks = new Array<number>(RANK_BINS).fill(0);
  for (const rank of given) if (rank) ranks[Math.min(rank, RANK_BINS) - 1]!++;
  const rooms = roomsIn(unitOf, people).map((room) => room.map((at) => figures[people[at]!]!));
  const countFits = (these: Figures[][]): number[] => {
    const fits = these.flatMap(([first]) => first!.fit ?? []);
    const counts = new Array<number>(fits.length > 0 ? MAX_FIT + 1 : 0).fill(0);
    for (const fit of fits) counts[fit]!++;
    return counts;
  };
  const isHoused = (person: number): boolean => unitOf[person] !== NOWHERE;
  return {
    ...countChoices(round.people, people, given),
    rooms: rooms.length,
    ranks,
    fits: countFits(rooms),
    strangerFits: countFits(rooms.filter((room) => room.every(({ rank }) => rank === null))),
    ...(!housing.endless && {
      beds: {
        housed: count(isHoused),
        wished: count((person) => housing.wishes[person]!.length > 0),
        firstWish: count((person) => isHoused(person) && housing.wishes[person]![0] === kind),
        anyWish: count((person) => isHoused(person) && housing.wishes[person]!.includes(kind)),
        doubles: isDoubles(housing, part),
      },
    }),
  };
}
