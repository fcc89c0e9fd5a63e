import type { Round } from "../../../generated/prisma/client.js";
import type { Resolvers } from "../../../generated/resolvers.js";
import { required } from "../../ground/api/loader.js";
import { getRound } from "../../intake/rounds/read-rounds.js";
import { loadPoolResults } from "./loaders.js";
import {
  getLatestRun,
  getRun,
  listBlockingPairs,
  listCores,
  listOddRings,
  listRuns,
  solveBehind,
} from "./read-runs.js";
import { watchRound } from "./watch-round.js";

export const runResolvers: Resolvers = {
  Query: {
    run: (_, { id }, context) => getRun(context, id),
  },
  Subscription: {
    roundUpdated: {
      subscribe: (_, { roundId }, context) => watchRound(context, roundId),
      resolve: (round: Round) => round,
    },
  },
  Round: {
    run: (round, _, context) => getLatestRun(context, round),
    publishedRun: (round, _, context) => getRun(context, round.publishedRunId),
    runs: (round, args, context) => listRuns(context, round, args),
  },
  Run: {
    round: (run, _, context) => required(getRound(context, run.roundId)),
    solve: (run, _, context) => solveBehind(context, run),
    pools: (run, _, context) => loadPoolResults(context, run),
    pool: async (run, { id }, context) =>
      (await loadPoolResults(context, run)).find((pool) => pool.id === id) ?? null,
  },
  PoolResult: {
    oddRings: (result, _, context) => listOddRings(context, result),
    cores: (result, _, context) => listCores(context, result),
    blockingPairs: (result, args, context) => listBlockingPairs(context, result, args),
  },
};
