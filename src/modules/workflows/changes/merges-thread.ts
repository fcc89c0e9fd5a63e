import { findMerges } from "../../../housing/planners/merges.js";
import { defineThread } from "../../../platform/thread.js";
import { openRun, type StoredRun } from "../../results/runs/stored-run.js";

export const mergesThread = defineThread(import.meta.url, ({ stored }: { stored: StoredRun }) => {
  const { round, names, beds } = openRun(stored);
  const { units } = round.housing;
  return findMerges(round, beds.unitOf).map(({ members, from, to }) => ({
    ids: members.map((member) => names.ids[member]!),
    from: units[from]!.number,
    to: units[to]!.number,
  }));
});
