import { NOWHERE } from "../../../allocator/types.js";
import { blockingPairsIn, checkRound, partFiller, requireNoProblems } from "../../../housing/check-round.js";
import { houseRound } from "../../../housing/house-round.js";
import { pairRound } from "../../../housing/pair-round.js";
import { numberBeds, partsOf } from "../../../housing/parts.js";
import { type Beds, claimsOf, type Work } from "../../../housing/types.js";
import { findBrokenGroups, findBrokenPins, findLostKinds } from "../../../housing/unmet.js";
import { defineThread } from "../../../platform/thread.js";
import { freezeRound, type SubmittedRound } from "./freeze-round.js";
import { type Recording, type RunRecord, recordRun } from "./record-run.js";

type Solved = Required<Pick<Recording, "beds" | "solved">> & { needsReview: boolean };

export const solveThread = defineThread(
  import.meta.url,
  async (
    { now, settings, method }: Pick<Work, "settings" | "method"> & { now: SubmittedRound },
    report,
  ): Promise<RunRecord> => {
    const frozen = freezeRound(now);
    const work = { round: frozen.round, settings, method, report };
    const { needsReview, ...made } = await (now.housing ? fillUnits(work) : makePairs(work));
    return {
      ...recordRun({ ...frozen, ...made, settings }),
      needsReview: needsReview || frozen.hasVoidWishes,
    };
  },
);

async function makePairs(work: Work): Promise<Solved> {
  const { beds, parts } = await pairRound(work);
  return { beds, solved: { lottery: null, parts }, needsReview: false };
}

async function fillUnits(work: Work): Promise<Solved> {
  const { round, settings, report } = work;
  const { lottery, kindOf, unitOf, filled } = await houseRound(work);
  const beds: Beds = { kindOf, unitOf, bedOf: numberBeds(round.housing, unitOf) };
  report("Checking the round");
  requireNoProblems(checkRound(round, beds, { lottery, seed: settings.seed }).problems);
  const fill = partFiller({ round, beds });
  const parts = partsOf(round.housing, kindOf).map((part, at) => {
    const { pool, claims, provenOptimal } = filled[at]!;
    return {
      pool,
      claims:
        claims ??
        claimsOf("SWAP_STABLE", blockingPairsIn(round.housing, fill(part, pool), settings), provenOptimal),
    };
  });
  const needsReview =
    unitOf.includes(NOWHERE) ||
    findBrokenGroups(round, unitOf, null).length > 0 ||
    findBrokenPins(round, unitOf).length > 0 ||
    findLostKinds(round, lottery, settings.seed).length > 0;
  return { beds, solved: { lottery, parts }, needsReview };
}
