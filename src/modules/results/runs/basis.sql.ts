import type { Transaction } from "../../../platform/database/database.js";

/**
 * Enough of a round, as a run began, to tell later what has changed without unpacking the frozen input.
 * Its times are the rows' own, so clocks that disagree cannot make an earlier row look like a later one.
 */
export type Basis = {
  lastResponseAt: string;
  lastRuleAt: string;
  ruleCount: number;
  /** Of the questions, in order. */
  weights: number[];
  /** From `digestHousing`. */
  housing?: string | null;
};

/** The caller holds the round's lock. LIMIT holds the planner to look-ups by key. */
export async function readBasis(tx: Transaction, roundId: string): Promise<Basis> {
  const [found] = await tx.$queryRaw<{ basis: Basis }[]>`
    SELECT json_build_object(
      'lastResponseAt', (
        SELECT coalesce(max(greatest(
          (SELECT submitted_at FROM ranking WHERE participant_id = p.id LIMIT 1),
          (SELECT submitted_at FROM answer_sheet WHERE participant_id = p.id LIMIT 1))), 'epoch')
        FROM participant p WHERE round_id = ${roundId}::uuid),
      'lastRuleAt', coalesce(max(created_at), 'epoch'),
      'ruleCount', count(*),
      'weights', coalesce((
        SELECT jsonb_path_query_array(questions, '$[*].weight') FROM questionnaire
        WHERE round_id = ${roundId}::uuid), '[]')) AS basis
    FROM pair_rule WHERE round_id = ${roundId}::uuid`;
  return { ...found!.basis, housing: await digestHousing(tx, roundId) };
}

/** A digest of the inventory and of all that bears on who gets which unit. Null for a round with no units. */
export async function digestHousing(tx: Transaction, roundId: string): Promise<string | null> {
  if (!(await tx.unit.findFirst({ where: { roundId } }))) return null;
  const [found] = await tx.$queryRaw<{ digest: string }[]>`
    SELECT sum(hashtextextended(line, 0)::numeric)::text AS digest FROM (
      SELECT (number, building, name, beds, bed_labels, kind, pool, tags, offline)::text FROM unit WHERE round_id = ${roundId}::uuid
      UNION ALL SELECT (participant_id, wishes, needs, priority)::text FROM bed_request
        WHERE round_id = ${roundId}::uuid AND (wishes <> '{}' OR needs <> '{}' OR priority IS NOT NULL)
      UNION ALL SELECT (participant_id, unit_id)::text FROM pin WHERE round_id = ${roundId}::uuid
      UNION ALL SELECT (participant_id, group_id)::text FROM group_member WHERE round_id = ${roundId}::uuid
      UNION ALL SELECT (id, wishes)::text FROM student_group WHERE round_id = ${roundId}::uuid) AS lines (line)`;
  return found!.digest;
}
