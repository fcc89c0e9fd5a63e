import type { RunMovePreviewArgs, RunSwapPreviewArgs } from "../../../generated/graphql.js";
import type { Run } from "../../../generated/prisma/client.js";
import type { IndexPair } from "../../../solver/types.js";
import { authorize } from "../../ground/access/permissions.js";
import type { Context } from "../../ground/api/context.js";
import { isId, refuseValue } from "../../ground/api/input.js";
import { required } from "../../ground/api/loader.js";
import { type Path, refuse } from "../../ground/api/refusal.js";
import { loadParticipantAt, loadParticipants, type Participant } from "../../intake/participants/loaders.js";
import { bedLabel, unitTitle } from "../../intake/units/details.js";
import { type BedPlace, bedPlace } from "../../results/buildings/places.js";
import { type Room, roomOf } from "../../results/rooms/list-rooms.js";
import { requireInventory } from "../../results/runs/current-run.js";
import { heldBy } from "../../results/runs/held-by.js";
import { findTwoPlaces, type Place, requirePlace } from "../../results/runs/places.js";
import { askAboutRun } from "../../results/runs/request-thread.js";
import { describeConflicts, type WordedConflict } from "./describe-conflicts.js";
import { type ByHand, previewThread, type RoomByIds } from "./preview-thread.js";

/** Pairs, whose people are loaded only for the page that is asked for. */
interface PairList {
  length: number;
  load(at: number): Promise<{ members: Participant[] }>;
}

/** What a swap or a move would do. */
export interface SwapPreview {
  rooms: Room[];
  roomsBefore: Room[];
  moves: { participant: Participant; from: BedPlace | null; to: BedPlace | null }[];
  leftOver: Participant | null;
  conflicts: WordedConflict[];
  blockingPairCount: number;
  made: PairList;
  removed: PairList;
}

/** A swap or a move of people whom the run has, to places that it has. */
export interface Proposal extends ByHand {
  from: Place[];
}

export async function proposeSwap(
  context: Context,
  run: Run,
  ids: RunSwapPreviewArgs,
  path: Path = [],
): Promise<Proposal> {
  const { tenantId } = authorize(context, "read others' rankings");
  const [a, b] = await context.app.db.inTenant(tenantId, (tx) => findTwoPlaces(tx, run, ids, path));
  if (a.poolResult.name !== b.poolResult.name)
    refuse(
      "DIFFERENT_POOLS",
      "The two are in different pools. Choose two people of one pool.",
      path.concat("b"),
    );
  if (a.room === b.room && a.bed === b.bed) {
    const state =
      a.room !== null ? "The two share a room" : `Neither has a ${run.hasInventory ? "bed" : "roommate"}`;
    refuse("INVALID_INPUT", `${state}, so a swap would change nothing.`, path.concat("b"));
  }
  return { ids: [ids.a, ids.b], from: [a, b] };
}

/** To the bed that was asked for, or the first free one. */
export function proposeMove(
  context: Context,
  run: Run,
  { participantId, unitId, bed }: RunMovePreviewArgs,
  path: Path = [],
): Promise<Proposal> {
  const { tenantId } = authorize(context, "read others' rankings");
  requireInventory(run);
  return context.app.db.inTenant(tenantId, async (tx) => {
    const from = await requirePlace(tx, run, participantId, [...path, "participantId"]);
    const unit = isId(unitId) && (await tx.runUnit.findFirst({ where: { ...heldBy(run), id: unitId } }));
    if (!unit)
      refuse(
        "NOT_FOUND",
        `Run ${run.number} has no such unit. A rematch takes in new ones.`,
        path.concat("unitId"),
      );
    if (bed != null && (bed < 1 || bed > unit.beds))
      refuseValue([...path, "bed"], `must be from 1 to ${unit.beds}`);
    const taken = await tx.placement.findMany({ where: { ...heldBy(run), room: unit.number } });
    const wanted = bed == null ? Array.from({ length: unit.beds }, (_, at) => at + 1) : [bed];
    const free = wanted.find((each) => !taken.some((place) => place.bed === each));
    if (free === undefined) {
      const [what, field] = bed == null ? ["Every bed", "unitId"] : [`Bed ${bedLabel(unit, bed)}`, "bed"];
      refuse(
        "BED_TAKEN",
        `${what} of ${unitTitle(unit)} is taken. Choose another, or swap two people.`,
        path.concat(field),
      );
    }
    return { ids: [participantId], to: { room: unit.number, bed: free }, from: [from] };
  });
}

export async function preview(
  context: Context,
  run: Run,
  { from, ...change }: Proposal,
): Promise<SwapPreview> {
  const to = change.to ? [change.to] : from.toReversed();
  // The mutation that follows a preview asks the same again.
  const wanted = { reading: "readRankings", remember: true, originIds: [from[0]!.poolResultId] };
  const effect = await askAboutRun(context, run, previewThread, change, wanted);
  const toRoom = async (room: RoomByIds): Promise<Room> =>
    roomOf(run.id, room, await loadParticipants(context, room.ids));
  const at = (position: number): Promise<Participant> =>
    required(loadParticipantAt(context, `${run.roundId}:${position}`));
  const toList = (pairs: IndexPair[]): PairList => ({
    length: pairs.length,
    load: async (place) => ({ members: await Promise.all(pairs[place]!.map(at)) }),
  });
  const [movers, rooms, roomsBefore] = await Promise.all([
    loadParticipants(context, change.ids),
    Promise.all(effect.after.map(toRoom)),
    Promise.all(effect.before.map(toRoom)),
  ]);
  const moves = (run.hasInventory ? movers : []).map(async (participant, place) => {
    const beds = await Promise.all([from[place]!, to[place]!].map((spot) => bedPlace(context, run.id, spot)));
    return { participant, from: beds[0]!, to: beds[1]! };
  });
  return {
    rooms,
    roomsBefore,
    moves: await Promise.all(moves),
    leftOver: movers.find((_, place) => to[place]!.room === null) ?? null,
    conflicts: await describeConflicts(context, run, effect),
    blockingPairCount: run.blockingPairCount! + effect.made.length - effect.removed.length,
    made: toList(effect.made),
    removed: toList(effect.removed),
  };
}
