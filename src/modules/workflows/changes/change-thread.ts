import { applyMoves } from "../../../housing/planners/by-hand.js";
import type { RefillOptions } from "../../../housing/planners/refill.js";
import type { Report } from "../../../housing/types.js";
import { defineThread } from "../../../platform/thread.js";
import { type OpenRun, openRun, type StoredRun } from "../../results/runs/stored-run.js";
import type { SubmittedRound } from "../solving/freeze-round.js";
import { type Recording, type RunRecord, recordRun } from "../solving/record-run.js";
import { type ByHand, planByHand } from "./preview-thread.js";
import type { StoredLine } from "./read-line.sql.js";

/** A rematch freezes the round afresh, for its late arrivals and new rules. */
interface Rematch extends RefillOptions {
  now: SubmittedRound;
  line: StoredLine;
}

type Planned = Omit<Recording, "settings" | "earlier"> & Pick<Required<Recording>["earlier"], "moves">;

/** The job of every change: a planner's moves, and then what they make differ. */
export const changeThread = defineThread(
  import.meta.url,
  async ({ stored, change }: { stored: StoredRun; change: ByHand | Rematch }, report): Promise<RunRecord> => {
    const open = openRun(stored);
    // A swap or a move has passed the rule check, on this very input, before its run was made.
    const { moves, ...rooms } =
      "now" in change ? await rematch(open, change, report) : { ...open, moves: planByHand(open, change)! };
    report("Checking the rooms");
    const beds = applyMoves(rooms.beds, moves);
    return recordRun({ ...rooms, beds, settings: open.settings, earlier: { stored, open, moves } });
  },
  { staysWarm: true },
);

async function rematch(open: OpenRun, { now, line, ...options }: Rematch, report: Report): Promise<Planned> {
  // The solver and the allocator take longer to load than a swap takes.
  const { freezeAgain } = await import("./rematch-input.js");
  const { planRematch } = await import("../../../housing/planners/rematch.js");
  const frozen = freezeAgain(open, now, line);
  const work = { round: frozen.round, settings: open.settings, report };
  const roomsUsed = open.round.housing.units.length;
  return { ...frozen, moves: await planRematch(work, frozen.beds, { ...options, roomsUsed }) };
}
