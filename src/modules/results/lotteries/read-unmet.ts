import type { GroupProblem } from "../../../generated/graphql.js";
import type { Run } from "../../../generated/prisma/client.js";
import { authorize } from "../../ground/access/permissions.js";
import { recordReading } from "../../ground/activity/record-reading.js";
import type { Context } from "../../ground/api/context.js";
import { required } from "../../ground/api/loader.js";
import { type Connection, type PageArguments, pageOf, parsePage } from "../../ground/api/paging.js";
import { loadParticipant, loadParticipants, type Participant } from "../../intake/participants/loaders.js";
import { askAboutRun } from "../runs/request-thread.js";
import { GROUP_PROBLEMS } from "./group-problems.js";
import { type Unmet, unmetThread } from "./unmet-thread.js";

async function findUnmet(context: Context, run: Run): Promise<Unmet> {
  authorize(context, "read others' rankings");
  if (!run.hasInventory) return { groups: [], pinnedIds: [], firstChoices: [], lostKinds: [] };
  return askAboutRun(context, run, unmetThread, {}, { answers: false, remember: true });
}

export async function listBrokenGroups(
  context: Context,
  run: Run,
  args: PageArguments,
): Promise<Connection<{ members: Participant[]; problem: GroupProblem; explanation: string }>> {
  const page = parsePage(args);
  return pageOf((await findUnmet(context, run)).groups, page, async ({ memberIds, problem }) => {
    if (problem === "RULE") await recordReading(context, "readAvoided", run.roundId);
    return {
      members: await loadParticipants(context, memberIds),
      problem,
      explanation: GROUP_PROBLEMS[problem],
    };
  });
}

export async function listBrokenPins(
  context: Context,
  run: Run,
  args: PageArguments,
): Promise<Connection<Participant>> {
  const page = parsePage(args);
  return pageOf((await findUnmet(context, run)).pinnedIds, page, (id) =>
    required(loadParticipant(context, id)),
  );
}

export async function listPartedFirstChoices(
  context: Context,
  run: Run,
  args: PageArguments,
): Promise<Connection<{ members: Participant[] }>> {
  const page = parsePage(args);
  return pageOf((await findUnmet(context, run)).firstChoices, page, async (ids) => {
    await recordReading(context, "readRankings", run.roundId);
    return { members: await loadParticipants(context, ids) };
  });
}

export async function listLostKinds(
  context: Context,
  run: Run,
  args: PageArguments,
): Promise<Connection<{ participant: Participant; drawn: string; kind: string | null }>> {
  const page = parsePage(args);
  return pageOf((await findUnmet(context, run)).lostKinds, page, async ({ id, ...kinds }) => ({
    participant: await required(loadParticipant(context, id)),
    ...kinds,
  }));
}
