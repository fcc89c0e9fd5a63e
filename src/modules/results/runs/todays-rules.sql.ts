import { NOWHERE } from "../../../allocator/types.js";
import type { PairRule, Run } from "../../../generated/prisma/client.js";
import type { Rules } from "../../../housing/rules.js";
import type { Transaction } from "../../../platform/database/database.js";
import { byId } from "../../ground/api/loader.js";
import { meetsNeeds, takesPool, type UnitView } from "../../intake/units/details.js";

interface Resident {
  id: string;
  pool: string;
  /** NOWHERE without one. */
  room: number;
  needs: string[];
  pin: number | null;
  groupIds: string[];
  /** The pair rules between them and others who still take part. */
  rules: { kind: PairRule["kind"]; other: string }[];
}

/**
 * The rules as they are today, for some people of a run, and the rooms that it gave them. People are ids and units
 * are numbers. It knows their own units and `moreUnits`, and no answers. LIMIT holds the planner to look-ups by key.
 */
export async function readTodaysRules(
  tx: Transaction,
  run: Run,
  ids: readonly string[],
  moreUnits: readonly number[] = [],
): Promise<{ rules: Rules<string>; residents: Map<string, Resident> }> {
  const found = await tx.$queryRaw<Resident[]>`
    SELECT id, (SELECT name FROM pool_result WHERE id = placed.pool_result_id) AS pool, coalesce(room, ${NOWHERE}) AS room,
      coalesce((SELECT needs FROM bed_request WHERE participant_id = asked.id LIMIT 1), '{}') AS needs,
      (SELECT (SELECT number FROM unit WHERE id = unit_id) FROM pin WHERE participant_id = asked.id LIMIT 1) AS pin,
      ARRAY(SELECT participant_id::text FROM group_member
        WHERE group_id = (SELECT group_id FROM group_member WHERE participant_id = asked.id LIMIT 1)) AS "groupIds",
      (SELECT coalesce(json_agg(rule), '[]') FROM (
          SELECT kind, second_id AS other FROM pair_rule WHERE first_id = asked.id
          UNION ALL SELECT kind, first_id FROM pair_rule WHERE second_id = asked.id) AS rule
        WHERE (SELECT withdrawn_at IS NULL AND (rule.kind <> 'LOCKED' OR pool_id = (SELECT pool_id FROM participant WHERE id = asked.id))
          FROM participant WHERE id = other)) AS rules
    FROM unnest(${[...new Set(ids)]}::uuid[]) AS asked (id), LATERAL (
      SELECT * FROM placement WHERE participant_id = asked.id AND from_run <= ${run.number} AND until_run > ${run.number}
      LIMIT 1) AS placed`;
  const residents = new Map(byId(found));
  const numbers = [...moreUnits, ...found.map(({ room }) => room)];
  const listed = await tx.$queryRaw<Pick<UnitView, "number" | "beds" | "pool" | "tags" | "offline">[]>`
    SELECT number, beds, pool, tags, offline FROM unit
    WHERE round_id = ${run.roundId}::uuid AND number = ANY(${run.hasInventory ? numbers : []}::int[])`;
  const units = new Map(listed.map((unit) => [unit.number, unit]));
  const of = (id: string): Resident => residents.get(id)!;
  const keptApart = (a: string, b: string): boolean =>
    of(a).rules.some(({ kind, other }) => other === b && kind !== "LOCKED");
  const rules: Rules<string> = {
    // Keeping two people apart outweighs locking them together.
    lockedTo: (id) =>
      of(id).rules.flatMap(({ kind, other }) => (kind === "LOCKED" && !keptApart(id, other) ? other : [])),
    groupOf: (id) => of(id).groupIds,
    pinOf: (id) => (run.hasInventory ? (of(id).pin ?? NOWHERE) : NOWHERE),
    bedsIn: (unit) =>
      !run.hasInventory ? 2 : units.get(unit)?.offline === false ? units.get(unit)!.beds : 0,
    takesPoolOf: (unit, id) => !units.has(unit) || takesPool(units.get(unit)!, of(id).pool),
    meetsNeedsOf: (unit, id) => !units.has(unit) || meetsNeeds(units.get(unit)!, of(id).needs),
    between: (a, b) => (keptApart(a, b) ? "EXCLUDED" : undefined),
  };
  return { rules, residents };
}
