import { NOWHERE } from "../../../allocator/types.js";
import { applyMoves } from "../../../housing/planners/by-hand.js";
import { type Beds, NO_KIND, type Report } from "../../../housing/types.js";
import { defineThread } from "../../../platform/thread.js";
import { type NamedRooms, type OpenRun, openRun, type StoredRun } from "../../results/runs/stored-run.js";
import type { SubmittedRound } from "../solving/freeze-round.js";
import { type Recording, type RunRecord, recordRun } from "../solving/record-run.js";
import { type ByHand, planByHand } from "./preview-thread.js";

/** A rematch freezes the round afresh, for its late arrivals and new rules. */
interface Rematch {
  now: SubmittedRound;
  merges: boolean;
}

const NO_UNITS = { units: "[]", requests: "[]", pins: "[]", members: "[]", groups: "[]" };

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

async function rematch(open: OpenRun, { now, merges }: Rematch, report: Report): Promise<Planned> {
  // The solver and the allocator take longer to load than a swap takes.
  const { freezeRound } = await import("../solving/freeze-round.js");
  const { planRematch } = await import("../../../housing/planners/rematch.js");
  const { endless, units } = open.round.housing;
  const formerRooms = new Map(open.names.ids.map((id, person) => [id, open.beds.unitOf[person]! + 1]));
  // The last units may have been deleted since the rematch was asked for.
  const frozen = endless
    ? freezeRound(now, formerRooms)
    : freezeRound({ ...now, housing: now.housing ?? NO_UNITS });
  const beds = formerBeds(frozen, open);
  const work = { round: frozen.round, settings: open.settings, report };
  return { ...frozen, beds, moves: await planRematch(work, beds, { merges, roomsUsed: units.length }) };
}

/** Where the earlier run had everyone, in the indexes of the round as it is now. */
function formerBeds({ round: { housing }, names }: Omit<NamedRooms, "beds">, earlier: OpenRun): Beds {
  const { units, pools, endless } = earlier.round.housing;
  const unitAt = new Map(housing.units.map(({ number }, unit) => [number, unit]));
  const placeOf = new Map(earlier.names.ids.map((id, person) => [id, person]));
  const size = names.ids.length;
  const beds = {
    kindOf: new Int32Array(size).fill(housing.endless ? 0 : NO_KIND),
    unitOf: new Int32Array(size).fill(NOWHERE),
    bedOf: new Int32Array(size),
  };
  // The rooms of pairs are no beds in an inventory that came later.
  for (const [person, id] of endless === housing.endless ? names.ids.entries() : []) {
    const at = placeOf.get(id);
    if (at === undefined || earlier.beds.unitOf[at] === NOWHERE) continue;
    const { number, kind } = units[earlier.beds.unitOf[at]!]!;
    const samePool = earlier.names.pools[pools[at]!] === names.pools[housing.pools[person]!];
    beds.kindOf[person] = names.kinds.indexOf(earlier.names.kinds[kind]!);
    beds.unitOf[person] = samePool || endless ? (unitAt.get(number) ?? NOWHERE) : NOWHERE;
    beds.bedOf[person] = earlier.beds.bedOf[at]!;
  }
  return beds;
}
