import type { RunMovePreviewArgs, RunSwapPreviewArgs } from "../../../generated/graphql.js";
import type { Run } from "../../../generated/prisma/client.js";
import { authorize } from "../../ground/access/permissions.js";
import { type Context, signedIn } from "../../ground/api/context.js";
import { isId, refuseValue } from "../../ground/api/input.js";
import { type Path, refuse } from "../../ground/api/refusal.js";
import { loadParticipants } from "../../intake/participants/loaders.js";
import { bedLabel, unitTitle } from "../../intake/units/details.js";
import { MARK } from "../../results/buildings/marks.js";
import { bedPlace } from "../../results/buildings/places.js";
import { spellOut } from "../../results/buildings/spell-out.js";
import { type Room, roomOf } from "../../results/rooms/list-rooms.js";
import { loadPoolResults } from "../../results/runs/loaders.js";
import { findTwoPlaces, type Place, requirePlace } from "../../results/runs/read-pool.js";
import { askAboutRound, requireBeds } from "../../results/runs/read-round.js";
import type { Move } from "./apply-move.js";
import { findLaterConflicts, restate } from "./later-rules.js";
import type { PairList, SwapPreview } from "./preview.js";
import type { ConflictByIds, MoveEffect, RoomByIds } from "./preview-thread.js";

type Spot = Pick<Place, "room" | "bed">;

export async function previewBedSwap(
  context: Context,
  run: Run,
  ids: RunSwapPreviewArgs,
  path: Path,
): Promise<SwapPreview> {
  const { tenantId } = authorize(context, "read others' rankings");
  const places = await context.app.db.inTenant(tenantId, (tx) => findTwoPlaces(tx, run, ids, path));
  const results = await loadPoolResults(context, run.id);
  const [one, other] = places.map(({ poolResultId }) => results!.find(({ id }) => id === poolResultId)!.name);
  if (one !== other)
    refuse("DIFFERENT_POOLS", "The two are in different pools. Choose two people of one pool.", [
      ...path,
      "b",
    ]);
  if (places.every(({ room }) => room === null))
    refuse("INVALID_INPUT", "Neither has a bed, so a swap would change nothing.", [...path, "b"]);
  return describeEffect(context, run, { ids: [ids.a, ids.b] }, places, places.toReversed());
}

/** `to` is the bed that was asked for, or the first free one. */
export async function previewMove(
  context: Context,
  run: Run,
  { participantId, unitId, bed }: RunMovePreviewArgs,
  path: Path = [],
): Promise<SwapPreview & { to: NonNullable<Move["to"]> }> {
  const { tenantId } = authorize(context, "read others' rankings");
  requireBeds(run);
  const { from, to } = await context.app.db.inTenant(tenantId, async (tx) => {
    const from = await requirePlace(tx, run, participantId, [...path, "participantId"]);
    const unit = isId(unitId) && (await tx.runUnit.findFirst({ where: { runId: run.id, id: unitId } }));
    if (!unit)
      refuse("NOT_FOUND", `Run ${run.number} has no such unit. A rematch takes in new ones.`, [
        ...path,
        "unitId",
      ]);
    if (bed != null && (bed < 1 || bed > unit.beds))
      refuseValue([...path, "bed"], `must be from 1 to ${unit.beds}`);
    const taken = (await tx.placement.findMany({ where: { runId: run.id, room: unit.number } })).map(
      (place) => place.bed,
    );
    const wanted = bed == null ? Array.from({ length: unit.beds }, (_, at) => at + 1) : [bed];
    const free = wanted.find((each) => !taken.includes(each));
    if (free === undefined) {
      const what = bed == null ? "Every bed" : `Bed ${bedLabel(unit, bed)}`;
      refuse("BED_TAKEN", `${what} of ${unitTitle(unit)} is taken. Choose another, or swap two people.`, [
        ...path,
        bed == null ? "unitId" : "bed",
      ]);
    }
    return { from, to: { room: unit.number, bed: free } };
  });
  return { ...(await describeEffect(context, run, { ids: [participantId], to }, [from], [to])), to };
}

async function describeEffect(
  context: Context,
  run: Run,
  move: Move,
  from: Spot[],
  to: Spot[],
): Promise<SwapPreview> {
  const { ids } = move;
  const thread = { file: "modules/workflows/moves/preview-thread.js", reading: "readRankings" };
  const found = await askAboutRound<MoveEffect | null>(context, run, thread, move);
  const explanation = `${MARK}${move.to?.room}${MARK} was offline, or for a pool with nobody in it, when these rooms were made.`;
  const effect: MoveEffect = found ?? {
    before: [],
    after: [],
    made: [],
    removed: [],
    conflicts: [{ ids, kind: "UNIT", explanation }],
  };
  await context.app.db.inTenant(signedIn(context).tenantId, async (tx) => {
    const later: ConflictByIds[] = [];
    for (const [at, id] of found ? ids.entries() : []) {
      const room = effect.after.find(({ number }) => number === to[at]!.room);
      if (from[at]!.room !== to[at]!.room) later.push(...(await findLaterConflicts(tx, run, id, room)));
    }
    for (const [at, conflict] of effect.conflicts.entries())
      effect.conflicts[at] = await restate(tx, conflict, later);
    effect.conflicts.push(...later);
  });

  const toRoom = async (room: RoomByIds): Promise<Room> =>
    roomOf(run.id, room, await loadParticipants(context, room.ids));
  const toList = (pairs: string[][]): PairList => ({
    length: pairs.length,
    load: async (at) => ({ members: await loadParticipants(context, pairs[at]!) }),
  });
  const movers = await loadParticipants(context, ids);
  const distinct = [
    ...new Map(effect.conflicts.map((conflict) => [conflict.explanation, conflict])).values(),
  ];
  return {
    rooms: await Promise.all(effect.after.map(toRoom)),
    roomsBefore: await Promise.all(effect.before.map(toRoom)),
    moves: await Promise.all(
      movers.map(async (participant, at) => ({
        participant,
        from: await bedPlace(context, run.id, from[at]!),
        to: await bedPlace(context, run.id, to[at]!),
      })),
    ),
    leftOver: movers.find((_, at) => to[at]!.room === null) ?? null,
    conflicts: await Promise.all(
      distinct.map(async (conflict) => ({
        kind: conflict.kind,
        members: await loadParticipants(context, conflict.ids),
        explanation: await spellOut(context, run.id, conflict.explanation),
      })),
    ),
    blockingPairCount: run.blockingPairCount! + effect.made.length - effect.removed.length,
    made: toList(effect.made),
    removed: toList(effect.removed),
  };
}
