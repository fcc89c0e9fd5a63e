import type { Building } from "../../../generated/graphql.js";
import { Prisma, type Run } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import type { UnitView } from "../../intake/units/details.js";
import { HELD_BY_RUN, heldBySql } from "../runs/held-by.js";

/** Each unit's occupants are counted by a look-up, where a join would be planned for a run of one row. */
export function readBuildings(tx: Transaction, run: Run): Promise<Building[]> {
  return tx.$queryRaw`
    SELECT coalesce(building, '') AS name, count(*)::int AS "unitCount",
      coalesce(sum(beds) FILTER (WHERE NOT offline), 0)::int AS "bedCount",
      coalesce(sum(beds - (SELECT count(*) FROM placement WHERE ${heldBySql(run)} AND room = unit.number))
        FILTER (WHERE NOT offline), 0)::int AS "freeBedCount"
    FROM run_unit unit WHERE ${heldBySql(run)} GROUP BY building ORDER BY min(number)`;
}

export async function findUnitsWithFreeBeds(tx: Transaction, run: Run): Promise<number[]> {
  const [found] = await tx.$queryRaw<{ numbers: number[] | null }[]>`
    SELECT array_agg(number) AS numbers FROM run_unit unit
    WHERE ${heldBySql(run)} AND NOT offline
      AND beds > (SELECT count(*) FROM placement WHERE ${heldBySql(run)} AND room = unit.number)`;
  return found!.numbers ?? [];
}

/** Each number is that of a unit in the run at the same index. */
export function findUnitsOfRuns(
  tx: Transaction,
  runIds: string[],
  numbers: number[],
): Promise<(UnitView & { key: string })[]> {
  return tx.$queryRaw`
    SELECT key.id || ':' || key.room AS key, unit.*
    FROM unnest(${runIds}::uuid[], ${numbers}::int[]) AS key (id, room),
      LATERAL (SELECT round_id, number FROM run WHERE id = key.id OFFSET 0) AS run,
      LATERAL (SELECT id, number, building, name, beds, bed_labels AS "bedLabels", kind, pool, tags, offline
        FROM run_unit WHERE ${Prisma.raw(HELD_BY_RUN)} AND number = key.room OFFSET 0) AS unit`;
}
