import type { Round } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import type { Question, QuestionAnswer } from "../../../preferences/questionnaire.js";
import type { Rule } from "../../intake/pair-rules/rule-book.js";
import { type RecordsChunk, readRecords } from "../../intake/participants/file-records.js";
import type { PersonDetails } from "../../intake/participants/people.js";
import { findQuestions } from "../../intake/questionnaires/read-questionnaire.js";
import type { Batch } from "./batches.js";
import { type HousingSnapshot, readHousingSnapshot } from "./housing-snapshot.sql.js";
import type { Memory } from "./memory.js";
import { readMemory } from "./memory.sql.js";

export interface StoredRanking {
  choices: number[];
  tierSizes: number[];
}

export interface Enrolled extends PersonDetails {
  id: string;
  personId: string;
  poolId: string;
  position: number;
  withdrawn: boolean;
  erased: boolean;
  staff: boolean;
  ranking: StoredRanking | null;
  answers: QuestionAnswer[] | null;
  /** Those in which they come first. */
  rules: Rule[] | null;
}

/** All of a round that an import is compared with. */
export interface Snapshot {
  nextPosition: number;
  pools: { id: string; name: string }[];
  questions: Question[] | null;
  /** Whether it can still get new questions. */
  isCollecting: boolean;
  participants: Batch<Enrolled>[];
  memory: Batch<Memory>;
  records: RecordsChunk[];
  housing: HousingSnapshot | undefined;
}

const BATCH = 2000;

export async function readSnapshot(tx: Transaction, round: Round): Promise<Snapshot> {
  const { id: roundId, nextPosition, status } = round;
  const participants: Batch<Enrolled>[] = [];
  for (let start = 0; start < nextPosition; start += BATCH) {
    const batch = await readEnrolled(tx, roundId, start, Math.min(start + BATCH, nextPosition));
    if (batch) participants.push(batch);
  }
  const pools = await tx.pool.findMany({
    where: { roundId },
    select: { id: true, name: true },
    orderBy: { name: "asc" },
  });
  return {
    nextPosition,
    pools,
    questions: await findQuestions(tx, roundId),
    isCollecting: status === "DRAFT" || status === "OPEN",
    participants,
    memory: await readMemory(tx, roundId),
    records: await readRecords(tx, round),
    housing: await readHousingSnapshot(tx, roundId),
  };
}

/**
 * The `Enrolled` from position `start` up to `end`, as JSON text.
 * Look-ups in place of joins, which could take quadratic time on tables that were never analysed.
 */
async function readEnrolled(
  tx: Transaction,
  roundId: string,
  start: number,
  end: number,
): Promise<string | null> {
  const [row] = await tx.$queryRaw<{ batch: string | null }[]>`
    SELECT json_agg(enrolled ORDER BY position)::text AS batch FROM (
      SELECT p.id, p.person_id AS "personId", p.pool_id AS "poolId", p.position,
        p.withdrawn_at IS NOT NULL AS withdrawn, person.*,
        (SELECT json_build_object('choices', choices, 'tierSizes', tier_sizes)
          FROM ranking WHERE participant_id = p.id) AS ranking,
        (SELECT answers FROM answer_sheet WHERE participant_id = p.id) AS answers,
        (SELECT json_agg(json_build_object('kind', kind, 'firstId', first_id, 'secondId', second_id) ORDER BY id)
          FROM pair_rule WHERE first_id = p.id) AS rules
      FROM participant p, LATERAL (
        SELECT name, email, external_id AS "externalId", erased_at IS NOT NULL AS erased,
          staff_role IS NOT NULL AS staff
        FROM person WHERE id = p.person_id LIMIT 1) AS person
      WHERE p.round_id = ${roundId}::uuid AND p.position >= ${start}
        AND p.position < ${end}) AS enrolled`;
  return row!.batch;
}
