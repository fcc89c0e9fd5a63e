import type { Resolvers } from "../../../generated/resolvers.js";
import { breaksRule } from "../../../housing/rules.js";
import { pageOfRange, parsePage } from "../../ground/api/paging.js";
import { payload } from "../../ground/api/refusal.js";
import { loadParticipants } from "../../intake/participants/loaders.js";
import { getRun } from "../../results/runs/read-runs.js";
import { getPendingChanges, listChanges, matchesPublished } from "./list-changes.js";
import { listMergeOffers } from "./merge-offers.js";
import { preview, proposeMove, proposeSwap } from "./preview.js";
import { moveParticipant, rematchRound, restoreRun, swapParticipants } from "./start-change.js";
import { setWithdrawn } from "./withdraw.js";

export const changeResolvers: Resolvers = {
  Mutation: {
    swapParticipants: (_, { input }, context) => payload(context, "run", swapParticipants(context, input)),
    moveParticipant: (_, { input }, context) => payload(context, "run", moveParticipant(context, input)),
    restoreRun: (_, { input }, context) => payload(context, "run", restoreRun(context, input)),
    rematchRound: (_, { input }, context) => payload(context, "run", rematchRound(context, input)),
    withdrawParticipants: (_, { input }, context) =>
      payload(context, "participants", setWithdrawn(context, input, true)),
    reinstateParticipants: (_, { input }, context) =>
      payload(context, "participants", setWithdrawn(context, input, false)),
  },
  Run: {
    basedOn: (run, _, context) => getRun(context, run.basedOnId),
    swapped: (run, _, context) => loadParticipants(context, run.swappedIds),
    changes: (run, args, context) => listChanges(context, run, args),
    matchesPublished: (run, _, context) => matchesPublished(context, run),
    pendingChanges: (run, _, context) => getPendingChanges(context, run),
    movePreview: async (run, args, context) => preview(context, run, await proposeMove(context, run, args)),
    mergeOffers: (run, args, context) => listMergeOffers(context, run, args),
    swapPreview: async (run, args, context) => preview(context, run, await proposeSwap(context, run, args)),
  },
  RoomChange: {
    explanation: ({ explain }) => explain(),
  },
  SwapPreview: {
    allowed: ({ conflicts }) => !conflicts.some(({ kind }) => breaksRule(kind)),
    blockingPairsMade: ({ made }, args) => pageOfRange(made.length, parsePage(args), made.load),
    blockingPairsRemoved: ({ removed }, args) => pageOfRange(removed.length, parsePage(args), removed.load),
  },
};
