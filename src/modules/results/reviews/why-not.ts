import type { RunWhyNotArgs, WhyNot } from "../../../generated/graphql.js";
import type { Run } from "../../../generated/prisma/client.js";
import { authorize } from "../../ground/access/permissions.js";
import type { Context } from "../../ground/api/context.js";
import { mark } from "../buildings/marks.js";
import { spellOut } from "../buildings/spell-out.js";
import { type History, readHistory, type Step } from "../runs/history.js";
import { findTwoPlaces } from "../runs/places.js";
import { askAboutRun } from "../runs/request-thread.js";
import { explainStep } from "./causes.js";
import { whyNotThread } from "./why-not-thread.js";

export async function explainWhyNot(context: Context, run: Run, ids: RunWhyNotArgs): Promise<WhyNot> {
  const { tenantId } = authorize(context, "read others' rankings");
  const { places, history } = await context.app.db.inTenant(tenantId, async (tx) => ({
    places: await findTwoPlaces(tx, run, ids, []),
    history: await readHistory(tx, run, [ids.a, ids.b]),
  }));
  const wanted = { reading: "readRankings", originIds: places.map(({ poolResultId }) => poolResultId) };
  const why = await askAboutRun(context, run, whyNotThread, ids, wanted);
  return withHistory(context, run, history, [ids.a, ids.b], why);
}

/** A thread sees only the rooms as they are. This adds the change that parted the two, and spells the names out. */
export async function withHistory(
  context: Context,
  run: Run,
  history: History,
  pair: [string, string],
  { reason, explanation }: WhyNot,
): Promise<WhyNot> {
  const say = async (sentences: string[], given = reason): Promise<WhyNot> => ({
    reason: given,
    explanation: await spellOut(context, run.id, sentences.join(" ")),
  });
  const describe = (id: string, step: Step): Promise<string> => explainStep(context, run, mark(id), step);
  const parting = history.parting(...pair);
  if (parting) {
    const parted = [
      `They shared a room until run ${parting.run}.`,
      ...(await Promise.all(parting.moved.map((step) => describe(step.id, step)))),
    ];
    return reason === "DIFFERENT_KINDS" ? say(parted, "PARTED") : say([...parted, explanation]);
  }
  if (reason !== "DIFFERENT_KINDS") return say([explanation]);
  const moves = pair.flatMap((id) => {
    const step = history.lastStep(id);
    return step ? describe(id, step) : [];
  });
  return say([
    explanation,
    ...(moves.length > 0 ? await Promise.all(moves) : ["Rooms are made within each kind."]),
  ]);
}
