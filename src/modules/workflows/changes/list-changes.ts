import type { PendingChanges, RoomChangeKind, RunChangesArgs } from "../../../generated/graphql.js";
import type { Run } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import { authorize } from "../../ground/access/permissions.js";
import type { Context } from "../../ground/api/context.js";
import { required } from "../../ground/api/loader.js";
import { type Connection, connection, type Page, parsePage } from "../../ground/api/paging.js";
import { refuse } from "../../ground/api/refusal.js";
import { loadParticipants, type Participant } from "../../intake/participants/loaders.js";
import { getRound } from "../../intake/rounds/read-rounds.js";
import { type BedPlace, bedPlace } from "../../results/buildings/places.js";
import { explainMove } from "../../results/reviews/causes.js";
import { compareRuns, type Difference, haveSameRooms } from "../../results/runs/compare-runs.sql.js";
import { requireDone } from "../../results/runs/current-run.js";
import { countPendingChanges } from "../../results/runs/pending-changes.js";
import { getRun } from "../../results/runs/read-runs.js";

export interface RoomChange extends Pick<Difference, "news"> {
  participant: Participant;
  kind: RoomChangeKind;
  before: Participant[];
  after: Participant[];
  bedBefore: BedPlace | null;
  bedAfter: BedPlace | null;
  /** Reading it can be logged, so it is worked out only if it is asked for. */
  explain(): Promise<string | null>;
}

interface Counts {
  toldCount: number;
  mailedCount: number;
}

export async function listChanges(
  context: Context,
  run: Run,
  args: RunChangesArgs,
): Promise<Connection<RoomChange> & Counts> {
  const { tenantId } = authorize(context, "see a round's runs");
  const page = parsePage(args);
  const sinceId = args.sinceRunId ?? run.basedOnId;
  if (sinceId === null || run.status !== "DONE")
    return { ...connection(page, [], 0), toldCount: 0, mailedCount: 0 };
  const since = await getRun(context, sinceId);
  if (since?.roundId !== run.roundId) refuse("NOT_FOUND", "The round has no such run.");
  requireDone(since);

  const { rows, total, ...counts } = await context.app.db.inTenant(tenantId, (tx) =>
    readDifferences(tx, since, run, page, args.news),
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
    const explain = async (): Promise<string | null> => {
      // A placement keeps the cause of its last move, which may be older than the run compared with.
      if (!row.cause || !hasOtherBed(row)) return null;
      const move = { from: { room: row.roomBefore }, to: { ...row, room: row.roomAfter } };
      return `${await explainMove(context, run, participant!.name, move)}.`;
    };
    return {
      participant: participant!,
      kind: kindOf(row),
      news: row.news,
      before,
      after,
      bedBefore,
      bedAfter,
      explain,
    };
  });
  return { ...found, ...counts, nodes: await Promise.all(nodes) };
}

function hasOtherBed({ roomBefore, roomAfter, bedBefore, bedAfter }: Difference): boolean {
  return roomBefore !== roomAfter || bedBefore !== bedAfter;
}

function kindOf(row: Difference): RoomChangeKind {
  if (!row.before) return "ARRIVED";
  if (!row.after) return "WITHDREW";
  if (row.before.join() !== row.after.join()) return "ROOMMATE_CHANGED";
  return hasOtherBed(row) ? "BED_CHANGED" : "RENAMED";
}

/** Whether students see these very rooms, if perhaps from another run. */
export async function matchesPublished(context: Context, run: Run): Promise<boolean> {
  const { tenantId } = authorize(context, "see a round's runs");
  const published = await getRun(context, (await required(getRound(context, run.roundId))).publishedRunId);
  if (!published || run.status !== "DONE") return false;
  return (
    published.id === run.id || context.app.db.inTenant(tenantId, (tx) => haveSameRooms(tx, published, run))
  );
}

export async function getPendingChanges(context: Context, run: Run): Promise<PendingChanges | null> {
  const { tenantId } = authorize(context, "see a round's runs");
  if (run.status !== "DONE") return null;
  return context.app.db.inTenant(tenantId, (tx) => countPendingChanges(tx, run));
}

type Differences = Counts & { rows: Difference[] | null; total: number };

async function readDifferences(
  tx: Transaction,
  since: Run,
  run: Run,
  page: Page,
  news: RunChangesArgs["news"] = null,
): Promise<Differences> {
  const [found] = await tx.$queryRaw<Differences[]>`
    WITH changed AS (
      SELECT * FROM ${compareRuns(since, run)} AS changes WHERE ${news}::text IS NULL OR news = ${news})
    SELECT count(*)::int AS total, count(news)::int AS "toldCount", count(*) FILTER (WHERE mailed)::int AS "mailedCount",
      (SELECT json_agg(page) FROM (
        SELECT * FROM changed ORDER BY position OFFSET ${page.start} LIMIT ${page.first + 1}) page) AS rows
    FROM changed`;
  return found!;
}
