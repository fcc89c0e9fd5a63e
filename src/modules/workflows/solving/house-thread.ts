import { blockingPairsIn } from "../../../housing/check-round.js";
import { numberBeds } from "../../../housing/parts.js";
import { serveThread } from "../../../platform/thread.js";
import { claimsOf } from "../../results/runs/pool-record.js";
import { freezeRound } from "./freeze-round.js";
import { houseRound } from "./house-round.js";
import type { SubmittedHousing } from "./read-housing.sql.js";
import { type RoundRecord, recordRound } from "./record-round.js";
import type { SolveRequest } from "./solve-thread.js";

export type HouseRequest = SolveRequest & { housing: SubmittedHousing };

await serveThread(
  async ({ pools, housing, settings, method }: HouseRequest, report): Promise<RoundRecord> => {
    const { round, names } = freezeRound(pools, housing);
    const { lottery, kindOf, unitOf, filled } = await houseRound({ round, settings, method, report });
    return recordRound({
      round,
      names,
      beds: { kindOf, unitOf, bedOf: numberBeds(round.housing, unitOf) },
      drawn: { lottery, seed: settings.seed },
      pools: filled.map(({ pool }) => pool),
      claimsFor: (part, at) =>
        filled[at]!.claims ??
        claimsOf("SWAP_STABLE", blockingPairsIn(round.housing, part, settings), filled[at]!.provenOptimal),
      report,
    });
  },
);
