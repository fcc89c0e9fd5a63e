import type { Round, Run } from "../../../generated/prisma/client.js";
import type { App } from "../../../platform/app.js";
import type { Transaction } from "../../../platform/database/database.js";
import { announce } from "../../../platform/events.js";
import type { JobData } from "../../../platform/queue.js";
import { lockRound, roundTopic } from "../../intake/rounds/lock-round.js";
import { HEARTBEAT_MS, UNCLAIMED } from "../../results/runs/outbox.js";

/** A worker's hold on a run. It lapses without heartbeats, and then another worker's attempt replaces it. */
export interface Claim {
  run: Run;
  /** Aborts when the run is no longer this worker's. */
  lost: AbortSignal;
  setStage(stage: string): void;
  /** Runs `end` under the round's lock, only if the run is still this worker's. */
  finish(end: (tx: Transaction, round: Round) => Promise<unknown>): Promise<void>;
  release(): void;
}

/** Null when the run has ended or a living worker has it, as on a second delivery of the job. */
export async function claimRun(app: App, { tenantId, id }: JobData): Promise<Claim | null> {
  const run = await app.db.inTenant(tenantId, async (tx) => {
    if (!(await takeRun(tx, id))) return null;
    const found = await tx.run.findUniqueOrThrow({ where: { id } });
    await announce(tx, roundTopic(found.roundId));
    return found;
  });
  return run && hold(app, run);
}

function hold(app: App, run: Run): Claim {
  const { id, tenantId, roundId } = run;
  const lost = new AbortController();
  let stage = run.stage;
  let storedStage = stage;
  let beating = false;

  async function beat(): Promise<void> {
    if (beating) return;
    beating = true;
    try {
      await app.db.inTenant(tenantId, async (tx) => {
        const changed = stage !== storedStage;
        storedStage = stage;
        if (!(await renewClaim(tx, run, stage))) lost.abort();
        else if (changed) await announce(tx, roundTopic(roundId));
      });
    } catch (error) {
      app.log.warn({ err: error, runId: id }, "A run's heartbeat was not stored");
    }
    beating = false;
  }

  const timer = setInterval(beat, HEARTBEAT_MS);
  return {
    run,
    lost: lost.signal,
    setStage(next) {
      stage = next;
      void beat();
    },
    finish: (end) =>
      app.db.inTenant(tenantId, async (tx) => {
        const round = await lockRound(tx, tenantId, roundId, "alone");
        // Renewing locks the row, so nobody can take the run over however long storing takes.
        if (!(await renewClaim(tx, run, stage))) return;
        await end(tx, round);
        await announce(tx, roundTopic(roundId));
      }),
    release: () => clearInterval(timer),
  };
}

// Heartbeats go by the database's clock, since workers' clocks may differ.

/** Starts a new attempt, unless the run has ended or a living worker has it. */
async function takeRun(tx: Transaction, id: string): Promise<boolean> {
  const claimed = await tx.$executeRaw`
    UPDATE run SET status = 'RUNNING', attempt = attempt + 1, heartbeat_at = now(), stage = 'Reading the rankings'
    WHERE id = (SELECT id FROM run WHERE id = ${id}::uuid AND ${UNCLAIMED} FOR UPDATE SKIP LOCKED)`;
  return claimed > 0;
}

/** False once the run has ended or a later attempt has it. */
async function renewClaim(tx: Transaction, { id, attempt }: Run, stage: string | null): Promise<boolean> {
  const renewed = await tx.$executeRaw`
    UPDATE run SET heartbeat_at = now(), stage = ${stage}
    WHERE id = ${id}::uuid AND attempt = ${attempt} AND status = 'RUNNING'`;
  return renewed > 0;
}
