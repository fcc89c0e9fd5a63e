import type { ResultMailing, Round } from "../../../generated/prisma/client.js";
import type { App } from "../../../platform/app.js";
import type { Transaction } from "../../../platform/database/database.js";
import { lockRound } from "../../intake/rounds/lock-round.js";
import { compareRuns } from "../../results/runs/compare-runs.sql.js";

/** Those who are watching get their match first. */
const HEAD_START_MS = 1000;

/** One row, however large the round. Call it before the round names its new run. */
export async function noteResultMail(tx: Transaction, round: Round, runId: string): Promise<void> {
  if (!round.mailsResults) return;
  await tx.resultMailing.createMany({
    data: { tenantId: round.tenantId, roundId: round.id, runId, earlierRunId: round.publishedRunId },
  });
}

/** A sweep. The row goes in the transaction that writes its mails, so they are written exactly once. */
export async function fanOutResultMail(app: App): Promise<void> {
  const mailings = await app.db.acrossTenants((tx) =>
    tx.resultMailing.findMany({
      where: { createdAt: { lt: new Date(Date.now() - HEAD_START_MS) } },
      orderBy: { createdAt: "asc" },
    }),
  );
  for (const mailing of mailings) {
    const { id, tenantId, roundId } = mailing;
    await app.db
      .inTenant(tenantId, async (tx) => {
        // Holds off an erasure, which would miss the mail that is written meanwhile.
        await lockRound(tx, tenantId, roundId, "shared");
        const { count } = await tx.resultMailing.deleteMany({ where: { id } });
        if (count > 0) await queueResultMail(tx, mailing);
      })
      .catch((err: unknown) => app.log.warn({ err, roundId }, "A round's result mail was not queued yet"));
  }
}

/** A mail for everyone who has news since the run that was published before. */
async function queueResultMail(tx: Transaction, { runId, earlierRunId }: ResultMailing): Promise<void> {
  const run = await tx.run.findUniqueOrThrow({ where: { id: runId } });
  const since = earlierRunId ? await tx.run.findUniqueOrThrow({ where: { id: earlierRunId } }) : null;
  await tx.$executeRaw`
    INSERT INTO mail (tenant_id, round_id, person_id, kind, news)
    SELECT ${run.tenantId}::uuid, ${run.roundId}::uuid, person_id,
      (CASE WHEN news = 'RESULT' THEN 'RESULT' ELSE 'ROOM_CHANGED' END)::mail_kind, news::room_news
    FROM ${compareRuns(since, run)} AS changes WHERE mailed`;
}
