import type { Resolvers } from "../../../generated/resolvers.js";
import { payload } from "../../ground/api/refusal.js";
import { addUnits, copyUnits, removeUnits, setUnits, updateUnits } from "./edit-units.js";
import { hasInventory, listBuildingNames, listUnits } from "./read-units.js";
import { addTypedUnits } from "./typed-units.js";

export const unitResolvers: Resolvers = {
  Mutation: {
    setUnits: (_, { input }, context) => payload(context, "round", setUnits(context, input)),
    addUnits: (_, { input }, context) => payload(context, "round", addUnits(context, input)),
    addTypedUnits: (_, { input }, context) => payload(context, "round", addTypedUnits(context, input)),
    updateUnits: (_, { input }, context) => payload(context, "units", updateUnits(context, input)),
    removeUnits: (_, { input }, context) => payload(context, "round", removeUnits(context, input)),
    copyUnits: (_, { input }, context) => payload(context, "round", copyUnits(context, input)),
  },
  Round: {
    hasInventory: (round, _, context) => hasInventory(context, round),
    buildingNames: (round, _, context) => listBuildingNames(context, round),
    units: (round, args, context) => listUnits(context, round, args),
  },
};
