import { Prisma, type RoomNews, type Run } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import type { Figures } from "./stored-run.js";

/** A row of `compareRuns`. */
export interface Difference {
  id: string;
  /** Roommates' ids; null for someone whom the run does not cover. */
  before: string[] | null;
  after: string[] | null;
  /** With an inventory. */
  roomBefore: number | null;
  roomAfter: number | null;
  bedBefore: number | null;
  bedAfter: number | null;
  /** Of the last move that put them where the later run has them. */
  cause: Figures["cause"];
  causeOther: Figures["causeOther"];
  /** What they would be told. Null if they have withdrawn, or if all that they can see is the same. */
  news: RoomNews | null;
  /** Whether that would reach them by mail. */
  mailed: boolean;
}

function rangesOf(since: Run | null, run: Run): Record<"inRound" | "inOneOnly" | "then" | "now", Prisma.Sql> {
  const [then, now] = [since?.number ?? 0, run.number].map(
    (number) => Prisma.sql`(from_run <= ${number} AND until_run > ${number})`,
  ) as [Prisma.Sql, Prisma.Sql];
  return {
    inRound: Prisma.sql`round_id = ${run.roundId}::uuid`,
    inOneOnly: Prisma.sql`${then} <> ${now}`,
    then,
    now,
  };
}

/**
 * A table of everyone whose place differs between two runs. Review's list, its counts and the mail all read it. Only
 * rooms in which a row began or ended are read, and OFFSET 0 and LIMIT hold the planner to look-ups by key.
 */
export function compareRuns(since: Run | null, run: Run): Prisma.Sql {
  const { inRound, inOneOnly, then, now } = rangesOf(since, run);
  return Prisma.sql`(
    WITH rooms AS (
      SELECT room FROM placement WHERE ${inRound} AND ${inOneOnly} UNION SELECT number FROM run_unit WHERE ${inRound} AND ${inOneOnly}),
    rows AS (
      SELECT placed.* FROM rooms, LATERAL (SELECT * FROM placement WHERE ${inRound} AND room = rooms.room OFFSET 0) AS placed
      UNION ALL SELECT * FROM placement WHERE ${inRound} AND room IS NULL AND ${inOneOnly}),
    sides AS (
      SELECT participant_id AS id, position, later, room, bed, cause, cause_other,
        array_remove(array_agg(participant_id) OVER (
          PARTITION BY later, room, CASE WHEN room IS NULL THEN participant_id END ORDER BY position
          ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING), participant_id) AS mates,
        (SELECT (building, name, bed_labels[bed])::text FROM run_unit
          WHERE bed > 0 AND ${inRound} AND number = room AND from_run <= side.run AND until_run > side.run LIMIT 1) AS address
      FROM rows JOIN (VALUES (${since?.number ?? 0}::int, false), (${run.number}::int, true)) AS side (run, later)
        ON CASE WHEN later THEN ${now} ELSE ${then} END),
    compared AS (
      SELECT id, position, max(mates) FILTER (WHERE NOT later) AS before, max(mates) FILTER (WHERE later) AS after,
        max(room) FILTER (WHERE NOT later AND bed > 0) AS "roomBefore", max(room) FILTER (WHERE later AND bed > 0) AS "roomAfter",
        max(bed) FILTER (WHERE NOT later) AS "bedBefore", max(bed) FILTER (WHERE later) AS "bedAfter",
        max(cause::text) FILTER (WHERE later) AS cause, max(cause_other) FILTER (WHERE later) AS "causeOther",
        max(address) FILTER (WHERE NOT later) IS DISTINCT FROM max(address) FILTER (WHERE later) AS readdressed
      FROM sides GROUP BY id, position)
    SELECT compared.*, p.person_id, news,
      news IS NOT NULL AND (SELECT email IS NOT NULL FROM person WHERE id = p.person_id LIMIT 1) AS mailed
    FROM compared, LATERAL (SELECT * FROM participant WHERE id = compared.id LIMIT 1) AS p, LATERAL (
      SELECT CASE
        WHEN after IS NULL OR p.withdrawn_at IS NOT NULL THEN NULL
        WHEN before IS NULL THEN 'RESULT'
        WHEN readdressed AND "roomBefore" IS NULL THEN 'BED_GIVEN'
        WHEN readdressed AND "roomAfter" IS NULL THEN 'BED_LOST'
        WHEN readdressed AND "roomBefore" <> "roomAfter" THEN 'MOVED'
        WHEN before = after AND NOT readdressed THEN NULL
        WHEN before = after THEN CASE WHEN "bedBefore" = "bedAfter" THEN 'RENAMED' ELSE 'OTHER_BED' END
        WHEN before <@ after THEN 'ROOMMATE_JOINED'
        WHEN "roomAfter" IS NULL AND (SELECT true FROM placement WHERE participant_id = before[1] AND ${now} LIMIT 1)
          THEN 'OTHER_ROOMMATE'
        WHEN after <@ before THEN 'ROOMMATE_LEFT'
        ELSE 'ROOMMATE_REPLACED' END AS news OFFSET 0) AS told
    WHERE readdressed OR (before, "roomBefore", "bedBefore") IS DISTINCT FROM (after, "roomAfter", "bedAfter"))`;
}

/** Whether two runs have the same people in the same places of the same pools, and the same units. */
export async function haveSameRooms(tx: Transaction, since: Run, run: Run): Promise<boolean> {
  const { inRound, inOneOnly } = rangesOf(since, run);
  // Of the rows that only one run holds, each must have its twin in the other.
  const [found] = await tx.$queryRaw<{ same: boolean }[]>`
    SELECT NOT EXISTS (
        SELECT FROM placement WHERE ${inRound} AND ${inOneOnly}
        GROUP BY participant_id, room, bed, (SELECT name FROM pool_result WHERE id = pool_result_id) HAVING count(*) = 1)
      AND NOT EXISTS (
        SELECT FROM run_unit WHERE ${inRound} AND ${inOneOnly}
        GROUP BY number, building, name, beds, bed_labels, kind, pool, tags, offline HAVING count(*) = 1) AS same`;
  return found!.same;
}
