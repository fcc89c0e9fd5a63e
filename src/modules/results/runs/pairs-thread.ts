import { blockingPairsIn } from "../../../housing/check-round.js";
import { dealBreakersSetAside } from "../../../housing/review.js";
import { defineThread } from "../../../platform/thread.js";
import { openRun, type StoredRun } from "./stored-run.js";

export interface PairsQuestion {
  resultId: string;
  list: "blockingPairs" | "overridden";
  from: number;
  to: number;
}

/** The entries of a list past those that a change stored. */
export const pairsThread = defineThread(
  import.meta.url,
  ({ stored, resultId, list, from, to }: PairsQuestion & { stored: StoredRun }): (readonly number[])[] => {
    const open = openRun(stored);
    const filled = open.filled(open.results.findIndex(({ id }) => id === resultId));
    const pairs =
      list === "overridden"
        ? dealBreakersSetAside(filled)
        : blockingPairsIn(open.round.housing, filled, open.settings);
    return pairs.slice(from, to + 1);
  },
);
