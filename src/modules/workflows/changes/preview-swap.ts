import type { RunSwapPreviewArgs } from "../../../generated/graphql.js";
import type { Run } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import type { Obstacle } from "../../../preferences/standings.js";
import type { IndexPair } from "../../../solver/types.js";
import { authorize } from "../../ground/access/permissions.js";
import type { Context } from "../../ground/api/context.js";
import { type Path, refuse } from "../../ground/api/refusal.js";
import { whyApart } from "../../intake/pair-rules/why-apart.js";
import type { Participant } from "../../intake/participants/loaders.js";
import { type Room, roomOf } from "../../results/rooms/list-rooms.js";
import { participantAt } from "../../results/runs/loaders.js";
import { inputFrozenAt } from "../../results/runs/pending-changes.js";
import { askAboutPool, findTwoPlaces } from "../../results/runs/read-pool.js";
import { hasBeds } from "../../results/runs/read-round.js";
import { groupOf } from "../../results/runs/read-runs.js";
import type { Conflict, PairList, SwapPreview } from "../moves/preview.js";
import { previewBedSwap } from "../moves/preview-move.js";
import type { IndexedPreview } from "./preview-thread.js";

const CONFLICTS: Record<Exclude<Obstacle, "EXCLUDED">, string> = {
  LOCKED:
    "cannot share a room: one of them is locked to someone else. A lock holds until you delete it and rematch.",
  NOT_MUTUAL: "did not both name each other, which this round asks of roommates.",
  DEAL_BREAKER: "would share a room against a deal-breaker.",
};

export async function previewSwap(
  context: Context,
  run: Run,
  ids: RunSwapPreviewArgs,
  path: Path = [],
): Promise<SwapPreview> {
  if (hasBeds(run)) return previewBedSwap(context, run, ids, path);
  const { tenantId } = authorize(context, "read others' rankings");
  const { db } = context.app;
  const [a, b] = await db.inTenant(tenantId, (tx) => findTwoPlaces(tx, run, ids, path));
  const { poolResultId } = a;
  if (b.poolResultId !== poolResultId) {
    refuse("DIFFERENT_POOLS", "The two are in different pools. Choose two people of one pool.", [
      ...path,
      "b",
    ]);
  }
  if (a.room === b.room) {
    const state = a.room === null ? "Neither has a roommate" : "The two share a room";
    refuse("INVALID_INPUT", `${state}, so a swap would change nothing.`, [...path, "b"]);
  }

  const { made, removed, ...found } = await askAboutPool<IndexedPreview>(
    context,
    { roundId: run.roundId, poolResultId },
    "modules/workflows/changes/preview-thread.js",
    { a: a.index, b: b.index },
  );
  const rooms: Room[] = [];
  const conflicts: Conflict[] = [];
  for (const room of found.rooms) {
    const { members } = await groupOf(context, poolResultId, room.members);
    rooms.push(roomOf(run.id, room, members));
    const kind =
      (await db.inTenant(tenantId, (tx) => findLaterRule(tx, run, members))) ??
      found.conflicts.find(({ pair }) => pair[0] === room.members[0])?.obstacle;
    const names = members.map((member) => member.name).join(" and ");
    if (!kind) continue;
    const fault =
      kind === "EXCLUDED"
        ? `cannot share a room: ${await whyApart(context, members[0]!.id, members[1]!.id)}.`
        : CONFLICTS[kind];
    conflicts.push({ members, kind, explanation: `${names} ${fault}` });
  }
  const toList = (pairs: IndexPair[]): PairList => ({
    length: pairs.length,
    load: (at) => groupOf(context, poolResultId, pairs[at]!),
  });
  return {
    rooms,
    roomsBefore: [],
    moves: [],
    leftOver:
      found.leftOver === undefined ? null : await participantAt(context, poolResultId, found.leftOver),
    conflicts,
    blockingPairCount: run.blockingPairCount! + made.length - removed.length,
    made: toList(made),
    removed: toList(removed),
  };
}

/** A rule against this room that the run's frozen input cannot know of. */
async function findLaterRule(
  tx: Transaction,
  run: Run,
  members: readonly Participant[],
): Promise<Obstacle | null> {
  const ids = members.map((member) => member.id);
  const present = { withdrawnAt: null };
  const rules = await tx.pairRule.findMany({
    where: {
      OR: [{ firstId: { in: ids } }, { secondId: { in: ids } }],
      createdAt: { gt: await inputFrozenAt(tx, run) },
      first: present,
      second: present,
    },
  });
  const broken = rules.find(
    ({ kind, firstId, secondId }) =>
      (ids.includes(firstId) && ids.includes(secondId)) !== (kind === "LOCKED"),
  );
  if (!broken) return null;
  return broken.kind === "LOCKED" ? "LOCKED" : "EXCLUDED";
}
