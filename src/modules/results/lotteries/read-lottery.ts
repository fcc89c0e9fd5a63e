import type { LotteryTurnsArgs } from "../../../generated/graphql.js";
import type { Run } from "../../../generated/prisma/client.js";
import { authorize } from "../../ground/access/permissions.js";
import type { Context } from "../../ground/api/context.js";
import { type Connection, connection, parsePage } from "../../ground/api/paging.js";
import { loadParticipants, type Participant } from "../../intake/participants/loaders.js";
import { spellOut } from "../buildings/spell-out.js";
import { solveBehind } from "../runs/read-runs.js";
import { askAboutRun } from "../runs/request-thread.js";
import { type StoredTurn, turnsThread } from "./turns-thread.js";

export interface Lottery {
  run: Run;
}

export async function getLottery(context: Context, run: Run): Promise<Lottery | null> {
  const { tenantId } = authorize(context, "see a round's runs");
  const solve = await solveBehind(context, run);
  if (!run.hasInventory || !solve.hasInventory) return null;
  const { kindNames } = await context.app.db.inTenant(tenantId, (tx) =>
    tx.runHousing.findFirstOrThrow({ where: { runId: solve.id }, select: { kindNames: true } }),
  );
  return kindNames.some(Boolean) ? { run: solve } : null;
}

export async function listTurns(
  context: Context,
  { run }: Lottery,
  args: LotteryTurnsArgs,
): Promise<Connection<StoredTurn & { members: Participant[] }>> {
  authorize(context, "read an audit trail");
  const question = { page: parsePage(args), participantId: args.participantId };
  const { rows, total } = await askAboutRun(context, run, turnsThread, question, {
    reading: "readTrail",
    answers: false,
  });
  const found = connection(question.page, rows, total);
  const nodes = found.nodes.map(async (turn) => {
    const [members, explanation] = await Promise.all([
      loadParticipants(context, turn.memberIds),
      spellOut(context, run.id, turn.explanation),
    ]);
    return { ...turn, members, explanation };
  });
  return { ...found, nodes: await Promise.all(nodes) };
}
