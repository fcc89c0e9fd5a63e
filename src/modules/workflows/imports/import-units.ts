import { isDeepStrictEqual } from "node:util";
import type { ImportUnitsInput, InventoryImport } from "../../../generated/graphql.js";
import type { Round } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import { authorize } from "../../ground/access/permissions.js";
import type { Context } from "../../ground/api/context.js";
import { limitItems, parseInput } from "../../ground/api/input.js";
import { refuseIfAny } from "../../ground/api/refusal.js";
import { changeRound, lockRound } from "../../intake/rounds/lock-round.js";
import { unitKey } from "../../intake/units/details.js";
import { findUnits, matchByName, saveInventory } from "../../intake/units/save-inventory.js";
import { type InventoryRequest, inventoryThread } from "./inventory-thread.js";
import { givenAnswers, readInThread, takeTurn } from "./plan-upload.js";
import { decode } from "./uploads.js";

const SAMPLE_UNITS = 20;

export async function importUnits(context: Context, input: ImportUnitsInput): Promise<InventoryImport> {
  const { tenantId } = authorize(context, "import files");
  const { roundId, add, preview } = input;
  const { db } = context.app;
  limitItems(input.answers?.length ?? 0, ["input", "answers"]);
  await db.inTenant(tenantId, (tx) => lockRound(tx, tenantId, roundId, "shared"));
  const request: InventoryRequest = {
    bytes: decode(input.base64),
    answers: parseInput(givenAnswers, input.answers ?? [], ["input", "answers"]),
  };
  const { units, ...read } = await takeTurn(tenantId, () => readInThread(inventoryThread, request));

  async function compare(tx: Transaction, round?: Round): Promise<InventoryImport> {
    const present = await findUnits(tx, roundId);
    const before = new Map(present.map((unit) => [unitKey(unit), unit]));
    const named = new Set(units.map(unitKey));
    const others = present.filter((unit) => !named.has(unitKey(unit)));
    const wanted = matchByName(present, units);
    if (round) await saveInventory(tx, round, present, add ? [...others, ...wanted] : wanted);
    const known = wanted.filter((unit) => before.has(unitKey(unit)));
    return {
      ...read,
      applied: round !== undefined,
      unitCount: units.length,
      bedCount: units.reduce((sum, { beds }) => sum + beds, 0),
      addedCount: units.length - known.length,
      changedCount: known.filter((unit) => !isDeepStrictEqual(unit, { ...before.get(unitKey(unit)) })).length,
      removedCount: add || read.errorCount > 0 ? 0 : others.length,
      sample: units.slice(0, SAMPLE_UNITS),
    };
  }
  if (preview) return db.inTenant(tenantId, (tx) => compare(tx));
  refuseIfAny(
    read.problems.flatMap(({ severity, code, message }) =>
      severity === "ERROR" ? { code, message, path: ["input", "base64"] } : [],
    ),
  );
  return changeRound(context, roundId, compare);
}
