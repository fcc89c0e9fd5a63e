import { randomInt } from "node:crypto";
import type { CloseRoundInput, SolveRoundInput } from "../../../generated/graphql.js";
import type { Method, Round, Run } from "../../../generated/prisma/client.js";
import type { App } from "../../../platform/app.js";
import type { Transaction } from "../../../platform/database/database.js";
import { announce } from "../../../platform/events.js";
import type { Context } from "../../ground/api/context.js";
import { refuseValue } from "../../ground/api/input.js";
import { refuse } from "../../ground/api/refusal.js";
import { hasPassed } from "../../intake/rounds/edit-round.js";
import {
  changeRound,
  lockRound,
  ROUND_ID,
  requireStatus,
  roundTopic,
} from "../../intake/rounds/lock-round.js";
import { readBasis } from "../../results/runs/basis.sql.js";
import { findLatestRun } from "../../results/runs/loaders.js";
import { enqueueRun } from "../../results/runs/outbox.js";

interface Started {
  round: Round;
  run?: Run;
}

export async function closeRound(context: Context, input: CloseRoundInput): Promise<Round> {
  const started = await changeRound<Started>(context, input.roundId, async (tx, round) => {
    if (round.status === "DRAFT") refuse("ROUND_NOT_OPEN", "The round is a draft. Open it first.", ROUND_ID);
    return round.status === "OPEN" ? startRun(tx, round) : { round };
  });
  return afterCommit(context.app, started);
}

export async function solveRound(context: Context, input: SolveRoundInput): Promise<Round> {
  const started = await changeRound(context, input.roundId, async (tx, round) => {
    requireStatus(round, ["REVIEW", "FAILED"], "solve it again");
    if ((input.seed ?? 0) < 0) refuseValue(["input", "seed"], "must not be negative");
    if (
      input.method === "SCORE" &&
      round.unlisted === "UNACCEPTABLE" &&
      !(await tx.unit.findFirst({ where: { roundId: round.id } }))
    ) {
      refuseValue(
        ["input", "method"],
        "cannot be SCORE, since this round pairs only people who named each other",
      );
    }
    const seed = input.seed ?? (input.method ? (await findLatestRun(tx, round.id))?.seed : undefined);
    return startRun(tx, round, seed, input.method ?? undefined);
  });
  return afterCommit(context.app, started);
}

/** A sweep, so a deadline that passes while everything is down is met at the next start. */
export async function closeDueRounds(app: App): Promise<void> {
  const due = await app.db.acrossTenants((tx) =>
    tx.round.findMany({ where: { status: "OPEN", closesAt: { lte: new Date() } }, take: 500 }),
  );
  for (const round of due) {
    await closeIfDue(app, round).catch((error: Error) =>
      app.log.warn({ err: error, roundId: round.id }, "A round is due, and closing it will be tried again"),
    );
  }
}

async function closeIfDue(app: App, { id, tenantId }: Round): Promise<void> {
  const started = await app.db.inTenant<Started>(tenantId, async (tx) => {
    // A large import can hold one round for minutes, and other tenants' deadlines must not wait for it.
    await limitLockWaits(tx);
    const round = await lockRound(tx, tenantId, id, "alone");
    if (round.status !== "OPEN" || !hasPassed(round.closesAt)) return { round };
    await announce(tx, roundTopic(id));
    return startRun(tx, round);
  });
  afterCommit(app, started);
}

async function startRun(
  tx: Transaction,
  round: Round,
  seed = randomInt(2 ** 31 - 1),
  method?: Method,
): Promise<Started> {
  const { id: roundId, tenantId, unlisted, objective } = round;
  const number = ((await findLatestRun(tx, roundId))?.number ?? 0) + 1;
  const participantCount = await tx.participant.count({ where: { roundId, withdrawnAt: null } });
  const basis = await readBasis(tx, roundId);
  return {
    run: await tx.run.create({
      data: { tenantId, roundId, number, unlisted, objective, seed, method, participantCount, basis },
    }),
    round: await tx.round.update({ where: { id: roundId }, data: { status: "SOLVING" } }),
  };
}

function afterCommit(app: App, { round, run }: Started): Round {
  if (run) void enqueueRun(app, run);
  return round;
}

/** From here on, the transaction fails rather than wait long for a lock. */
async function limitLockWaits(tx: Transaction): Promise<void> {
  await tx.$executeRaw`SET LOCAL lock_timeout = '2s'`;
}
