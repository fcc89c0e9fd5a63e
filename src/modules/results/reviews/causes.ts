import type { Run } from "../../../generated/prisma/client.js";
import type { MoveCause } from "../../../housing/types.js";
import { authorize } from "../../ground/access/permissions.js";
import { recordReading } from "../../ground/activity/record-reading.js";
import type { Context } from "../../ground/api/context.js";
import { loadParticipantAt } from "../../intake/participants/loaders.js";
import type { Step } from "../runs/history.js";

/** Each follows a name. `did` is such as "was moved" or "lost their bed". */
const CAUSES: Record<MoveCause, (did: string, other: string) => string> = {
  SWAP: (did) => `${did} in a swap by the office`,
  MOVE: (did) => `${did} by the office`,
  REMATCH: (did) => `${did} in a rematch`,
  MERGE: (did) => `${did} when half-empty units were merged`,
  NEXT_IN_LINE: () => "was given a bed as the first in line who could take it",
  REHOUSED: () => "was given a bed ahead of the line, having lost one earlier",
  UNIT_CLOSED: (did) => `${did} because their unit was taken offline or deleted`,
  UNIT_SHRANK: (did) => `${did} because their unit no longer had a bed for everyone in it`,
  POOL: (did) => `${did} because their unit or their roommates were no longer of their pool`,
  NEED: (did) => `${did} because their unit did not meet their needs`,
  PIN: (did) => `${did} because of a pin`,
  KEPT_APART: (did, other) => `${did} because a rule or an avoid list parts them from ${other}`,
  LOCKED: (did, other) => `${did} because of the rule that puts them with ${other}`,
  FOLLOWED: (did, other) => `${did} along with ${other} of their group, who was pinned`,
  MADE_ROOM: (did, other) => `${did} so that ${other} could have a place that keeps the rules`,
};

const READINGS: Partial<Record<MoveCause, string>> = { NEED: "readNeeds", KEPT_APART: "readAvoided" };

type Move = Pick<Step, "to"> & { from: { room: number | null } | undefined };

/** A move and its recorded cause, for staff, without a full stop. Runs from before version 0.3.0 have no causes. */
export async function explainMove(
  context: Context,
  { roundId, hasInventory }: Run,
  name: string,
  { from, to: { room, cause, causeOther } }: Move,
): Promise<string> {
  authorize(context, "read others' rankings");
  const lost = hasInventory ? "lost their bed" : "was left without a roommate";
  const given = `was given a ${hasInventory ? "bed" : "roommate"}`;
  const did = room === null ? lost : from?.room ? "was moved" : given;
  if (!cause) return `${name} ${did} by a change`;
  if (READINGS[cause]) await recordReading(context, READINGS[cause], roundId);
  const other = causeOther === null ? null : await loadParticipantAt(context, `${roundId}:${causeOther}`);
  return `${name} ${CAUSES[cause](did, other?.name ?? "another student")}`;
}

export async function explainStep(context: Context, run: Run, name: string, step: Step): Promise<string> {
  if (!step.from && step.to.room === null) return `${name} joined in run ${step.run}.`;
  return `In run ${step.run}, ${await explainMove(context, run, name, step)}.`;
}
