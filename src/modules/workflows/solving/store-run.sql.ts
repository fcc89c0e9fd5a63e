import { Outcome, Prisma, type Run } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import { refreshStatistics } from "../../../platform/database/statistics.js";
import { STILL_HELD } from "../../results/runs/held-by.js";
import type { StoredInput } from "../../results/runs/stored-run.js";
import { housedIn, type Summary } from "../../results/runs/summary.js";
import type { NewResult } from "./record-result.js";
import type { RunRecord } from "./record-run.js";

const PLACEMENT = Prisma.raw(
  "pool_result_id, participant_id, position, room, bed, rank, fit, left_over, cause, cause_other, held_room",
);
const UNIT = Prisma.raw("id, number, building, name, beds, bed_labels, kind, pool, tags, offline");
// Preparing a batch holds up the event loop, which the API may share.
const CHUNK_BATCH = 4;

const bytes = (data: Uint8Array): Uint8Array<ArrayBuffer> => data as Uint8Array<ArrayBuffer>;

/** Writes a run's rooms, evidence and trail, and marks it done. The caller holds the round's lock. */
export async function storeRun(tx: Transaction, run: Run, base: Run | null, record: RunRecord): Promise<Run> {
  const { inputs, results, housing } = record;
  await startFrom(tx, run, base);
  if (housing) {
    const { kindNames, details, lottery, units } = housing;
    await tx.$executeRaw`
      INSERT INTO run_housing (tenant_id, run_id, kind_names, details, lottery)
      VALUES (${run.tenantId}::uuid, ${run.id}::uuid, ${kindNames}::text[], ${details}, ${lottery})`;
    await storeUnits(tx, run, units);
  }
  for (const input of inputs) if (typeof input !== "string") await storeInput(tx, run, input);
  for (const result of results) if ("evidence" in result) await storeResult(tx, run, result);
  await storePlacements(tx, run, record);
  const total = (count: (summary: Summary) => number): number =>
    results.reduce((sum, { summary }) => sum + count(summary), 0);
  const housingId = housing ? run.id : (base?.housingId ?? null);
  return tx.run.update({
    where: { id: run.id },
    data: {
      status: "DONE",
      stage: null,
      finishedAt: new Date(),
      hasInventory: housingId !== null,
      housingId,
      inputIds: inputs.map((input) => (typeof input === "string" ? input : input.id)),
      resultIds: results.map(({ id }) => id),
      outcome:
        Object.values(Outcome).findLast((each) => results.some(({ outcome }) => outcome === each)) ??
        "STABLE",
      participantCount: record.participantCount,
      roomCount: total(({ rooms }) => rooms),
      housedCount: total(housedIn),
      blockingPairCount: total(({ blockingPairs }) => blockingPairs),
    },
  });
}

/**
 * Gives a run the placements and units of `base`, or none. Rows that came after it end here, and those of its own that
 * have since ended are written again. Where `base` is the latest, nothing is written.
 */
export async function startFrom(tx: Transaction, run: Run, base: Run | null): Promise<void> {
  const from = base?.number ?? 0;
  for (const [table, columns] of Object.entries({ placement: PLACEMENT, run_unit: UNIT })) {
    const written = await tx.$executeRaw`
      WITH ended AS (
        UPDATE ${Prisma.raw(table)} SET until_run = ${run.number}
        WHERE round_id = ${run.roundId}::uuid AND until_run = ${STILL_HELD} AND from_run > ${from})
      INSERT INTO ${Prisma.raw(table)} (tenant_id, round_id, from_run, ${columns})
      SELECT tenant_id, round_id, ${run.number}, ${columns} FROM ${Prisma.raw(table)}
      WHERE round_id = ${run.roundId}::uuid AND from_run <= ${from} AND until_run > ${from} AND until_run < ${STILL_HELD}`;
    await refreshStatistics(tx, table, written);
  }
}

/** Ends the rows that `which` picks. One that `startFrom` has only just written was never part of a run. */
async function endRows(tx: Transaction, run: Run, table: string, which: Prisma.Sql): Promise<void> {
  await tx.$executeRaw`
    WITH unborn AS (DELETE FROM ${Prisma.raw(table)} WHERE ${which} AND from_run = ${run.number})
    UPDATE ${Prisma.raw(table)} SET until_run = ${run.number}
    WHERE ${which} AND until_run = ${STILL_HELD} AND from_run < ${run.number}`;
}

async function storeUnits(tx: Transaction, run: Run, units: string): Promise<void> {
  const given = Prisma.sql`
    SELECT * FROM json_to_recordset(${units}::json) AS given (id uuid, number int,
      building text, name text, beds int, "bedLabels" text[], kind text, pool text, tags text[], offline boolean)`;
  const held = Prisma.sql`SELECT ${UNIT} FROM run_unit WHERE round_id = ${run.roundId}::uuid AND until_run = ${STILL_HELD}`;
  const outdated = Prisma.sql`ARRAY(SELECT number FROM (${held} EXCEPT ${given}) AS outdated)`;
  await endRows(
    tx,
    run,
    "run_unit",
    Prisma.sql`round_id = ${run.roundId}::uuid AND number = ANY(${outdated})`,
  );
  const written = await tx.$executeRaw`
    INSERT INTO run_unit (tenant_id, round_id, from_run, ${UNIT})
    SELECT ${run.tenantId}::uuid, ${run.roundId}::uuid, ${run.number}, * FROM (${given} EXCEPT ${held}) AS fresh`;
  await refreshStatistics(tx, "run_unit", written);
}

async function storeInput(tx: Transaction, run: Run, input: StoredInput): Promise<void> {
  await tx.$executeRaw`
    INSERT INTO run_input (id, tenant_id, run_id, steps, rankings, added_mates, answers, question_texts)
    VALUES (${input.id}::uuid, ${run.tenantId}::uuid, ${run.id}::uuid, translate(${input.steps}, '[]', '{}')::int[],
      ${input.rankings}, ${input.addedMates}, ${input.answers}, ${input.questionTexts}::text[])`;
}

async function storeResult(tx: Transaction, { id: runId, tenantId }: Run, result: NewResult): Promise<void> {
  await tx.$executeRaw`
    INSERT INTO pool_result (id, tenant_id, run_id, origin_id, name, kind, participant_count, summary, input,
      outcome, proof, proven_optimal, partition, odd_rings, cores, blocking_pairs, overridden, trail_id, failure_phase, failure_index)
    SELECT ${result.id}::uuid, ${tenantId}::uuid, ${runId}::uuid, ${result.originId}::uuid, ${result.name}, ${result.kind},
      ${result.participantCount}, ${JSON.stringify(result.summary)}::jsonb, ${result.input},
      outcome, proof, "provenOptimal", partition, "oddRings", cores, "blockingPairs", overridden, "trailId",
      (failure -> 'phase')::int, (failure -> 'person')::int
    FROM json_to_record(${result.evidence}::json) AS evidence (outcome outcome, proof proof, "provenOptimal" boolean,
      partition jsonb, "oddRings" jsonb, cores jsonb, "blockingPairs" jsonb, overridden jsonb, "trailId" uuid, failure jsonb)`;
  for (let start = 0; start < result.chunks.length; start += CHUNK_BATCH) {
    await tx.trailChunk.createMany({
      data: result.chunks.slice(start, start + CHUNK_BATCH).map((chunk) => ({
        ...chunk,
        tenantId,
        poolResultId: result.id,
        people: bytes(chunk.people),
        data: bytes(chunk.data),
      })),
    });
  }
}

async function storePlacements(
  tx: Transaction,
  run: Run,
  { replacedIds, placements }: RunRecord,
): Promise<void> {
  const replaced = Prisma.sql`participant_id = ANY(${`{${replacedIds.join()}}`}::text::uuid[])`;
  if (replacedIds.length > 0) await endRows(tx, run, "placement", replaced);
  let written = 0;
  for (const { originId, id, position, room, bed, rank, fit, leftOver, ...why } of placements) {
    written += await tx.$executeRaw`
      INSERT INTO placement (tenant_id, round_id, from_run, ${PLACEMENT})
      SELECT ${run.tenantId}::uuid, ${run.roundId}::uuid, ${run.number},
        origin, id, position, NULLIF(room, 0), NULLIF(bed, 0), rank, fit, left_over, cause, other, held
      FROM unnest(${originId}::text::uuid[], ${id}::text::uuid[], ${position}::text::int[], ${room}::text::int[],
        ${bed}::text::int[], ${rank}::text::int[], ${fit}::text::int[], ${leftOver}::text::left_over_reason[],
        ${why.cause}::text::move_cause[], ${why.causeOther}::text::int[], ${why.heldRoom}::text::int[])
        AS placed (origin, id, position, room, bed, rank, fit, left_over, cause, other, held)`;
  }
  await refreshStatistics(tx, "placement", written);
}
