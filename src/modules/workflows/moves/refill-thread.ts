import { NOWHERE } from "../../../allocator/types.js";
import { type Beds, type FrozenRound, NO_KIND } from "../../../housing/types.js";
import { serveThread } from "../../../platform/thread.js";
import {
  type OpenRound,
  openRound,
  type RoundNames,
  type StoredRound,
} from "../../results/runs/stored-round.js";
import { freezeRound } from "../solving/freeze-round.js";
import type { HouseRequest } from "../solving/house-thread.js";
import { recordChange } from "./record-change.js";
import { refillRound } from "./refill-round.js";

export interface RefillRequest extends Omit<HouseRequest, "method"> {
  /** Null where the earlier run made pairs. */
  stored: StoredRound | null;
  /** Then, the room of each who had one. */
  formerRooms: Map<string, number>;
  merges: boolean;
}

/** Where the earlier run had everyone, in the indexes of the round as it is now. */
function formerBeds({ housing }: FrozenRound, names: RoundNames, earlier: OpenRound | undefined): Beds {
  const unitAt = new Map(housing.units.map(({ number }, unit) => [number, unit]));
  const placeOf = new Map(earlier?.names.ids.map((id, person) => [id, person]));
  const size = names.ids.length;
  const beds = {
    kindOf: new Int32Array(size).fill(NO_KIND),
    unitOf: new Int32Array(size).fill(NOWHERE),
    bedOf: new Int32Array(size),
  };
  for (const [person, id] of names.ids.entries()) {
    const at = placeOf.get(id);
    if (!earlier || at === undefined || earlier.beds.unitOf[at] === NOWHERE) continue;
    const { units, pools } = earlier.round.housing;
    const { number, kind } = units[earlier.beds.unitOf[at]!]!;
    const samePool = earlier.names.pools[pools[at]!] === names.pools[housing.pools[person]!];
    beds.kindOf[person] = names.kinds.indexOf(earlier.names.kinds[kind]!);
    beds.unitOf[person] = samePool ? (unitAt.get(number) ?? NOWHERE) : NOWHERE;
    beds.bedOf[person] = earlier.beds.bedOf[at]!;
  }
  return beds;
}

await serveThread(
  async ({ pools, housing, settings, stored, formerRooms, merges }: RefillRequest, report) => {
    const { round, names } = freezeRound(pools, housing, formerRooms);
    const earlier = stored && { stored, open: openRound(stored) };
    const before = formerBeds(round, names, earlier?.open);
    const beds = await refillRound({ round, settings, report }, before, merges);
    return recordChange({ round, names, beds, report }, settings, earlier);
  },
);
