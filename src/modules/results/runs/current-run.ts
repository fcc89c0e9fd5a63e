import type { Round, Run } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import { type Path, refuse } from "../../ground/api/refusal.js";
import { ROUND_ID, requireStatus } from "../../intake/rounds/lock-round.js";
import { findLatestRun } from "./loaders.js";

export const RUN_ID: Path = ["input", "runId"];

export function requireDone(run: Run, path?: Path): void {
  if (run.status === "DONE") return;
  const state =
    run.status === "FAILED" ? "failed, so it has no rooms" : "is still under way. Wait until it is done";
  refuse("WRONG_STATUS", `Run ${run.number} ${state}.`, path);
}

export function requireInventory(run: Run, path?: Path): void {
  requireDone(run, path);
  if (!run.hasInventory) refuse("NO_INVENTORY", `Run ${run.number} made pairs, and has no units.`, path);
}

/**
 * The run to publish or to change: the latest, passing over swaps and rematches that failed. `seenId` is the
 * run that the admin was looking at. The caller holds the round's lock.
 */
export async function requireCurrentRun(
  tx: Transaction,
  round: Round,
  seenId: string | null | undefined,
  action: string,
): Promise<{ current: Run; latest: Run }> {
  const latest = await findLatestRun(tx, round.id);
  const current =
    latest?.status === "FAILED" && latest.kind !== "SOLVE"
      ? await tx.run.findFirst({
          where: { roundId: round.id, status: { not: "FAILED" } },
          orderBy: { number: "desc" },
        })
      : latest;
  if (latest && seenId != null && seenId !== latest.id && seenId !== current?.id) {
    refuse(
      "STALE_RUN",
      `The latest run is now run ${latest.number}. Review it before you ${action}.`,
      RUN_ID,
    );
  }
  requireStatus(round, ["REVIEW", "PUBLISHED"], action);
  if (!latest || !current) refuse("WRONG_STATUS", "The round has no run.", ROUND_ID);
  requireDone(current, ROUND_ID);
  return { current, latest };
}
