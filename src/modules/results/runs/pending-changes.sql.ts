import type { PendingChanges } from "../../../generated/graphql.js";
import type { Run } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import { heldBySql } from "./held-by.js";

type ChangedPeople = Pick<PendingChanges, "withdrawnCount" | "arrivedCount" | "movedCount">;
type ChangedResponses = Pick<PendingChanges, "changedRankingCount" | "changedAnswersCount">;

/** Grouping takes the place of a join, whose plan is poor until the tables are analysed. */
export async function countChangedPeople(tx: Transaction, run: Run): Promise<ChangedPeople> {
  const [people] = await tx.$queryRaw<ChangedPeople[]>`
    SELECT count(*) FILTER (WHERE pool IS NULL)::int AS "withdrawnCount",
      count(*) FILTER (WHERE result IS NULL)::int AS "arrivedCount",
      count(*) FILTER (WHERE pools ->> pool <> results ->> result)::int AS "movedCount"
    FROM (
      SELECT max(pool) AS pool, max(result) AS result FROM (
        SELECT id, pool_id::text AS pool, NULL AS result FROM participant
        WHERE round_id = ${run.roundId}::uuid AND withdrawn_at IS NULL
        UNION ALL
        SELECT participant_id, NULL, pool_result_id::text FROM placement WHERE ${heldBySql(run)}) AS sides
      GROUP BY id) AS everyone,
      (SELECT (SELECT jsonb_object_agg(id, name) FROM pool WHERE round_id = ${run.roundId}::uuid) AS pools,
        (SELECT jsonb_object_agg(origin_id, name) FROM pool_result WHERE id = ANY(${run.resultIds}::uuid[])) AS results) AS names`;
  return people!;
}

/** Occupied units that are no longer as the run has them. LIMIT holds the planner to look-ups by key. */
export async function countChangedUnits(tx: Transaction, run: Run): Promise<number> {
  const [found] = await tx.$queryRaw<{ count: number }[]>`
    SELECT count(*)::int FROM (
      SELECT number, building, name, beds, bed_labels, kind, pool, tags, offline FROM run_unit WHERE ${heldBySql(run)}
      EXCEPT
      SELECT number, building, name, beds, bed_labels, kind, pool, tags, offline FROM unit WHERE round_id = ${run.roundId}::uuid
    ) AS changed
    WHERE (SELECT true FROM placement WHERE ${heldBySql(run)} AND room = changed.number LIMIT 1)`;
  return found!.count;
}

/** Of those whom the run covers, and who are still in the round. */
export async function countChangedResponses(
  tx: Transaction,
  run: Run,
  since: Date,
): Promise<ChangedResponses> {
  const [responses] = await tx.$queryRaw<ChangedResponses[]>`
    SELECT count(*) FILTER (WHERE ranked)::int AS "changedRankingCount",
      count(*) FILTER (WHERE answered)::int AS "changedAnswersCount"
    FROM (
      SELECT id, (SELECT submitted_at > ${since} FROM ranking WHERE participant_id = p.id LIMIT 1) AS ranked,
        (SELECT submitted_at > ${since} FROM answer_sheet WHERE participant_id = p.id LIMIT 1) AS answered
      FROM participant p WHERE round_id = ${run.roundId}::uuid AND withdrawn_at IS NULL OFFSET 0) AS p
    WHERE (ranked OR answered)
      AND (SELECT true FROM placement WHERE participant_id = p.id AND from_run <= ${run.number} AND until_run > ${run.number} LIMIT 1)`;
  return responses!;
}
