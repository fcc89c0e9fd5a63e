import type { Run } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import type { Page } from "../../ground/api/paging.js";
import { compareRuns } from "../../results/runs/compare-runs.sql.js";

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

export async function readDifferences(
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
