import { Prisma, type ResultMailing, type Run } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import { compareRuns } from "../../results/runs/compare-runs.sql.js";
import { heldBySql } from "../../results/runs/held-by.js";

/**
 * For a published run: the result for those who had none, and a note for those whose roommates, unit or
 * labelled bed differ from the run published before. Rooms are compared by members, since their numbers can shift.
 */
export async function queueResultMail(
  tx: Transaction,
  { runId, earlierRunId }: ResultMailing,
): Promise<void> {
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
