import type { Round, Run } from "../../../generated/prisma/client.js";
import type { Core } from "../../../solver/types.js";
import { authorize } from "../../ground/access/permissions.js";
import type { Context } from "../../ground/api/context.js";
import { isId } from "../../ground/api/input.js";
import { required } from "../../ground/api/loader.js";
import { type Connection, type PageArguments, pageOf, parsePage } from "../../ground/api/paging.js";
import type { Participant } from "../../intake/participants/loaders.js";
import { authorizeTrail } from "./authorize-trail.js";
import { loadRun, loadRunIds, type PoolResult, participantAt } from "./loaders.js";
import { pageOfPairs } from "./read-pairs.js";

export interface Group {
  members: Participant[];
}

export type NamedCore = Core<Participant>;

export async function getRun(context: Context, id: string | null): Promise<Run | null> {
  authorize(context, "see a round's runs");
  return id !== null && isId(id) ? loadRun(context, id) : null;
}

/** The solve that a run goes back to, which may be the run itself. */
export function solveBehind(context: Context, run: Run): Promise<Run> {
  return required(loadRun(context, run.solveId ?? run.id));
}

export async function getLatestRun(context: Context, round: Round): Promise<Run | null> {
  authorize(context, "see a round's runs");
  return getRun(context, (await loadRunIds(context, round.id))?.[0]?.id ?? null);
}

export async function listRuns(
  context: Context,
  round: Round,
  args: PageArguments,
): Promise<Connection<Run>> {
  authorize(context, "see a round's runs");
  return pageOf((await loadRunIds(context, round.id)) ?? [], parsePage(args), ({ id }) =>
    required(loadRun(context, id)),
  );
}

export async function groupOf(
  context: Context,
  poolResultId: string,
  indexes: readonly number[],
): Promise<Group> {
  return { members: await Promise.all(indexes.map((index) => participantAt(context, poolResultId, index))) };
}

export async function listOddRings(context: Context, result: PoolResult): Promise<Group[]> {
  await authorizeTrail(context, result);
  return Promise.all(result.oddRings.map((ring) => groupOf(context, result.id, ring)));
}

export async function coreOf(context: Context, poolResultId: string, core: Core): Promise<NamedCore> {
  const { members } = await groupOf(context, poolResultId, core.members);
  return { members, ring: core.ring.map((index) => members[core.members.indexOf(index)]!) };
}

export async function listCores(context: Context, result: PoolResult): Promise<NamedCore[]> {
  await authorizeTrail(context, result);
  return Promise.all(result.cores.map((core) => coreOf(context, result.id, core)));
}

export async function listBlockingPairs(
  context: Context,
  result: PoolResult,
  args: PageArguments,
): Promise<Connection<Group>> {
  await authorizeTrail(context, result);
  return pageOfPairs(context, [result], "blockingPairs", parsePage(args));
}
