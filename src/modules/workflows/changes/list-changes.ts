import type { PendingChanges, RoomChangeKind, RunChangesArgs } from "../../../generated/graphql.js";
import type { Run } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import { authorize } from "../../ground/access/permissions.js";
import type { Context } from "../../ground/api/context.js";
import type { Page } from "../../ground/api/paging.js";
import { type Connection, connection, parsePage } from "../../ground/api/paging.js";
import { refuse } from "../../ground/api/refusal.js";
import { loadParticipants, type Participant } from "../../intake/participants/loaders.js";
import { type BedPlace, bedPlace } from "../../results/buildings/places.js";
import { compareRuns } from "../../results/runs/compare-runs.sql.js";
import { requireDone } from "../../results/runs/current-run.js";
import { countPendingChanges } from "../../results/runs/pending-changes.js";
import { getRun } from "../../results/runs/read-runs.js";

interface RoomChange {
  participant: Participant;
  kind: RoomChangeKind;
  before: Participant[];
  after: Participant[];
  bedBefore: BedPlace | null;
  bedAfter: BedPlace | null;
}

export async function listChanges(
  context: Context,
  run: Run,
  args: RunChangesArgs,
): Promise<Connection<RoomChange>> {
  const { tenantId } = authorize(context, "see a round's runs");
  const page = parsePage(args);
  const sinceId = args.sinceRunId ?? run.basedOnId;
  if (sinceId === null || run.status !== "DONE") return connection(page, [], 0);
  const since = await getRun(context, sinceId);
  if (since?.roundId !== run.roundId) refuse("NOT_FOUND", "The round has no such run.");
  requireDone(since);

  const { rows, total } = await context.app.db.inTenant(tenantId, (tx) =>
    readDifferences(tx, since, run, page),
  );
  const found = connection(page, rows ?? [], total);
  const nodes = found.nodes.map(async (row): Promise<RoomChange> => {
    const [[participant], before, after, bedBefore, bedAfter] = await Promise.all([
      loadParticipants(context, [row.id]),
      loadParticipants(context, row.before ?? []),
      loadParticipants(context, row.after ?? []),
      bedPlace(context, since.id, { room: row.roomBefore, bed: row.bedBefore }),
      bedPlace(context, run.id, { room: row.roomAfter, bed: row.bedAfter }),
    ]);
    const changed = row.before?.join() === row.after?.join() ? "BED_CHANGED" : "ROOMMATE_CHANGED";
    const kind = row.before ? (row.after ? changed : "WITHDREW") : "ARRIVED";
    return { participant: participant!, kind, before, after, bedBefore, bedAfter };
  });
  return { ...found, nodes: await Promise.all(nodes) };
}

export async function getPendingChanges(context: Context, run: Run): Promise<PendingChanges | null> {
  const { tenantId } = authorize(context, "see a round's runs");
  if (run.status !== "DONE") return null;
  return context.app.db.inTenant(tenantId, (tx) => countPendingChanges(tx, run));
}

/** Roommates' ids; null for someone whom the run does not cover. */
interface Difference {
  id: string;
  before: string[] | null;
  after: string[] | null;
  /** With an inventory. */
  roomBefore: number | null;
  roomAfter: number | null;
  bedBefore: number | null;
  bedAfter: number | null;
}

async function readDifferences(
  tx: Transaction,
  since: Run,
  run: Run,
  page: Page,
): Promise<{ rows: Difference[] | null; total: number }> {
  const [found] = await tx.$queryRaw<{ rows: Difference[] | null; total: number }[]>`
    WITH changed AS (
      SELECT * FROM ${compareRuns(since, run)} AS compared
      WHERE (before, "roomBefore", "bedBefore") IS DISTINCT FROM (after, "roomAfter", "bedAfter"))
    SELECT (SELECT count(*)::int FROM changed) AS total,
      (SELECT json_agg(page) FROM (
        SELECT * FROM changed ORDER BY position OFFSET ${page.start} LIMIT ${page.first + 1}) page) AS rows`;
  return found!;
}
