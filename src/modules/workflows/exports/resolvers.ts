import type { Resolvers } from "../../../generated/resolvers.js";
import { payload } from "../../ground/api/refusal.js";
import { exportAuditBundle } from "./export-bundle.js";
import { exportBuildingLists, exportRooms } from "./export-rooms.js";

export const exportResolvers: Resolvers = {
  Mutation: {
    exportRooms: (_, { input }, context) => payload(context, "file", exportRooms(context, input)),
    exportBuildingLists: (_, { input }, context) =>
      payload(context, "file", exportBuildingLists(context, input)),
    exportAuditBundle: (_, { input }, context) => payload(context, "file", exportAuditBundle(context, input)),
  },
};
