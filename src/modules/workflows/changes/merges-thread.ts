import { findHeld, withoutHeldBeds } from "../../../housing/held-beds.js";
import { findMerges } from "../../../housing/planners/merges.js";
import { defineThread } from "../../../platform/thread.js";
import { openRun, type StoredRun } from "../../results/runs/stored-run.js";

export const mergesThread = defineThread(import.meta.url, ({ stored }: { stored: StoredRun }) => {
  const { round, names, beds, keys, figuresOf } = openRun(stored);
  const held = findHeld(
    round.housing,
    keys.map((_, person) => figuresOf(person).heldRoom),
  );
  const { units } = round.housing;
  return findMerges(withoutHeldBeds(round, beds.unitOf, held), beds.unitOf).map(({ members, from, to }) => ({
    ids: members.map((member) => names.ids[member]!),
    from: units[from]!.number,
    to: units[to]!.number,
  }));
});
