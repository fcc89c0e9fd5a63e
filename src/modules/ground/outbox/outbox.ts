import type { Mail } from "../../../generated/prisma/client.js";
import type { App } from "../../../platform/app.js";
import type { Transaction } from "../../../platform/database/database.js";

/** Two queues, so that a sign-in mail never stands behind a round's. A job works through one tenant's lane. */
export const URGENT_MAIL = "urgent-mail";
export const BULK_MAIL = "bulk-mail";

export type Lane = "urgent" | "bulk";

/** Call it after the commit. It only saves the wait for the next sweep. */
export function enqueueUrgentMail(app: App, { id, tenantId }: Mail): Promise<void> {
  return app.queues.add(URGENT_MAIL, id, { tenantId, id });
}

/** A sweep: one job for each lane that has mail due, however much that is. */
export async function enqueueWaitingMail(app: App): Promise<void> {
  const lanes = await app.db.acrossTenants(selectDueLanes);
  await Promise.all(
    lanes.map(({ id, urgent }) => app.queues.add(urgent ? URGENT_MAIL : BULK_MAIL, id, { tenantId: id, id })),
  );
}

/** One step into the index for each tenant's lane, however much mail waits there. */
function selectDueLanes(tx: Transaction): Promise<{ id: string; urgent: boolean }[]> {
  return tx.$queryRaw`
    SELECT tenant.id, lane.urgent FROM tenant, (VALUES (true), (false)) AS lane (urgent)
    WHERE (SELECT min(due_at) FROM mail WHERE tenant_id = tenant.id AND urgent = lane.urgent) <= now()`;
}
