import { Prisma, type Run } from "../../../generated/prisma/client.js";

/**
 * A table of those whose place may differ between two runs: their `id`, and before and after their roommates, room
 * and bed. `before` or `after` is null for someone whom that run does not cover. Only rooms in which a row began or
 * ended are read, each by a look-up behind OFFSET 0.
 */
export function compareRuns(since: Run | null, run: Run): Prisma.Sql {
  const [then, now] = [since?.number ?? 0, run.number];
  const inRound = Prisma.sql`round_id = ${run.roundId}::uuid`;
  const inOneOnly = Prisma.sql`(from_run <= ${then} AND until_run > ${then}) <> (from_run <= ${now} AND until_run > ${now})`;
  return Prisma.sql`(
    WITH rooms AS (
      SELECT room FROM placement WHERE ${inRound} AND ${inOneOnly} UNION SELECT number FROM run_unit WHERE ${inRound} AND ${inOneOnly}),
    rows AS (
      SELECT placed.* FROM rooms, LATERAL (SELECT * FROM placement WHERE ${inRound} AND room = rooms.room OFFSET 0) AS placed
      UNION ALL SELECT * FROM placement WHERE ${inRound} AND room IS NULL AND ${inOneOnly}),
    sides AS (
      SELECT participant_id AS id, position, later, room, bed,
        array_remove(array_agg(participant_id) OVER (
          PARTITION BY later, room, CASE WHEN room IS NULL THEN participant_id END ORDER BY position
          ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING), participant_id) AS mates
      FROM rows JOIN (VALUES (${then}::int, false), (${now}::int, true)) AS side (number, later)
        ON from_run <= number AND until_run > number)
    SELECT id, position, max(mates) FILTER (WHERE NOT later) AS before, max(mates) FILTER (WHERE later) AS after,
      max(room) FILTER (WHERE NOT later AND bed > 0) AS "roomBefore", max(room) FILTER (WHERE later AND bed > 0) AS "roomAfter",
      max(bed) FILTER (WHERE NOT later) AS "bedBefore", max(bed) FILTER (WHERE later) AS "bedAfter"
    FROM sides GROUP BY id, position)`;
}
