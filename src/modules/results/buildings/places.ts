import type { Run } from "../../../generated/prisma/client.js";
import { authorize } from "../../ground/access/permissions.js";
import type { Context } from "../../ground/api/context.js";
import { defineLoader, required, splitKeys } from "../../ground/api/loader.js";
import { bedLabel, type UnitView } from "../../intake/units/details.js";
import { findPlace } from "../runs/places.js";
import { findUnitsOfRuns } from "./buildings.sql.js";

export interface BedPlace {
  unit: UnitView;
  bed: string;
}

/** Keyed "runId:number". */
const loadRunUnit = defineLoader(async (tx, keys) => {
  const { ids, numbers } = splitKeys(keys);
  return (await findUnitsOfRuns(tx, ids, numbers)).map((unit) => [unit.key, unit] as const);
});

/** Null in a run of pairs. */
export function unitOfRoom(context: Context, runId: string, room: number): Promise<UnitView | null> {
  return loadRunUnit(context, `${runId}:${room}`);
}

export async function bedPlace(
  context: Context,
  runId: string,
  place: { room: number | null; bed: number | null } | null,
): Promise<BedPlace | null> {
  if (!place?.room || !place.bed) return null;
  const unit = await required(unitOfRoom(context, runId, place.room));
  return { unit, bed: bedLabel(unit, place.bed) };
}

export async function getBedOf(context: Context, run: Run, participantId: string): Promise<BedPlace | null> {
  const { tenantId } = authorize(context, "see a round's runs");
  return bedPlace(
    context,
    run.id,
    await context.app.db.inTenant(tenantId, (tx) => findPlace(tx, run, participantId)),
  );
}
