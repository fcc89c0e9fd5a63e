import type { RunWhyNotArgs, WhyNot } from "../../../generated/graphql.js";
import type { Run } from "../../../generated/prisma/client.js";
import { authorize } from "../../ground/access/permissions.js";
import type { Context } from "../../ground/api/context.js";
import { spellOut } from "../buildings/spell-out.js";
import { findTwoPlaces } from "../runs/places.js";
import { askAboutRun } from "../runs/request-thread.js";
import { whyNotThread } from "./why-not-thread.js";

export async function explainWhyNot(context: Context, run: Run, ids: RunWhyNotArgs): Promise<WhyNot> {
  const { tenantId } = authorize(context, "read others' rankings");
  const places = await context.app.db.inTenant(tenantId, (tx) => findTwoPlaces(tx, run, ids, []));
  const wanted = { reading: "readRankings", originIds: places.map(({ poolResultId }) => poolResultId) };
  const { reason, explanation } = await askAboutRun(context, run, whyNotThread, ids, wanted);
  return { reason, explanation: await spellOut(context, run.id, explanation) };
}
