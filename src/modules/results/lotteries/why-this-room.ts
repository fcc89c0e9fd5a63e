import type { Run } from "../../../generated/prisma/client.js";
import { authorize } from "../../ground/access/permissions.js";
import type { Context } from "../../ground/api/context.js";
import { spellOut } from "../buildings/spell-out.js";
import { readWording } from "../reviews/why-not.js";
import { askAboutPool, findPlace, type Place, requirePlace } from "../runs/read-pool.js";
import { askAboutRound, hasBeds } from "../runs/read-round.js";
import { listTurns, solveBehind } from "./read-lottery.js";

export async function explainRoom(context: Context, run: Run, participantId: string): Promise<string[]> {
  const { tenantId } = authorize(context, "read others' rankings");
  const { db } = context.app;
  const place = await db.inTenant(tenantId, (tx) => requirePlace(tx, run, participantId, ["participantId"]));
  const marked = hasBeds(run)
    ? await askAboutRound<string[]>(
        context,
        run,
        { file: "modules/results/lotteries/why-room-thread.js", reading: "readRankings" },
        { id: participantId },
      )
    : await explainPair(context, run, place);
  const [where, ...rest] = await Promise.all(marked.map((sentence) => spellOut(context, run.id, sentence)));

  const solve = await solveBehind(context, run);
  const first =
    solve.id === run.id ? place : await db.inTenant(tenantId, (tx) => findPlace(tx, solve.id, participantId));
  const turns = hasBeds(solve)
    ? (await listTurns(context, { run: solve }, { participantId, first: 3 })).nodes
    : [];
  const later = !first
    ? [`They were not in run ${solve.number}, which matched everyone, and came in through a later change.`]
    : first.room === place.room
      ? []
      : [`A change after run ${solve.number} moved them.`];
  return [where!, ...turns.map((turn) => turn.explanation), ...later, ...rest];
}

async function explainPair(context: Context, run: Run, { poolResultId, index }: Place): Promise<string[]> {
  return askAboutPool(
    context,
    { roundId: run.roundId, poolResultId },
    "modules/results/lotteries/why-pair-thread.js",
    { ...(await readWording(context, run, poolResultId)), person: index },
  );
}
