import type { Run } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import { heldBySql } from "../../results/runs/held-by.js";
import type { RoomsRequest } from "./rooms-thread.js";

/** Each pool's placements as JSON text, which only a thread need parse. */
export async function readPlacements(tx: Transaction, run: Run): Promise<RoomsRequest["pools"]> {
  return tx.$queryRaw`
    SELECT name, (SELECT json_agg(json_build_array(participant_id, room, left_over, bed) ORDER BY position)::text
      FROM placement WHERE pool_result_id = origin_id AND from_run <= ${run.number} AND until_run > ${run.number}) AS placements
    FROM unnest(${run.resultIds}::uuid[]) WITH ORDINALITY AS listed (id, place) JOIN pool_result USING (id) ORDER BY place`;
}

/** As JSON text, of one building if `building` is given. Null if there is none. */
export async function readUnits(tx: Transaction, run: Run, building?: string | null): Promise<string | null> {
  const [found] = await tx.$queryRaw<{ units: string | null }[]>`
    SELECT json_agg(unit ORDER BY number)::text AS units FROM (
      SELECT number, building, name, beds, bed_labels AS "bedLabels", kind, pool, offline FROM run_unit
      WHERE ${heldBySql(run)} AND (${building === undefined} OR coalesce(building, '') = ${building ?? ""})) AS unit`;
  return found!.units;
}

const BATCH = 10_000;

/** Everyone ever enrolled in a round, as batches of JSON text that only a thread need parse. */
export async function readPeople(tx: Transaction, roundId: string): Promise<string[]> {
  const { nextPosition } = await tx.round.findUniqueOrThrow({ where: { id: roundId } });
  const batches: string[] = [];
  for (let start = 0; start < nextPosition; start += BATCH) {
    const [found] = await tx.$queryRaw<{ people: string | null }[]>`
      SELECT json_agg(json_build_object('id', p.id, 'name', person.name, 'email', person.email,
        'externalId', person.external_id, 'pool', (SELECT name FROM pool WHERE id = p.pool_id),
        'withdrawn', p.withdrawn_at IS NOT NULL) ORDER BY p.position)::text AS people
      FROM participant p, LATERAL (SELECT * FROM person WHERE id = p.person_id LIMIT 1) person
      WHERE p.round_id = ${roundId}::uuid AND p.position >= ${start} AND p.position < ${start + BATCH}`;
    batches.push(found!.people ?? "[]");
  }
  return batches;
}
