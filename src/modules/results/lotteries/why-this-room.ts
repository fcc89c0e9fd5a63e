import type { RunWhyThisRoomArgs } from "../../../generated/graphql.js";
import type { Run } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import { authorize } from "../../ground/access/permissions.js";
import type { Context } from "../../ground/api/context.js";
import { mark } from "../buildings/marks.js";
import { spellOut } from "../buildings/spell-out.js";
import { explainStep } from "../reviews/causes.js";
import { withHistory } from "../reviews/why-not.js";
import type { Basis } from "../runs/basis.sql.js";
import { type History, readHistory } from "../runs/history.js";
import { requirePlace } from "../runs/places.js";
import { solveBehind } from "../runs/read-runs.js";
import { askAboutRun } from "../runs/request-thread.js";
import { forStudentThread } from "./for-student-thread.js";
import { getLottery, listTurns } from "./read-lottery.js";
import { whyRoomThread } from "./why-room-thread.js";

export async function explainRoom(
  context: Context,
  run: Run,
  { participantId: id, forStudent }: RunWhyThisRoomArgs,
): Promise<string[]> {
  const { tenantId } = authorize(context, "read others' rankings");
  const { db } = context.app;
  const place = await db.inTenant(tenantId, (tx) => requirePlace(tx, run, id, ["participantId"]));
  const wanted = { reading: "readRankings", originIds: [place.poolResultId] };
  const historyOf = (ids: string[]): Promise<History> =>
    db.inTenant(tenantId, (tx) => readHistory(tx, run, ids));
  const spell = (sentences: string[]): Promise<string[]> =>
    Promise.all(sentences.map((sentence) => spellOut(context, run.id, sentence)));

  if (forStudent) {
    const step = (await historyOf([id])).lastStep(id);
    const question = { id, step, drewKinds: (await getLottery(context, run)) !== null };
    return spell(await askAboutRun(context, run, forStudentThread, question, { ...wanted, answers: false }));
  }

  const listed = await db.inTenant(tenantId, (tx) => countListed(tx, run, id));
  const { where, rest, missed } = await askAboutRun(context, run, whyRoomThread, { id, listed }, wanted);
  const history = await historyOf([id, ...missed.map((friend) => friend.id)]);
  const step = history.lastStep(id);
  const solve = await solveBehind(context, run);
  const turns = solve.hasInventory
    ? (await listTurns(context, { run: solve }, { participantId: id, first: 3 })).nodes
    : [];
  const friends = missed.map(async (friend) => {
    const { explanation } = await withHistory(context, run, history, [id, friend.id], friend.why);
    return `Not with ${mark(friend.id)} (choice ${friend.rank}): ${explanation}`;
  });
  return spell([
    where,
    ...turns.map(({ explanation }) => (step ? `In run ${solve.number}, ${explanation}` : explanation)),
    ...(step ? [await explainStep(context, run, mark(id), step)] : []),
    ...rest,
    ...(await Promise.all(friends)),
  ]);
}

/** A run's own copy of a ranking lacks those who had left. Null if the ranking has been replaced since. */
async function countListed(tx: Transaction, run: Run, participantId: string): Promise<number | null> {
  const ranking = await tx.ranking.findFirst({ where: { participantId } });
  const frozenAt = new Date((run.basis as Basis | null)?.lastResponseAt ?? run.frozenAt);
  return ranking && ranking.submittedAt > frozenAt ? null : (ranking?.choices.length ?? 0);
}
