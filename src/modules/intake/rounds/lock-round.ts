import type { Round, RoundStatus } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import { announce } from "../../../platform/events.js";
import { authorize } from "../../ground/access/permissions.js";
import { recordActivity } from "../../ground/activity/record-activity.js";
import type { Actor } from "../../ground/actor/actor.js";
import type { Context } from "../../ground/api/context.js";
import { isId } from "../../ground/api/input.js";
import { type Path, refuse } from "../../ground/api/refusal.js";

export const ROUND_ID: Path = ["input", "roundId"];

export function roundNotFound(path: Path = ROUND_ID): never {
  refuse("NOT_FOUND", "There is no such round.", path);
}

export function roundTopic(roundId: string): string {
  return `round:${roundId}`;
}

/**
 * Submissions share a round's lock and changes hold it alone, so a submission is either in the run or
 * refused. Advisory locks queue fairly, where row locks would let a stream of submissions starve closing.
 */
export async function lockRound(
  tx: Transaction,
  tenantId: string,
  roundId: string,
  mode: LockMode,
): Promise<Round> {
  if (!isId(roundId)) roundNotFound();
  await takeRoundLock(tx, tenantId, roundId, mode);
  return (await tx.round.findUnique({ where: { id: roundId } })) ?? roundNotFound();
}

const changers = new WeakMap<Transaction, Actor>();

/** Whose `changeRound` a transaction is, for the steps inside it that log more than its one line. */
export function changerOf(tx: Transaction): Actor {
  const actor = changers.get(tx);
  if (!actor) throw new Error("This step must run inside changeRound.");
  return actor;
}

/** An admin's change to a round: permitted, in one transaction, under the lock, logged, and announced on commit. */
export async function changeRound<T>(
  context: Context,
  roundId: string,
  change: (tx: Transaction, round: Round) => Promise<T>,
): Promise<T> {
  const actor = authorize(context, "change a round");
  const { tenantId } = actor;
  return context.app.db.inTenant(tenantId, async (tx) => {
    changers.set(tx, actor);
    const result = await change(tx, await lockRound(tx, tenantId, roundId, "alone"));
    await recordActivity(tx, actor, context.mutation ?? "changeRound", { roundId });
    await announce(tx, roundTopic(roundId));
    return result;
  });
}

/** `action` completes "To …", as in "open it". */
export function requireStatus(round: Round, allowed: readonly RoundStatus[], action: string): void {
  if (allowed.includes(round.status)) return;
  refuse(
    "WRONG_STATUS",
    `The round is ${round.status}. To ${action}, it must be ${allowed.join(" or ")}.`,
    ROUND_ID,
  );
}

type LockMode = "shared" | "alone";

/** Until the transaction ends. Prisma has no advisory locks. */
export async function takeRoundLock(
  tx: Transaction,
  tenantId: string,
  roundId: string,
  mode: LockMode,
): Promise<void> {
  const key = `${tenantId}${roundId}`;
  if (mode === "shared")
    await tx.$executeRaw`SELECT pg_advisory_xact_lock_shared(hashtextextended(${key}, 0))`;
  else await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${key}, 0))`;
}
