import { ANY_POOL, NOWHERE } from "../../../allocator/types.js";
import type { SwapConflictKind } from "../../../generated/graphql.js";
import {
  indexesBy,
  isDoubles,
  partnersIn,
  partsOf,
  poolOfPart,
  poolsOfUnits,
  tiesIn,
} from "../../../housing/parts.js";
import type { Beds } from "../../../housing/types.js";
import { serveThread } from "../../../platform/thread.js";
import { dealBroken } from "../../../preferences/affinity.js";
import { pairsByPerson } from "../../../preferences/rankings.js";
import { reviewRoom } from "../../../preferences/review-rooms.js";
import { Standings } from "../../../preferences/standings.js";
import type { RunSettings } from "../../../preferences/types.js";
import { marksFor } from "../../results/buildings/marks.js";
import { type OpenRound, openRound } from "../../results/runs/stored-round.js";
import { applyMove } from "./apply-move.js";
import { describeLock } from "./describe-lock.js";
import type { MoveRequest } from "./move-thread.js";

export interface RoomByIds {
  number: number;
  fit: number | null;
  ids: string[];
  ranks: (number | null)[];
}

export interface ConflictByIds {
  ids: string[];
  kind: SwapConflictKind;
  /** With marks for names. */
  explanation: string;
}

export interface MoveEffect {
  before: RoomByIds[];
  after: RoomByIds[];
  conflicts: ConflictByIds[];
  made: string[][];
  removed: string[][];
}

function findConflicts(open: OpenRound, after: Beds, mover: number): ConflictByIds[] {
  const { round, beds, names } = open;
  const { housing, people } = round;
  const marks = marksFor(open);
  const [from, to, name] = [beds.unitOf[mover]!, after.unitOf[mover]!, marks.person(mover)];
  if (from === to) return [];
  const conflicts: ConflictByIds[] = [];
  const add = (kind: SwapConflictKind, others: readonly number[], explanation: string): void => {
    conflicts.push({ kind, ids: [mover, ...others].map((person) => names.ids[person]!), explanation });
  };
  for (const other of pairsByPerson(people.locked).get(mover) ?? [])
    add("LOCKED", [other], describeLock(name, marks.person(other)));
  const left = (housing.groups.find((group) => group.includes(mover)) ?? []).filter(
    (other) => other !== mover && from !== NOWHERE && after.unitOf[other] === from,
  );
  if (left.length > 0)
    add(
      "GROUP",
      left,
      `${name} would leave ${marks.people(left)} of their group. To move them all, pin one to the unit and rematch.`,
    );
  if (to === NOWHERE) return conflicts;
  if (![ANY_POOL, housing.pools[mover]].includes(poolsOfUnits(housing, beds.unitOf)[to])) {
    add("UNIT", [], `${marks.unit(to)} belongs to another pool.`);
    return conflicts;
  }
  if (housing.needs[mover]! & ~housing.units[to]!.tags)
    add("NEED", [], `${marks.unit(to)} does not meet the needs of ${name}.`);
  const excluded = pairsByPerson(people.excluded).get(mover);
  for (const other of indexesBy(after.unitOf)
    .get(to)!
    .filter((each) => each !== mover)) {
    const both = marks.people([mover, other]);
    if (excluded?.has(other))
      add("EXCLUDED", [other], `${both} cannot share a room: ${marks.apart(mover, other)}.`);
    else if (dealBroken(people, mover, other))
      add("DEAL_BREAKER", [other], `${both} would share a room against a deal-breaker.`);
  }
  return conflicts;
}

/** The blocking pairs in doubles that hold any of these people, as "id id". No other pair can have changed. */
function blockingAround(
  { round, names }: OpenRound,
  beds: Beds,
  affected: readonly number[],
  settings: RunSettings,
): Set<string> {
  const pairs = new Set<string>();
  const ties = tiesIn(round, beds);
  for (const part of partsOf(round.housing, beds.kindOf)) {
    const { people } = part;
    const among = affected.filter((person) => people.includes(person) && beds.unitOf[person] !== NOWHERE);
    if (among.length === 0 || !isDoubles(round.housing, part)) continue;
    const standings = new Standings(poolOfPart(round, part, ties), settings);
    const partner = partnersIn(beds.unitOf, people);
    for (const person of among) {
      for (const other of standings.blockersOf(people.indexOf(person), partner).map((at) => people[at]!)) {
        if (beds.unitOf[other] !== NOWHERE)
          pairs.add(`${names.ids[Math.min(person, other)]} ${names.ids[Math.max(person, other)]}`);
      }
    }
  }
  return pairs;
}

await serveThread(async ({ stored, ...move }: MoveRequest): Promise<MoveEffect | null> => {
  const open = openRound(stored);
  const { round, names, beds } = open;
  const applied = applyMove(open, move);
  if (!applied) return null;
  const { after, movers } = applied;
  const units = new Set(movers.flatMap((mover) => [beds.unitOf[mover]!, after.unitOf[mover]!]));
  const roomsIn = ({ unitOf }: Beds): { unit: number; members: number[] }[] => {
    const occupants = indexesBy(unitOf);
    return [...units].flatMap((unit) => (occupants.has(unit) ? { unit, members: occupants.get(unit)! } : []));
  };
  const describe = ({ unit, members }: { unit: number; members: number[] }): RoomByIds => {
    const { fit, ranks } = reviewRoom(round.people, members);
    return {
      number: round.housing.units[unit]!.number,
      fit,
      ranks,
      ids: members.map((member) => names.ids[member]!),
    };
  };
  const conflicts = movers.flatMap((mover) => findConflicts(open, after, mover));
  const affected = [...new Set([...movers, ...roomsIn(beds).flatMap(({ members }) => members)])];
  const [was, is] = [beds, after].map((state) => blockingAround(open, state, affected, stored.settings));
  const onlyIn = (these: Set<string>, those: Set<string>): string[][] =>
    [...these].filter((pair) => !those.has(pair)).map((pair) => pair.split(" "));
  return {
    before: roomsIn(beds).map(describe),
    after: roomsIn(after).map(describe),
    conflicts,
    made: onlyIn(is!, was!),
    removed: onlyIn(was!, is!),
  };
});
