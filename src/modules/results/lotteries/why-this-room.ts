import type { Run } from "../../../generated/prisma/client.js";
import { authorize } from "../../ground/access/permissions.js";
import type { Context } from "../../ground/api/context.js";
import { spellOut } from "../buildings/spell-out.js";
import { findPlace, requirePlace } from "../runs/places.js";
import { askAboutRun } from "../runs/request-thread.js";
import { listTurns, solveBehind } from "./read-lottery.js";
import { whyRoomThread } from "./why-room-thread.js";

export async function explainRoom(context: Context, run: Run, participantId: string): Promise<string[]> {
  const { tenantId } = authorize(context, "read others' rankings");
  const { db } = context.app;
  const place = await db.inTenant(tenantId, (tx) => requirePlace(tx, run, participantId, ["participantId"]));
  const wanted = { reading: "readRankings", originIds: [place.poolResultId] };
  const marked = await askAboutRun(context, run, whyRoomThread, { id: participantId }, wanted);
  const [where, ...rest] = await Promise.all(marked.map((sentence) => spellOut(context, run.id, sentence)));

  const solve = await solveBehind(context, run);
  const first =
    solve.id === run.id ? place : await db.inTenant(tenantId, (tx) => findPlace(tx, solve, participantId));
  const turns = solve.hasInventory
    ? (await listTurns(context, { run: solve }, { participantId, first: 3 })).nodes
    : [];
  const later = !first
    ? [`They were not in run ${solve.number}, which matched everyone, and came in through a later change.`]
    : first.room === place.room
      ? []
      : [`A change after run ${solve.number} moved them.`];
  return [where!, ...turns.map((turn) => turn.explanation), ...later, ...rest];
}
