import type { Building, RunUnitsArgs } from "../../../generated/graphql.js";
import type { Run } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import { authorize } from "../../ground/access/permissions.js";
import type { Context } from "../../ground/api/context.js";
import { grouped } from "../../ground/api/loader.js";
import { type Connection, connection, parsePage } from "../../ground/api/paging.js";
import { matching } from "../../ground/tenants/search-name.js";
import { loadParticipant, type Participant } from "../../intake/participants/loaders.js";
import { bedLabel, type UnitView } from "../../intake/units/details.js";
import { inBuilding, unitsMatching } from "../../intake/units/read-units.js";
import { heldBy } from "../runs/held-by.js";
import { findUnitsWithFreeBeds, readBuildings } from "./buildings.sql.js";

interface UnitPlan {
  unit: UnitView;
  beds: { number: number; label: string; occupant: Participant | null }[];
  fit: number | null;
}

export async function listBuildings(context: Context, run: Run): Promise<Building[]> {
  const { tenantId } = authorize(context, "see a round's runs");
  return run.hasInventory ? context.app.db.inTenant(tenantId, (tx) => readBuildings(tx, run)) : [];
}

/** The numbers of all the units asked for, in order. */
async function findNumbers(
  tx: Transaction,
  run: Run,
  { building, search, withFreeBeds }: RunUnitsArgs,
): Promise<number[]> {
  const numbersOf = async (where: object): Promise<number[]> =>
    (
      await tx.runUnit.findMany({
        where: { ...heldBy(run), ...where },
        select: { number: true },
        orderBy: { number: "asc" },
      })
    ).map(({ number }) => number);
  const filters: Set<number | null>[] = [];
  if (withFreeBeds) filters.push(new Set(await findUnitsWithFreeBeds(tx, run)));
  if (search?.trim()) {
    const buildings = await tx.runUnit.groupBy({ by: ["building"], where: heldBy(run) });
    const named = await numbersOf(
      unitsMatching(
        search,
        buildings.map((each) => each.building ?? ""),
      ),
    );
    const found = await tx.placement.groupBy({
      by: ["room"],
      where: { ...heldBy(run), participant: { person: matching(search, "any") } },
    });
    filters.push(new Set([...named, ...found.map(({ room }) => room)]));
  }
  return (await numbersOf(inBuilding(building, ["building"]))).filter((number) =>
    filters.every((each) => each.has(number)),
  );
}

export async function listUnitPlans(
  context: Context,
  run: Run,
  args: RunUnitsArgs,
): Promise<Connection<UnitPlan>> {
  const { tenantId } = authorize(context, "see a round's runs");
  const page = parsePage(args);
  const { found, placed } = await context.app.db.inTenant(tenantId, async (tx) => {
    const all = await findNumbers(tx, run, args);
    const numbers = { in: all.filter((number) => number >= page.start).slice(0, page.first + 1) };
    const units = await tx.runUnit.findMany({
      where: { ...heldBy(run), number: numbers },
      orderBy: { number: "asc" },
    });
    return {
      found: connection(page, units, all.length, (unit) => unit.number),
      placed: grouped(
        await tx.placement.findMany({ where: { ...heldBy(run), room: numbers } }),
        ({ room }) => room,
      ),
    };
  });
  const nodes = found.nodes.map(async (unit): Promise<UnitPlan> => {
    const places = placed.get(unit.number) ?? [];
    const beds = Array.from({ length: unit.beds }, async (_, at) => {
      const id = places.find(({ bed }) => bed === at + 1)?.participantId;
      return {
        number: at + 1,
        label: bedLabel(unit, at + 1),
        occupant: id ? await loadParticipant(context, id) : null,
      };
    });
    return { unit, beds: await Promise.all(beds), fit: places[0]?.fit ?? null };
  });
  return { ...found, nodes: await Promise.all(nodes) };
}
