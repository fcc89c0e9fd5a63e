import type { Resolvers } from "../../../generated/resolvers.js";
import { payload } from "../../ground/api/refusal.js";
import { applyImport } from "./apply-import.js";
import { importUnits } from "./import-units.js";
import { previewImport } from "./preview-import.js";
import { discardImport, uploadImport } from "./uploads.js";

export const importResolvers: Resolvers = {
  Query: {
    importPreview: (_, { input }, context) => previewImport(context, input),
    inventoryPreview: (_, { input }, context) => importUnits(context, { ...input, preview: true }),
  },
  Mutation: {
    uploadImport: (_, { input }, context) => payload(context, "upload", uploadImport(context, input)),
    applyImport: (_, { input }, context) => payload(context, "changes", applyImport(context, input)),
    importUnits: (_, { input }, context) => payload(context, "inventory", importUnits(context, input)),
    discardImport: (_, { input }, context) => payload(context, "discardedId", discardImport(context, input)),
  },
};
