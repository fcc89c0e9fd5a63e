import type { GroupProblem } from "../../../generated/graphql.js";
import type { Transaction } from "../../../platform/database/database.js";
import { authorize } from "../../ground/access/permissions.js";
import { recordReading } from "../../ground/activity/record-reading.js";
import type { Context } from "../../ground/api/context.js";
import { byId, defineLoader, grouped } from "../../ground/api/loader.js";
import type { StudentGroup } from "../groups/read-groups.js";
import { meetsNeeds } from "../units/details.js";
import { openTo } from "../units/kinds.js";
import { readUnitClasses } from "../units/units.sql.js";

/** The groups of a round that cannot hold, whatever the lottery draws, by id. */
export async function findGroupProblems(
  tx: Transaction,
  roundId: string,
): Promise<Map<string, GroupProblem>> {
  const problems = new Map<string, GroupProblem>();
  const classes = await readUnitClasses(tx, roundId);
  const pools = new Map(byId(await tx.pool.findMany({ where: { roundId } })));
  const pinned = new Map(byId(await tx.unit.findMany({ where: { roundId, pins: { some: {} } } })));
  const parts = grouped(await readMembers(tx, roundId), ({ groupId, poolId }) => groupId + poolId);
  for (const members of parts.values()) {
    if (members.length < 2) continue;
    const { groupId, poolId } = members[0]!;
    const needs = members.flatMap((member) => member.needs);
    const holds = (unit: { beds: number; tags: string[] }): boolean =>
      unit.beds >= members.length && meetsNeeds(unit, needs);
    const pins = [...new Set(members.flatMap(({ unitId }) => pinned.get(unitId ?? "") ?? []))];
    if (members.some((member) => member.ruled)) problems.set(groupId, "RULE");
    else if (!openTo(classes, pools.get(poolId)!.name).some(holds)) problems.set(groupId, "NO_UNIT");
    else if (pins.length > 1 || !pins.every(holds)) problems.set(groupId, "PINS");
  }
  return problems;
}

const loadProblems = defineLoader(async (tx, roundIds) => {
  const found = new Map<string, Map<string, GroupProblem>>();
  for (const id of roundIds) found.set(id, await findGroupProblems(tx, id));
  return found;
});

export async function problemOf(
  context: Context,
  { id, roundId }: StudentGroup,
): Promise<GroupProblem | null> {
  authorize(context, "read others' rankings");
  const problem = (await loadProblems(context, roundId))?.get(id) ?? null;
  if (problem === "RULE") await recordReading(context, "readAvoided", roundId);
  return problem;
}

interface Member {
  groupId: string;
  poolId: string;
  needs: string[];
  unitId: string | null;
  /** Whether a rule keeps them from another member, or locks them to someone outside. */
  ruled: boolean;
}

/** Those in a round's groups who have not withdrawn. LIMIT holds the planner to look-ups by key. */
function readMembers(tx: Transaction, roundId: string): Promise<Member[]> {
  return tx.$queryRaw`
    SELECT m.group_id AS "groupId", p.pool_id AS "poolId",
      coalesce((SELECT needs FROM bed_request WHERE participant_id = p.id), '{}') AS needs,
      (SELECT unit_id FROM pin WHERE participant_id = p.id) AS "unitId",
      EXISTS (
        SELECT FROM (
            SELECT kind, second_id AS id FROM pair_rule WHERE first_id = p.id
            UNION ALL SELECT kind, first_id FROM pair_rule WHERE second_id = p.id) AS rule,
          LATERAL (SELECT * FROM participant WHERE id = rule.id LIMIT 1) AS other
        WHERE other.withdrawn_at IS NULL AND other.pool_id = p.pool_id AND (rule.kind = 'LOCKED') =
          (m.group_id IS DISTINCT FROM (SELECT group_id FROM group_member WHERE participant_id = other.id))) AS ruled
    FROM group_member m, LATERAL (SELECT * FROM participant WHERE id = m.participant_id LIMIT 1) AS p
    WHERE m.round_id = ${roundId}::uuid AND p.withdrawn_at IS NULL`;
}
