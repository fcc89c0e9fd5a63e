import type { PairRule } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import type { Rule } from "./rule-book.js";

/** One statement for all of an import. Rules that exist already are passed over; an avoid list that grows gets a new version. */
export async function insertRules(
  tx: Transaction,
  tenantId: string,
  roundId: string,
  rules: readonly Rule[],
): Promise<void> {
  await tx.$executeRaw`
    WITH added AS (
      INSERT INTO pair_rule (id, tenant_id, round_id, kind, first_id, second_id)
      SELECT gen_random_uuid(), ${tenantId}::uuid, ${roundId}::uuid, kind::pair_rule_kind, first_id, second_id
      FROM unnest(
        ${rules.map((rule) => rule.kind)}::text[],
        ${rules.map((rule) => rule.firstId)}::uuid[],
        ${rules.map((rule) => rule.secondId)}::uuid[]) AS rule (kind, first_id, second_id)
      ON CONFLICT DO NOTHING RETURNING kind, first_id)
    UPDATE participant SET avoid_version = avoid_version + 1
    WHERE id = ANY(ARRAY(SELECT first_id FROM added WHERE kind = 'AVOIDED'))`;
}

/** Takes people off avoid lists, each of which gets a new version. */
export async function deleteAvoided(tx: Transaction, rules: readonly Rule[]): Promise<void> {
  await tx.pairRule.deleteMany({ where: { kind: "AVOIDED", OR: [...rules] } });
  await tx.participant.updateMany({
    where: { id: { in: rules.map(({ firstId }) => firstId) } },
    data: { avoidVersion: { increment: 1 } },
  });
}

/** In one statement, so that no save falls between the version and the list. */
export async function selectAvoided(
  tx: Transaction,
  participantId: string,
): Promise<{ version: number; ids: string[] }> {
  const [list] = await tx.$queryRaw<{ version: number; ids: string[] }[]>`
    SELECT avoid_version AS version,
      ARRAY(SELECT second_id::text FROM pair_rule WHERE first_id = p.id AND kind = 'AVOIDED') AS ids
    FROM participant p WHERE id = ${participantId}::uuid`;
  return list!;
}

export function findRulesAbout(tx: Transaction, participantIds: readonly string[]): Promise<PairRule[]> {
  const among = { in: [...new Set(participantIds)] };
  return tx.pairRule.findMany({ where: { OR: [{ firstId: among }, { secondId: among }] } });
}
