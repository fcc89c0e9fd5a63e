import { blockingPairsIn } from "../../../housing/check-round.js";
import { roomsIn } from "../../../housing/parts.js";
import { defineThread } from "../../../platform/thread.js";
import { dealBreakersSetAside } from "../../../preferences/affinity.js";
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
        ? dealBreakersSetAside(filled.pool, roomsIn(filled.unitOf, filled.part.people))
        : blockingPairsIn(open.round.housing, filled, open.settings);
    return pairs.slice(from, to + 1);
  },
);
