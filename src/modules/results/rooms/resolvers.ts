import type { Resolvers } from "../../../generated/resolvers.js";
import { listRooms, listUnmatched } from "./list-rooms.js";
import { getMyMatch, getRoommateAnswers, type Match, watchMyMatch } from "./my-match.js";

export const roomResolvers: Resolvers = {
  Query: {
    myMatch: (_, { roundId }, context) => getMyMatch(context, roundId),
  },
  Subscription: {
    myMatchUpdated: {
      subscribe: (_, { roundId }, context) => watchMyMatch(context, roundId),
      resolve: (match: Match | null) => match,
    },
  },
  Roommate: {
    shownAnswers: ({ id }, _, context) => getRoommateAnswers(context, id),
  },
  Run: {
    rooms: (run, args, context) => listRooms(context, run, args),
    unmatched: (run, args, context) => listUnmatched(context, run, args),
  },
};
