import type { Resolvers } from "../../../generated/resolvers.js";
import { getLottery, listTurns } from "./read-lottery.js";
import { listBrokenGroups, listBrokenPins, listLostKinds, listPartedFirstChoices } from "./read-unmet.js";
import { explainRoom } from "./why-this-room.js";

export const lotteryResolvers: Resolvers = {
  Run: {
    lottery: (run, _, context) => getLottery(context, run),
    brokenGroups: (run, args, context) => listBrokenGroups(context, run, args),
    brokenPins: (run, args, context) => listBrokenPins(context, run, args),
    lostKinds: (run, args, context) => listLostKinds(context, run, args),
    partedFirstChoices: (run, args, context) => listPartedFirstChoices(context, run, args),
    whyThisRoom: (run, args, context) => explainRoom(context, run, args),
  },
  Lottery: {
    turns: (lottery, args, context) => listTurns(context, lottery, args),
  },
};
