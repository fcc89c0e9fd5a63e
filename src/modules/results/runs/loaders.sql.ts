import { Prisma } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import { isId } from "../../ground/api/input.js";
import { PARTICIPANT_COLUMNS, type Participant } from "../../intake/participants/loaders.js";
import type { PairsQuestion } from "./pairs-thread.js";

/** Keyed `poolResultId:index`. A result's people are in the order of their positions. */
export function findPlaced(
  tx: Transaction,
  poolResultIds: string[],
  indexes: number[],
): Promise<(Participant & { key: string })[]> {
  return tx.$queryRaw`
    SELECT asked.id || ':' || index AS key, ${PARTICIPANT_COLUMNS}
    FROM (
        SELECT id, array_agg(index) AS indexes FROM unnest(${poolResultIds}::uuid[], ${indexes}::int[]) AS key (id, index)
        GROUP BY id) AS asked,
      LATERAL (SELECT array_agg(participant_id ORDER BY position) AS ids ${peopleOf(Prisma.sql`asked.id`)} OFFSET 0) AS members,
      unnest(indexes) AS index,
      LATERAL (SELECT * FROM participant WHERE id = ids[index + 1] OFFSET 0) AS p,
      LATERAL (SELECT * FROM person WHERE id = p.person_id OFFSET 0) AS person`;
}

/** Null for someone who is not among the result's people. */
export async function indexIn(
  tx: Transaction,
  poolResultId: string,
  participantId: string,
): Promise<number | null> {
  if (!isId(participantId)) return null;
  const [found] = await tx.$queryRaw<{ index: number | null }[]>`
    SELECT array_position(array_agg(participant_id ORDER BY position), ${participantId}::uuid) - 1 AS index
    ${peopleOf(Prisma.sql`${poolResultId}::uuid`)}`;
  return found!.index;
}

function peopleOf(resultId: Prisma.Sql): Prisma.Sql {
  return Prisma.sql`
    FROM (SELECT origin_id, (SELECT number FROM run WHERE id = run_id) FROM pool_result WHERE id = ${resultId} OFFSET 0) AS result,
      LATERAL (SELECT participant_id, position FROM placement
        WHERE pool_result_id = origin_id AND from_run <= number AND until_run > number OFFSET 0) AS placed`;
}

/** The stored entries `from` to `to`, both included. There can be millions, so the database cuts them out. */
export async function slicePairs(
  tx: Transaction,
  { resultId, list, from, to }: PairsQuestion,
): Promise<number[][]> {
  const column = Prisma.raw(list === "overridden" ? list : "blocking_pairs");
  const [found] = await tx.$queryRaw<{ entries: number[][] }[]>`
    SELECT jsonb_path_query_array(${column}, ${`$[${from} to ${to}]`}::text::jsonpath) AS entries
    FROM pool_result WHERE id = ${resultId}::uuid`;
  return found!.entries;
}
