import type { ImportPreview, ImportPreviewInput } from "../../../generated/graphql.js";
import { recordReading } from "../../ground/activity/record-reading.js";
import type { Context } from "../../ground/api/context.js";
import { checkedPreview } from "./check-people.js";
import { withPlannedUpload } from "./plan-upload.js";

export function previewImport(context: Context, input: ImportPreviewInput): Promise<ImportPreview> {
  return withPlannedUpload(context, input, async (planned) => {
    const { round } = planned;
    // What a file would overwrite is what students entered.
    const shown = new Set(planned.preview.overwrites.map(({ kind }) => kind));
    const asked = (pattern: RegExp): boolean => planned.shown.some((field) => pattern.test(field));
    if (shown.has("RANKING") || asked(/^(ranking|avoids)$/))
      await recordReading(context, "readRankings", round.id);
    if (shown.has("ANSWER") || asked(/^answer:/)) await recordReading(context, "readAnswers", round.id);
    return context.app.db.inTenant(round.tenantId, (tx) => checkedPreview(tx, round, planned));
  });
}
