import { NOWHERE } from "../../../allocator/types.js";
import { partFiller } from "../../../housing/check-round.js";
import { indexesBy, isDoubles, type Part, partsOf } from "../../../housing/parts.js";
import { applyMoves, planMove, planSwap, staysOf } from "../../../housing/planners/by-hand.js";
import { compareBlocking, findTouched, type KeyedRooms } from "../../../housing/recount.js";
import { type Conflict, findConflicts, frozenRules, type Stay } from "../../../housing/rules.js";
import type { Beds, Move } from "../../../housing/types.js";
import { defineThread } from "../../../platform/thread.js";
import { reviewRoom } from "../../../preferences/review-rooms.js";
import type { IndexPair } from "../../../solver/types.js";
import { type OpenRun, openRun, type StoredRun } from "../../results/runs/stored-run.js";

/** Two participants' ids for a swap, or one and where they go. */
export interface ByHand {
  ids: string[];
  to?: { room: number; bed: number } | undefined;
}

export interface RoomByIds {
  number: number;
  fit: number | null;
  ids: string[];
  ranks: (number | null)[];
}

/** People are ids and units are numbers, but the blocking pairs hold positions. */
export interface Effect {
  before: RoomByIds[];
  after: RoomByIds[];
  stays: Stay<string>[];
  conflicts: Conflict<string>[];
  /** Residents with no bed, whose held one would be taken. */
  losesHold: { id: string; unit: number }[];
  made: IndexPair[];
  removed: IndexPair[];
}

/** Undefined if the run has no such unit in use. */
export function planByHand(open: OpenRun, { ids, to }: ByHand): Move[] | undefined {
  const [a, b] = ids.map((id) => open.names.ids.indexOf(id));
  if (!to) return planSwap(open, a!, b!);
  const unit = open.round.housing.units.findIndex(({ number }) => number === to.room);
  return unit === NOWHERE ? undefined : planMove(open, a!, unit, to.bed);
}

/** What a swap or a move would do, by the run's frozen input. */
export const previewThread = defineThread(
  import.meta.url,
  ({ stored, ...change }: ByHand & { stored: StoredRun }): Effect => {
    const open = openRun(stored);
    const { round, names, beds, keys } = open;
    const { units, endless } = round.housing;
    const moves = planByHand(open, change);
    if (!moves) {
      const conflicts: Effect["conflicts"] = [{ kind: "CLOSED", people: change.ids, unit: change.to!.room }];
      return { before: [], after: [], stays: [], conflicts, losesHold: [], made: [], removed: [] };
    }
    const after = applyMoves(beds, moves);
    const idsOf = (people: readonly number[]): string[] => people.map((person) => names.ids[person]!);
    const numberOf = (unit: number): number => units[unit]?.number ?? NOWHERE;
    const changed = new Set(
      moves.flatMap(({ person, unit }) => (endless ? [unit] : [beds.unitOf[person]!, unit])),
    );
    const roomsIn = ({ unitOf }: Beds): [number, number[]][] => {
      const occupants = indexesBy(unitOf.map((unit) => (changed.has(unit) ? unit : NOWHERE)));
      return [...changed].flatMap((unit) => (occupants.has(unit) ? [[unit, occupants.get(unit)!]] : []));
    };
    const describe = ([unit, members]: [number, number[]]): RoomByIds => {
      const { fit, ranks } = reviewRoom(round.people, members);
      return { number: numberOf(unit), fit, ranks, ids: idsOf(members) };
    };
    // A new pair is new to both.
    const checked = endless
      ? roomsIn(after).flatMap(([, members]) => members)
      : moves.map(({ person }) => person);
    const stays = staysOf(beds, after, checked);
    const rules = frozenRules(round, open.settings.unlisted);
    const room = change.to?.room;
    const holders = [...after.unitOf.keys()].filter(
      (person) =>
        room !== undefined && after.unitOf[person] === NOWHERE && open.figuresOf(person).heldRoom === room,
    );
    const target = units.findIndex(({ number }) => number === room);
    const free =
      holders.length && units[target]!.beds - after.unitOf.filter((unit) => unit === target).length;
    return {
      losesHold: idsOf(holders.slice(free)).map((id) => ({ id, unit: room! })),
      before: endless ? [] : roomsIn(beds).map(describe),
      after: roomsIn(after).map(describe),
      stays: stays.map(({ person, unit, bed, roommates, leaves }) => ({
        person: names.ids[person]!,
        unit: numberOf(unit),
        bed,
        roommates: idsOf(roommates),
        leaves: idsOf(leaves),
      })),
      conflicts: stays
        .flatMap((stay) => [...findConflicts(rules, stay)])
        .map(({ kind, people, unit }) => ({ kind, people: idsOf(people), unit: numberOf(unit) })),
      ...compareParts(open, { round, keys, beds: after }),
    };
  },
  { staysWarm: true },
);

function compareParts(before: OpenRun, after: KeyedRooms): Pick<Effect, "made" | "removed"> {
  const { housing } = after.round;
  const touched = findTouched(before, after);
  const counts = (part: Part): boolean =>
    part.people.some((person) => touched.has(after.keys[person]!)) && isDoubles(housing, part);
  // A swap or a move stays within one pool.
  const was = new Map(
    before.parts.flatMap((part, at) => (counts(part) ? [[part.kind, before.filled(at)]] : [])),
  );
  const parts = partsOf(housing, after.beds.kindOf).filter(counts);
  const is = new Map(parts.map((part) => [part.kind, { ...partFiller(after)(part), rooms: after }]));
  const kinds = [...new Set([...was.keys(), ...is.keys()])].sort((a, b) => a - b);
  const found = kinds.map((kind) => compareBlocking(was.get(kind), is.get(kind), touched, before.settings));
  return { made: found.flatMap(({ made }) => made), removed: found.flatMap(({ removed }) => removed) };
}
