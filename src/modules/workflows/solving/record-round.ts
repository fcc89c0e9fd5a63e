import { NOWHERE } from "../../../allocator/types.js";
import {
  type PackedHousing,
  packBeds,
  packHousing,
  packLottery,
} from "../../../formats/run/frozen-housing.js";
import { packPool } from "../../../formats/run/frozen-pool.js";
import { checkRound, type Drawn, type FilledPart } from "../../../housing/check-round.js";
import { indexesBy, isDoubles, partsOf, poolOfPart, poolsOfUnits, tiesIn } from "../../../housing/parts.js";
import type { Beds, FrozenRound } from "../../../housing/types.js";
import { explainUnhoused } from "../../../housing/unhoused.js";
import { findBrokenGroups, findBrokenPins, findLostKinds } from "../../../housing/unmet.js";
import { reviewPeople } from "../../../preferences/review-rooms.js";
import type { FrozenPool } from "../../../preferences/types.js";
import { type Claims, type PoolRecord, recordRooms } from "../../results/runs/pool-record.js";
import type { RoundNames } from "../../results/runs/stored-round.js";
import { type Report, requireNoProblems } from "./solve-pool.js";

/** All that is stored of a run with an inventory, but for its copy of the units. */
export interface RoundRecord {
  names: RoundNames;
  packed: PackedHousing;
  parts: { name: string; kind: string | null; part: number; participantIds: string[]; record: PoolRecord }[];
  /** Whether someone has no bed or lost the kind that they drew, or a group or a pin does not hold. */
  needsReview: boolean;
}

export interface Recording {
  round: FrozenRound;
  names: RoundNames;
  beds: Beds;
  /** Null where a change made the rooms. */
  drawn: Drawn | null;
  /** The input that each part was solved with, if it was. */
  pools?: readonly FrozenPool[];
  claimsFor(filled: FilledPart, at: number): Claims & Pick<PoolRecord, "evidenceFrom">;
  report: Report;
}

/** Has the verifier check the round as a whole, and then works out what the review shows. */
export function recordRound({ round, names, beds, drawn, pools, claimsFor, report }: Recording): RoundRecord {
  const { people: everyone, housing } = round;
  const { unitOf, bedOf } = beds;
  report("Checking the round");
  requireNoProblems(checkRound(round, beds, drawn).problems);
  const ties = tiesIn(round, beds);
  const poolOf = poolsOfUnits(housing, unitOf);
  const unhoused = explainUnhoused(round, unitOf, ties);

  const parts = partsOf(housing, beds.kindOf).map((part, at) => {
    const { people, kind } = part;
    const pool = pools?.[at] ?? poolOfPart(round, part, ties);
    const claims = claimsFor({ part, pool, ties, unitOf, poolOf }, at);
    // Ranks are those that people gave, which the part's own lists close up where a friend got another kind.
    const rooms = [...indexesBy(people.map((person) => unitOf[person]!)).values()];
    const review = reviewPeople(
      everyone,
      people,
      rooms.map((room) => room.map((place) => people[place]!)),
    );
    const record = recordRooms(
      pool,
      claims,
      { ...review, rooms: review.rooms.map((room, place) => ({ ...room, members: rooms[place]! })) },
      Int32Array.from(people, (person) => housing.units[unitOf[person]!]?.number ?? 0),
      new Map(
        people.flatMap((person, place) =>
          unhoused.has(person) ? [[place, unhoused.get(person)!] as const] : [],
        ),
      ),
    );
    const housed = people.filter((person) => unitOf[person] !== NOWHERE);
    record.evidenceFrom = claims.evidenceFrom;
    record.placements.beds = Int32Array.from(people, (person) => bedOf[person]!);
    record.summary.beds = {
      housed: housed.length,
      wished: people.filter((person) => housing.wishes[person]!.length > 0).length,
      firstWish: housed.filter((person) => housing.wishes[person]![0] === kind).length,
      anyWish: housed.filter((person) => housing.wishes[person]!.includes(kind)).length,
      doubles: isDoubles(housing, part),
    };
    const participantIds = people.map((person) => names.ids[person]!);
    return {
      name: names.pools[part.pool]!,
      kind: names.kinds[kind] || null,
      part: at,
      participantIds,
      record,
    };
  });
  return {
    names,
    parts,
    packed: {
      input: packPool({ ...everyone, questionnaire: undefined }).input,
      details: packHousing(housing),
      beds: packBeds(beds),
      lottery: drawn && packLottery(drawn.lottery),
    },
    needsReview:
      unhoused.size > 0 ||
      findBrokenGroups(round, unitOf, null).length > 0 ||
      findBrokenPins(round, unitOf).length > 0 ||
      (drawn !== null && findLostKinds(round, drawn.lottery, drawn.seed).length > 0),
  };
}
