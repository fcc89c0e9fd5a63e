import type { RoundUnitsArgs } from "../../../generated/graphql.js";
import type { Round } from "../../../generated/prisma/client.js";
import { authorize } from "../../ground/access/permissions.js";
import type { Context } from "../../ground/api/context.js";
import { line, optional, parseInput } from "../../ground/api/input.js";
import { defineLoader } from "../../ground/api/loader.js";
import { type Connection, connection, parsePage } from "../../ground/api/paging.js";
import { poolKey } from "../participants/details.js";
import type { UnitView } from "./details.js";

const loadFirstUnit = defineLoader(async (tx, roundIds) => {
  const found = new Map<string, object | null>();
  for (const roundId of roundIds) found.set(roundId, await tx.unit.findFirst({ where: { roundId } }));
  return found;
});

export async function hasInventory(context: Context, round: Round): Promise<boolean> {
  return round.unitsMade > 0 && (await loadFirstUnit(context, round.id)) !== null;
}

type TextFilter = Partial<
  Record<"building" | "name" | "kind" | "pool", { contains: string; mode: "insensitive" }>
>;

/** Prisma's filter for a building's name, where an empty one stands for none. */
export function inBuilding(name: string | null | undefined, path: string[]): { building?: string | null } {
  return name == null ? {} : { building: parseInput(optional(line(200)), name, path) ?? null };
}

/**
 * The name of one of `buildings` finds just that building, so "Hall 1" leaves out Hall 10. Otherwise each word is
 * somewhere in the building, name, kind or pool. It suits a run's copies of units too.
 */
export function unitsMatching(
  search: string | null | undefined,
  buildings: readonly string[],
): { building: string } | { AND: { OR: TextFilter[] }[] } {
  const words = parseInput(optional(line(200)), search, ["search"])?.split(/\s+/) ?? [];
  const building = buildings.find((name) => name && poolKey(name) === poolKey(words.join(" ")));
  if (building) return { building };
  return {
    AND: words.map((word) => ({
      OR: ["building", "name", "kind", "pool"].map((field) => ({
        [field]: { contains: word.replace(/[\\%_]/g, "\\$&"), mode: "insensitive" },
      })),
    })),
  };
}

export async function listBuildingNames(context: Context, round: Round): Promise<string[]> {
  const { tenantId } = authorize(context, "see a round's participants");
  const found = await context.app.db.inTenant(tenantId, (tx) =>
    tx.unit.groupBy({ by: ["building"], where: { roundId: round.id }, orderBy: { _min: { number: "asc" } } }),
  );
  return found.map(({ building }) => building ?? "");
}

export async function listUnits(
  context: Context,
  round: Round,
  args: RoundUnitsArgs,
): Promise<Connection<UnitView>> {
  const { tenantId } = authorize(context, "see a round's participants");
  const page = parsePage(args);
  const buildings = args.search ? await listBuildingNames(context, round) : [];
  const where = {
    roundId: round.id,
    AND: [inBuilding(args.building, ["building"]), unitsMatching(args.search, buildings)],
  };
  return context.app.db.inTenant(tenantId, async (tx) => {
    const units = await tx.unit.findMany({
      where: { ...where, number: { gte: page.start } },
      orderBy: { number: "asc" },
      take: page.first + 1,
    });
    return connection(page, units, await tx.unit.count({ where }), (unit) => unit.number);
  });
}
