import type { Resolvers } from "../../../generated/resolvers.js";
import { explainCore, explainOddRing } from "../../../library/explain.js";
import { listWorstFits, readRanks } from "../rooms/list-rooms.js";
import { byName, explainPool } from "./explain-pool.js";
import { listLeftOver, listNamedPairs, listPairs, reviewOf, reviewRun } from "./read-review.js";
import { explainWhyNot } from "./why-not.js";

export const reviewResolvers: Resolvers = {
  Run: {
    review: (run, _, context) => reviewRun(context, run),
    blockingPairs: (run, args, context) =>
      args.named ? listNamedPairs(context, run, args) : listPairs(context, run, "blockingPairs", args),
    overriddenDealBreakers: (run, args, context) => listPairs(context, run, "overridden", args),
    leftOver: (run, args, context) => listLeftOver(context, run, args),
    worstFits: (run, _, context) => listWorstFits(context, run),
    whyNot: (run, args, context) => explainWhyNot(context, run, args),
  },
  PoolResult: {
    review: (result) => reviewOf([result]),
    explanation: (result, _, context) => explainPool(context, result),
  },
  OddRing: {
    explanation: (ring) => explainOddRing(ring.members.map((member) => member.name)),
  },
  Core: {
    explanation: (core) => explainCore(byName(core)),
  },
  Room: {
    ranks: (room, _, context) => readRanks(context, room),
  },
};
