import type {
  MoveParticipantInput,
  RematchRoundInput,
  RestoreRunInput,
  SwapParticipantsInput,
} from "../../../generated/graphql.js";
import type { Prisma, Run } from "../../../generated/prisma/client.js";
import { breaksRule } from "../../../housing/rules.js";
import type { Transaction } from "../../../platform/database/database.js";
import { authorize } from "../../ground/access/permissions.js";
import type { Context } from "../../ground/api/context.js";
import { isId } from "../../ground/api/input.js";
import { refuse, refuseIfAny } from "../../ground/api/refusal.js";
import { changeRound, lockRound, ROUND_ID, requireStatus } from "../../intake/rounds/lock-round.js";
import { readBasis } from "../../results/runs/basis.sql.js";
import { RUN_ID, requireCurrentRun, requireDone } from "../../results/runs/current-run.js";
import { enqueueRun } from "../../results/runs/outbox.js";
import { startFrom } from "../solving/store-run.sql.js";
import { type Proposal, preview, proposeMove, proposeSwap } from "./preview.js";

type Change = Pick<Run, "kind"> & Partial<Prisma.RunUncheckedCreateInput>;

/** A change keeps the settings and seed of its base, under which the pools that it leaves alone were solved. */
function createRun(tx: Transaction, base: Run, latest: Run, change: Change): Promise<Run> {
  const { tenantId, roundId, unlisted, objective, method, seed, participantCount, frozenAt } = base;
  const inherited = { tenantId, roundId, unlisted, objective, method, seed, participantCount, frozenAt };
  const line = {
    basedOnId: base.id,
    solveId: base.solveId ?? base.id,
    number: latest.number + 1,
    asSolved: false,
  };
  return tx.run.create({ data: { ...inherited, ...line, basis: base.basis ?? undefined, ...change } });
}

/** The preview takes a thread, which is too long to hold the round's lock for. So the run is checked twice. */
async function startPreviewed(
  context: Context,
  { roundId, runId }: { roundId: string; runId: string },
  action: string,
  propose: (run: Run) => Promise<Proposal>,
): Promise<Run> {
  const { tenantId } = authorize(context, "change a round");
  const seen = await context.app.db.inTenant(tenantId, async (tx) =>
    requireCurrentRun(tx, await lockRound(tx, tenantId, roundId, "shared"), runId, action),
  );
  if (runId !== seen.current.id) requireDone(seen.latest, RUN_ID);
  const proposal = await propose(seen.current);
  const { conflicts } = await preview(context, seen.current, proposal);
  refuseIfAny(
    conflicts
      .filter(({ kind }) => breaksRule(kind))
      .map(({ explanation }) => ({ code: "RULE_BROKEN", message: explanation })),
  );

  const run = await changeRound(context, roundId, async (tx, round) => {
    const { current, latest } = await requireCurrentRun(tx, round, runId, action);
    const { ids, to } = proposal;
    return createRun(tx, current, latest, {
      kind: to ? "MOVE" : "SWAP",
      swappedIds: ids,
      toRoom: to?.room,
      toBed: to?.bed,
    });
  });
  void enqueueRun(context.app, run);
  return run;
}

export function swapParticipants(context: Context, input: SwapParticipantsInput): Promise<Run> {
  return startPreviewed(context, input, "swap people", (run) => proposeSwap(context, run, input, ["input"]));
}

export function moveParticipant(context: Context, input: MoveParticipantInput): Promise<Run> {
  return startPreviewed(context, input, "move someone", (run) => proposeMove(context, run, input, ["input"]));
}

export async function rematchRound(context: Context, input: RematchRoundInput): Promise<Run> {
  const run = await changeRound(context, input.roundId, async (tx, round) => {
    const { current, latest } = await requireCurrentRun(tx, round, input.runId, "rematch it");
    if (input.fromPublished) requireStatus(round, ["PUBLISHED"], "start from its published rooms");
    const base = input.fromPublished
      ? await tx.run.findUniqueOrThrow({ where: { id: round.publishedRunId! } })
      : current;
    const participantCount = await tx.participant.count({ where: { roundId: round.id, withdrawnAt: null } });
    const basis = await readBasis(tx, round.id);
    if (base.hasInventory && !basis.housing) {
      refuse(
        "NO_INVENTORY",
        `Run ${base.number} put people in units, and the round now has none. Add them again, or solve it again.`,
        ROUND_ID,
      );
    }
    return createRun(tx, { ...base, participantCount }, latest, {
      kind: "REMATCH",
      merges: input.merge ?? false,
      leavesEmpty: input.leaveEmpty ?? false,
      basis,
      frozenAt: new Date(),
    });
  });
  void enqueueRun(context.app, run);
  return run;
}

/** Only the latest run is published or changed, so going back makes a new one with the old rooms. It needs no job. */
export function restoreRun(
  context: Context,
  { roundId, runId, earlierRunId }: RestoreRunInput,
): Promise<Run> {
  return changeRound(context, roundId, async (tx, round) => {
    const path = ["input", "earlierRunId"];
    const { latest } = await requireCurrentRun(tx, round, runId, "restore a run");
    const earlier = isId(earlierRunId) && (await tx.run.findFirst({ where: { id: earlierRunId, roundId } }));
    if (!earlier) refuse("NOT_FOUND", "The round has no such run.", path);
    requireDone(earlier, path);
    const { status, outcome, roomCount, housedCount, blockingPairCount } = earlier;
    const { asSolved, hasInventory, housingId, inputIds, resultIds } = earlier;
    const run = await createRun(tx, earlier, latest, {
      kind: "RESTORE",
      finishedAt: new Date(),
      ...{ status, outcome, roomCount, housedCount, blockingPairCount },
      ...{ asSolved, hasInventory, housingId, inputIds, resultIds },
    });
    await startFrom(tx, run, earlier);
    return run;
  });
}
