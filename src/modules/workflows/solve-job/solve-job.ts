import type { Run } from "../../../generated/prisma/client.js";
import type { App } from "../../../platform/app.js";
import type { Transaction } from "../../../platform/database/database.js";
import type { JobData } from "../../../platform/queue.js";
import { ThreadLimitError, type ThreadLimits } from "../../../platform/thread.js";
import { isLarge } from "../../results/runs/outbox.js";
import { isUpToDate } from "../../results/runs/pending-changes.js";
import { readRun } from "../../results/runs/read-run.sql.js";
import { runSettings } from "../../results/runs/run-settings.js";
import { changeThread } from "../changes/change-thread.js";
import { readLine } from "../changes/read-line.sql.js";
import { publish } from "../publishing/publish-round.js";
import { readRound } from "../solving/read-round.sql.js";
import type { RunRecord } from "../solving/record-run.js";
import { solveThread } from "../solving/solve-thread.js";
import { storeRun } from "../solving/store-run.sql.js";
import { type Claim, claimRun } from "./claim.js";

const MOST_ATTEMPTS = 5;

/**
 * Freezes, solves, checks and stores one run. An error outside the solve, such as a lost database, leaves
 * the run to lapse and be taken up again.
 */
export async function solveJob(app: App, job: JobData): Promise<void> {
  const claim = await claimRun(app, job);
  if (!claim) return;
  try {
    if (claim.run.attempt <= MOST_ATTEMPTS) await solve(app, claim);
    else
      await fail(
        claim,
        `The run was interrupted ${MOST_ATTEMPTS} times. Ask the operator to check the worker's log and memory.`,
      );
  } finally {
    claim.release();
  }
}

/** Reads all that a run's thread needs. `base` is the run that a change starts from. */
async function prepare(
  tx: Transaction,
  run: Run,
): Promise<{ base: Run | null; work(limits: ThreadLimits): Promise<RunRecord> }> {
  if (run.kind === "SOLVE") {
    const request = { now: await readRound(tx, run), settings: runSettings(run), method: run.method };
    return { base: null, work: (limits) => solveThread(request, limits) };
  }
  const base = await tx.run.findUniqueOrThrow({ where: { id: run.basedOnId! } });
  const change =
    run.kind === "REMATCH"
      ? {
          now: await readRound(tx, run),
          line: await readLine(tx, base),
          merges: run.merges,
          leavesEmpty: run.leavesEmpty,
        }
      : { ids: run.swappedIds, to: run.kind === "MOVE" ? { room: run.toRoom!, bed: run.toBed! } : undefined };
  const stored = await readRun(tx, base, { evidence: true });
  return { base, work: (limits) => changeThread({ stored, change }, limits) };
}

async function solve(app: App, claim: Claim): Promise<void> {
  const { run } = claim;
  const { base, work } = await app.db.inTenant(run.tenantId, (tx) => prepare(tx, run));
  let record: RunRecord;
  try {
    record = await work({
      seconds: app.settings.solveSeconds,
      memoryMb: app.settings.solveMemoryMb,
      // An officer sits waiting for a swap or a move, which is no more work than its preview.
      background: isLarge(run.participantCount) && (run.kind === "SOLVE" || run.kind === "REMATCH"),
      signal: claim.lost,
      onStage: claim.setStage,
    });
  } catch (error) {
    if (claim.lost.aborted) return;
    app.log.error({ err: error, runId: run.id }, "A run failed");
    return fail(claim, explain(error as Error, run.id));
  }
  claim.setStage("Storing the rooms");
  await claim.finish(async (tx, round) => {
    // Each run's rows follow on from the last one's, so none can be stored behind a later one.
    if (await tx.run.count({ where: { roundId: round.id, number: { gt: run.number }, status: "DONE" } }))
      return markFailed(tx, run, "The round was solved again before this change was made.");
    const done = await storeRun(tx, run, base, record);
    // A swap or a rematch leaves the round as it is, until an admin publishes it.
    if (run.kind !== "SOLVE") return;
    // A round with nobody in it was closed too soon, and from review it can be reopened.
    const settled = done.outcome === "STABLE" || (done.outcome === "SWAP_STABLE" && done.hasInventory);
    const automatic =
      round.publishing === "AUTOMATIC" &&
      run.method === "STABLE" &&
      settled &&
      !record.needsReview &&
      done.participantCount > 0;
    if (automatic && (await isUpToDate(tx, done))) await publish(tx, round, done);
    else await tx.round.update({ where: { id: round.id }, data: { status: "REVIEW" } });
  });
}

function explain(error: Error, runId: string): string {
  if (error instanceof ThreadLimitError) {
    return `The solve ${error.message}. Split the round into more pools, or ask the operator to raise the limit.`;
  }
  if (error.name === "InputError" || error.name === "RefusedAnswer") return error.message;
  return `The solver met an unexpected error. The operator's log has it under run ${runId}.`;
}

function fail(claim: Claim, failure: string): Promise<void> {
  return claim.finish(async (tx, round) => {
    await markFailed(tx, claim.run, failure);
    if (claim.run.kind === "SOLVE")
      await tx.round.update({ where: { id: round.id }, data: { status: "FAILED" } });
  });
}

async function markFailed(tx: Transaction, { id }: Run, failure: string): Promise<void> {
  await tx.run.update({
    where: { id },
    data: { status: "FAILED", stage: null, failure, finishedAt: new Date() },
  });
}
