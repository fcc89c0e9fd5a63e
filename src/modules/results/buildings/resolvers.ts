import type { Resolvers } from "../../../generated/resolvers.js";
import { listBuildings, listUnitPlans } from "./list-units.js";
import { getBedOf, unitOfRoom } from "./places.js";

export const buildingResolvers: Resolvers = {
  Run: {
    buildings: (run, _, context) => listBuildings(context, run),
    units: (run, args, context) => listUnitPlans(context, run, args),
    bedOf: (run, { participantId }, context) => getBedOf(context, run, participantId),
  },
  Room: {
    unit: (room, _, context) => unitOfRoom(context, room.runId, room.number),
  },
};
