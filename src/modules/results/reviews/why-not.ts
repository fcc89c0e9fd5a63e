import type { RunWhyNotArgs, WhyNot } from "../../../generated/graphql.js";
import type { Run } from "../../../generated/prisma/client.js";
import { authorize } from "../../ground/access/permissions.js";
import type { Context } from "../../ground/api/context.js";
import { required } from "../../ground/api/loader.js";
import { loadParticipant } from "../../intake/participants/loaders.js";
import { spellOut } from "../buildings/spell-out.js";
import { loadPoolResults } from "../runs/loaders.js";
import { askAboutPool, findTwoPlaces } from "../runs/read-pool.js";
import { readParticipantIds } from "../runs/read-pool.sql.js";
import { askAboutRound, hasBeds } from "../runs/read-round.js";
import type { PoolWording } from "./why-not-in-pairs.js";

export async function explainWhyNot(context: Context, run: Run, ids: RunWhyNotArgs): Promise<WhyNot> {
  const { tenantId } = authorize(context, "read others' rankings");
  const [a, b] = await context.app.db.inTenant(tenantId, (tx) => findTwoPlaces(tx, run, ids, []));
  if (hasBeds(run)) {
    const thread = { file: "modules/results/reviews/why-not-in-units-thread.js", reading: "readRankings" };
    const { reason, explanation } = await askAboutRound<WhyNot>(context, run, thread, ids);
    return { reason, explanation: await spellOut(context, run.id, explanation) };
  }
  const results = await required(loadPoolResults(context, run.id));
  const [result, otherResult] = [a, b].map((place) => results.find(({ id }) => id === place.poolResultId)!);

  if (result !== otherResult) {
    const [one, other] = await Promise.all(
      [ids.a, ids.b].map((id) => required(loadParticipant(context, id))),
    );
    return {
      reason: "DIFFERENT_POOLS",
      explanation: `${one!.name} is in the pool "${result!.name}" and ${other!.name} in "${otherResult!.name}", and each pool is matched apart.`,
    };
  }
  const { reason, explanation } = await askAboutPool<WhyNot>(
    context,
    { roundId: run.roundId, poolResultId: a.poolResultId },
    "modules/results/reviews/why-not-thread.js",
    { ...(await readWording(context, run, a.poolResultId)), a: a.index, b: b.index },
  );
  return { reason, explanation: await spellOut(context, run.id, explanation) };
}

export async function readWording(context: Context, run: Run, poolResultId: string): Promise<PoolWording> {
  const results = await required(loadPoolResults(context, run.id));
  const { questionTexts, outcome } = results.find(({ id }) => id === poolResultId)!;
  const ids = await context.app.db.inTenant(run.tenantId, (tx) => readParticipantIds(tx, poolResultId));
  return { ids, questionTexts, swapStable: outcome === "SWAP_STABLE" };
}
