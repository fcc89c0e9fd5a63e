import { Prisma, type Run } from "../../../generated/prisma/client.js";
import type { App } from "../../../platform/app.js";
import type { Transaction } from "../../../platform/database/database.js";

/** Large rounds have a queue of their own, so that one of them never keeps a small one waiting. */
export const SMALL_RUNS = "small-runs";
export const LARGE_RUNS = "large-runs";
const LARGEST_SMALL_RUN = 2000;

export const HEARTBEAT_MS = 2000;

export function isLarge(participantCount: number): boolean {
  return participantCount > LARGEST_SMALL_RUN;
}

export function enqueueRun(app: App, { id, tenantId, attempt, participantCount }: Waiting): Promise<void> {
  const queue = isLarge(participantCount) ? LARGE_RUNS : SMALL_RUNS;
  // The attempt is in the key because a dead worker's job may still hold the last one.
  return app.queues.add(queue, `${id}-${attempt}`, { tenantId, id });
}

/** A sweep: gives a job to every run that has none, whatever the queue has lost. */
export async function enqueueWaitingRuns(app: App): Promise<void> {
  const waiting = await app.db.acrossTenants(findWaitingRuns);
  await Promise.all(waiting.map((run) => enqueueRun(app, run)));
}

/** A run that no living worker holds, by the database's clock, since workers' clocks may differ. */
export const UNCLAIMED = Prisma.sql`
  (status = 'QUEUED' OR (status = 'RUNNING' AND heartbeat_at < now() - interval '10 seconds'))`;

export type Waiting = Pick<Run, "id" | "tenantId" | "attempt" | "participantCount">;

function findWaitingRuns(tx: Transaction): Promise<Waiting[]> {
  return tx.$queryRaw`
    SELECT id, tenant_id AS "tenantId", attempt, participant_count AS "participantCount"
    FROM run WHERE finished_at IS NULL AND ${UNCLAIMED} ORDER BY created_at LIMIT 1000`;
}
