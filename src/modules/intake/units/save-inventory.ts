import { randomUUID } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import type { Round } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import { refreshStatistics } from "../../../platform/database/statistics.js";
import { byId } from "../../ground/api/loader.js";
import { type Path, refuse, refuseIfAny } from "../../ground/api/refusal.js";
import { poolKey } from "../participants/details.js";
import { requireNotSolving } from "../participants/not-solving.js";
import { type UnitDetails, type UnitView, unitKey, unitTitle } from "./details.js";
import { renameWishes } from "./rename-kinds.js";
import { upsertUnits } from "./units.sql.js";

const LIMITS = { units: 50_000, kinds: 100, buildings: 500 };

/** A unit as it is to be. One without an id is new. */
export type WantedUnit = (UnitView | UnitDetails) & { path?: Path };

export function findUnits(tx: Transaction, roundId: string): Promise<UnitView[]> {
  return tx.unit.findMany({
    where: { roundId },
    omit: { tenantId: true, roundId: true },
    orderBy: { number: "asc" },
  });
}

/** Gives each unit the id and number of the present one of its building and name. */
export function matchByName(present: readonly UnitView[], wanted: readonly WantedUnit[]): WantedUnit[] {
  const known = new Map(present.map((unit) => [unitKey(unit), unit]));
  return wanted.map((unit) => ({ ...known.get(unitKey(unit)), ...unit }));
}

/** Makes `wanted` the round's whole inventory, in place of `present`. The caller holds the round's lock. */
export async function saveInventory(
  tx: Transaction,
  round: Round,
  present: readonly UnitView[],
  wanted: readonly WantedUnit[],
): Promise<Round> {
  requireNotSolving(round, "change its inventory");
  requireDistinct(wanted);
  let { unitsMade } = round;
  const [buildings, kinds] = [new Map<string, string>(), new Map<string, string>()];
  const units = wanted.map(
    ({ path: _, ...unit }): UnitView => ({
      ...("id" in unit ? unit : { ...unit, id: randomUUID(), number: ++unitsMade }),
      building: firstSpelling(buildings, unit.building),
      kind: firstSpelling(kinds, unit.kind),
    }),
  );
  requireWithinLimits({ units: units.length, kinds: kinds.size, buildings: buildings.size });

  const [before, after] = [new Map(byId(present)), new Map(byId(units))];
  const gone = present.filter(({ id }) => !after.has(id));
  if (gone.length > 0) await deleteUnits(tx, round, gone);
  const changed = units.filter((unit) => !isDeepStrictEqual(unit, { ...before.get(unit.id) }));
  await upsertUnits(tx, round, changed);
  await renameWishes(tx, round.id, present, after);
  await refreshStatistics(tx, "unit", unitsMade - round.unitsMade);
  return tx.round.update({ where: { id: round.id }, data: { unitsMade } });
}

function firstSpelling(seen: Map<string, string>, name: string | null): string | null {
  if (name === null) return null;
  const key = poolKey(name);
  if (!seen.has(key)) seen.set(key, name);
  return seen.get(key)!;
}

function requireDistinct(units: readonly WantedUnit[]): void {
  const seen = new Map<string, WantedUnit>();
  refuseIfAny(
    units.flatMap((unit) => {
      const twin = seen.get(unitKey(unit));
      seen.set(unitKey(unit), unit);
      if (!twin) return [];
      const message = `Two units would be called "${unitTitle(unit)}". Give one another name or building.`;
      return { code: "DUPLICATE_UNIT", message, path: unit.path ?? twin.path };
    }),
  );
}

export function requireWithinLimits(counts: Partial<typeof LIMITS>): void {
  for (const what of ["units", "kinds", "buildings"] as const) {
    const [count, limit] = [counts[what] ?? 0, LIMITS[what]];
    if (count <= limit) continue;
    const message = `The round would have ${count.toLocaleString("en")} ${what}, and the limit is ${limit.toLocaleString("en")}.`;
    refuse("LIMIT_EXCEEDED", message, undefined, { count, limit });
  }
}

async function deleteUnits(tx: Transaction, round: Round, units: readonly UnitView[]): Promise<void> {
  const gone = new Map(byId(units));
  const pins = await tx.pin.findMany({
    where: { roundId: round.id, participant: { withdrawnAt: null } },
    select: { unitId: true, participant: { select: { person: { select: { name: true } } } } },
  });
  refuseIfAny(
    pins.flatMap(({ unitId, participant }) => {
      const unit = gone.get(unitId);
      if (!unit) return [];
      const message = `"${participant.person.name}" is pinned to ${unitTitle(unit)}, which would be deleted. Remove the pin first.`;
      return { code: "UNIT_PINNED", message };
    }),
  );
  await tx.unit.deleteMany({ where: { id: { in: [...gone.keys()] } } });
}
