import { isDeepStrictEqual } from "node:util";
import type { ImportUnitsInput, InventoryImport } from "../../../generated/graphql.js";
import type { Round } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import { authorize } from "../../ground/access/permissions.js";
import type { Context } from "../../ground/api/context.js";
import { limitItems, parseInput, refuseValue } from "../../ground/api/input.js";
import { refuseIfAny } from "../../ground/api/refusal.js";
import { changeRound, lockRound } from "../../intake/rounds/lock-round.js";
import { unitKey } from "../../intake/units/details.js";
import { findUnits, matchByName, saveInventory } from "../../intake/units/save-inventory.js";
import { toBatches } from "./batches.js";
import { type InventoryRequest, inventoryThread } from "./inventory-thread.js";
import { UNITS_MEMORY } from "./memory.js";
import { storeMemory } from "./memory.sql.js";
import { givenAnswers, parseOptions, readInThread, takeTurn } from "./plan-upload.js";
import { decode, findUpload, markApplied, readUpload } from "./uploads.js";

const SAMPLE_UNITS = 20;

export async function importUnits(context: Context, input: ImportUnitsInput): Promise<InventoryImport> {
  const { tenantId } = authorize(context, "import files");
  const { roundId, uploadId, add, preview } = input;
  const { db } = context.app;
  const { units, learnt, ...read } = await takeTurn(tenantId, async () =>
    readInThread(inventoryThread, await db.inTenant(tenantId, (tx) => readRequest(tx, tenantId, input))),
  );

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
  const path = ["input", uploadId == null ? "base64" : "uploadId"];
  refuseIfAny(
    read.problems.flatMap(({ severity, code, message }) =>
      severity === "ERROR" ? { code, message, path } : [],
    ),
  );
  return changeRound(context, roundId, async (tx, round) => {
    if (uploadId != null) await markApplied(tx, uploadId);
    const memory = new Map(
      learnt.map(({ key, value }) => [key, { key: UNITS_MEMORY + key, value, participantId: null }]),
    );
    for (const batch of toBatches([...memory.values()])) await storeMemory(tx, tenantId, roundId, batch);
    return compare(tx, round);
  });
}

async function readRequest(
  tx: Transaction,
  tenantId: string,
  input: ImportUnitsInput,
): Promise<InventoryRequest> {
  const { roundId, uploadId, base64 } = input;
  limitItems(input.answers?.length ?? 0, ["input", "answers"]);
  await lockRound(tx, tenantId, roundId, "shared");
  if ((uploadId == null) === (base64 == null))
    refuseValue(["input", "uploadId"], "or base64 must be given, but not both");
  const upload = uploadId == null ? undefined : await findUpload(tx, uploadId);
  if (upload && upload.roundId !== roundId)
    refuseValue(["input", "uploadId"], "must be that of a file uploaded to this round");
  const options = parseOptions(input.options ?? {});
  const memory = await tx.importMemory.findMany({ where: { roundId, key: { startsWith: UNITS_MEMORY } } });
  const headcounts = await tx.participant.groupBy({
    by: ["poolId"],
    where: { roundId, withdrawnAt: null },
    _count: true,
  });
  const names = new Map((await tx.pool.findMany({ where: { roundId } })).map(({ id, name }) => [id, name]));
  return {
    bytes: upload ? await readUpload(tx, upload) : decode(base64!),
    options: {
      ...options,
      answers: [
        ...parseInput(givenAnswers, input.answers ?? [], ["input", "answers"]),
        ...(options.answers ?? []),
      ],
      remembered: memory.map(({ key, value }) => ({ key: key.slice(UNITS_MEMORY.length), value })),
    },
    people: headcounts.map(({ poolId, _count }) => ({ pool: names.get(poolId)!, count: _count })),
    kept: input.add ? await findUnits(tx, roundId) : [],
  };
}
