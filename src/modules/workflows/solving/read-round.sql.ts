import type { Run } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import { findQuestions } from "../../intake/questionnaires/read-questionnaire.js";
import { lockRound } from "../../intake/rounds/lock-round.js";
import type { SubmittedHousing, SubmittedPool, SubmittedRound } from "./freeze-round.js";

// Taking in a batch holds up the event loop, which the API may share.
const BATCH = 100;

interface Batch {
  ids: string;
  last: number;
  json: string;
}

/** The round as it is now. Withdrawals and late arrivals wait for the lock, so each is wholly in or out. */
export async function readRound(tx: Transaction, { tenantId, roundId }: Run): Promise<SubmittedRound> {
  await lockRound(tx, tenantId, roundId, "shared");
  const pools: SubmittedPool[] = [];
  for (const { id, name } of await tx.pool.findMany({ where: { roundId }, orderBy: { name: "asc" } })) {
    const pool: SubmittedPool = { name, participantIds: [], batches: [] };
    for (let batch = await readBatch(tx, id, -1); batch; batch = await readBatch(tx, id, batch.last)) {
      pool.participantIds.push(...batch.ids.split(","));
      pool.batches.push(shared(batch.json));
    }
    if (pool.batches.length > 0) pools.push(pool);
  }
  return {
    pools,
    questions: (await findQuestions(tx, roundId)) ?? [],
    housing: await readHousing(tx, roundId),
  };
}

function shared(text: string): SharedArrayBuffer {
  const memory = new SharedArrayBuffer(Buffer.byteLength(text));
  Buffer.from(memory).write(text);
  return memory;
}

/** The next people of a pool after a position, as JSON text that only a thread need parse. */
async function readBatch(tx: Transaction, poolId: string, after: number): Promise<Batch | undefined> {
  const [batch] = await tx.$queryRaw<Batch[]>`
    SELECT string_agg(p.id::text, ',' ORDER BY p.position) AS ids, max(p.position) AS last,
      json_agg(json_build_object('key', p.position, 'choices', r.choices, 'tierSizes', r.tier_sizes,
        'answers', (SELECT answers FROM answer_sheet WHERE participant_id = p.id),
        'rules', (SELECT json_agg(json_build_object('kind', kind, 'firstId', first_id, 'secondId', second_id))
          FROM pair_rule WHERE first_id = p.id)) ORDER BY p.position)::text AS json
    FROM (
      SELECT id, position FROM participant
      WHERE pool_id = ${poolId}::uuid AND withdrawn_at IS NULL AND position > ${after}
      ORDER BY position LIMIT ${BATCH}) AS p
    LEFT JOIN LATERAL (SELECT * FROM ranking WHERE participant_id = p.id LIMIT 1) AS r ON true
    HAVING count(*) > 0`;
  return batch;
}

/** Null for a round with no units. */
async function readHousing(tx: Transaction, roundId: string): Promise<SubmittedHousing | null> {
  const [found] = await tx.$queryRaw<SubmittedHousing[]>`
    SELECT json_agg(unit ORDER BY number)::text AS units,
      (SELECT coalesce(json_agg(json_build_array(participant_id, wishes, needs, priority)), '[]')::text
        FROM bed_request WHERE round_id = ${roundId}::uuid) AS requests,
      (SELECT coalesce(json_agg(json_build_array(participant_id, unit_id)), '[]')::text
        FROM pin WHERE round_id = ${roundId}::uuid) AS pins,
      (SELECT coalesce(json_agg(json_build_array(participant_id, group_id)), '[]')::text
        FROM group_member WHERE round_id = ${roundId}::uuid) AS members,
      (SELECT coalesce(json_agg(json_build_array(id, wishes)), '[]')::text
        FROM student_group WHERE round_id = ${roundId}::uuid) AS groups
    FROM (
      SELECT id, number, building, name, beds, bed_labels AS "bedLabels", kind, pool, tags, offline
      FROM unit WHERE round_id = ${roundId}::uuid) AS unit
    HAVING count(*) > 0`;
  return found ?? null;
}
