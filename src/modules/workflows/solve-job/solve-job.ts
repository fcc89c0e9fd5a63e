import type { App } from "../../../platform/app.js";
import type { JobData } from "../../../platform/queue.js";
import { runInThread, ThreadLimitError } from "../../../platform/thread.js";
import { isLarge } from "../../results/runs/outbox.js";
import { isUpToDate } from "../../results/runs/pending-changes.js";
import { hasBeds } from "../../results/runs/read-round.js";
import { planChange } from "../changes/plan-change.js";
import { publish } from "../publishing/publish-round.js";
import { planSolve } from "../solving/plan.js";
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

async function solve(app: App, claim: Claim): Promise<void> {
  const { run } = claim;
  const plan = await app.db.inTenant(run.tenantId, (tx) =>
    (run.kind === "SOLVE" ? planSolve : planChange)(tx, run),
  );
  let output: unknown;
  try {
    output = await runInThread(plan.file, plan.request, {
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
    const { done, needsReview } = await plan.store(tx, output);
    // A swap or a rematch leaves the round as it is, until an admin publishes it.
    if (run.kind !== "SOLVE") return;
    // A round with nobody in it was closed too soon, and from review it can be reopened.
    const settled = done.outcome === "STABLE" || (done.outcome === "SWAP_STABLE" && hasBeds(done));
    const automatic =
      round.publishing === "AUTOMATIC" &&
      run.method === "STABLE" &&
      settled &&
      !needsReview &&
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
    await tx.run.update({
      where: { id: claim.run.id },
      data: { status: "FAILED", stage: null, failure, finishedAt: new Date() },
    });
    if (claim.run.kind === "SOLVE")
      await tx.round.update({ where: { id: round.id }, data: { status: "FAILED" } });
  });
}
