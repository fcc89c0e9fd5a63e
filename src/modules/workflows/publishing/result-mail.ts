import type { Round } from "../../../generated/prisma/client.js";
import { Prisma, type ResultMailing, type Run } from "../../../generated/prisma/client.js";
import type { App } from "../../../platform/app.js";
import type { Transaction } from "../../../platform/database/database.js";
import { lockRound } from "../../intake/rounds/lock-round.js";
import { compareRuns } from "../../results/runs/compare-runs.sql.js";
import { heldBySql } from "../../results/runs/held-by.js";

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

/**
 * For a published run: the result for those who had none, and a note for those whose roommates, unit or
 * labelled bed differ from the run published before. Rooms are compared by members, since their numbers can shift.
 */
async function queueResultMail(tx: Transaction, { runId, earlierRunId }: ResultMailing): Promise<void> {
  const run = await tx.run.findUniqueOrThrow({ where: { id: runId } });
  const since = earlierRunId ? await tx.run.findUniqueOrThrow({ where: { id: earlierRunId } }) : null;
  const place = (of: Run, side: "Before" | "After"): Prisma.Sql => Prisma.sql`
    (SELECT (building, name, bed_labels[${Prisma.raw(`"bed${side}"`)}])::text FROM run_unit
      WHERE ${heldBySql(of)} AND number = ${Prisma.raw(`"room${side}"`)})`;
  // LIMIT holds the planner to look-ups by key.
  await tx.$executeRaw`
    INSERT INTO mail (tenant_id, round_id, person_id, kind)
    SELECT p.tenant_id, p.round_id, p.person_id, (CASE WHEN before IS NULL THEN 'RESULT' ELSE 'ROOM_CHANGED' END)::mail_kind
    FROM ${compareRuns(since, run)} AS news,
      LATERAL (SELECT * FROM participant WHERE id = news.id LIMIT 1) p,
      LATERAL (SELECT email FROM person WHERE id = p.person_id LIMIT 1) person
    WHERE p.withdrawn_at IS NULL AND person.email IS NOT NULL AND after IS NOT NULL
      AND (before IS DISTINCT FROM after OR ${place(since ?? run, "Before")} IS DISTINCT FROM ${place(run, "After")})`;
}
