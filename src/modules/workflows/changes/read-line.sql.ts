import type { Run } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import { heldBySql } from "../../results/runs/held-by.js";

/** What a rematch must know of the runs before its base. People are positions. */
export interface StoredLine {
  /** The solve that the base goes back to. Null if that made pairs. */
  solve: { details: Uint8Array; lottery: Uint8Array; steps: string } | null;
  /** JSON: for each person placed since that solve, the number of the first such run. */
  joinedAt: string;
  /** Those whom the line has given a bed since the round was last published. */
  provisional: number[];
}

export async function readLine(tx: Transaction, base: Run): Promise<StoredLine> {
  const solveId = base.solveId ?? base.id;
  const [solve = null] = await tx.$queryRaw<StoredLine["solve"][]>`
    SELECT details, lottery, (
      SELECT json_agg(steps ORDER BY place)::text
      FROM unnest(input_ids) WITH ORDINALITY AS listed (id, place) JOIN run_input USING (id)
      WHERE rankings IS NOT NULL) AS steps
    FROM run JOIN run_housing ON run_housing.run_id = run.id WHERE run.id = ${solveId}::uuid AND lottery IS NOT NULL`;
  const [found] = await tx.$queryRaw<Omit<StoredLine, "solve">[]>`
    WITH published AS (
      SELECT number FROM run WHERE id = (SELECT published_run_id FROM round WHERE id = ${base.roundId}::uuid))
    SELECT (
      SELECT coalesce(json_agg(json_build_array(position, first)), '[]')::text FROM (
        SELECT position, min(from_run) AS first FROM placement
        WHERE round_id = ${base.roundId}::uuid AND from_run > (SELECT number FROM run WHERE id = ${solveId}::uuid)
        GROUP BY position) AS joined) AS "joinedAt",
      ARRAY(
        SELECT position FROM placement AS now, published
        WHERE ${heldBySql(base)} AND cause = 'NEXT_IN_LINE' AND from_run > published.number AND (
          SELECT room FROM placement WHERE participant_id = now.participant_id
            AND from_run <= published.number AND until_run > published.number LIMIT 1) IS NULL) AS provisional`;
  return { solve, ...found! };
}
