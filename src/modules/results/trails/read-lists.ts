import type { PoolResultListsArgs } from "../../../generated/graphql.js";
import { authorize } from "../../ground/access/permissions.js";
import type { Context } from "../../ground/api/context.js";
import { required } from "../../ground/api/loader.js";
import { type Connection, type PageArguments, pageOfRange, parsePage } from "../../ground/api/paging.js";
import type { Participant } from "../../intake/participants/loaders.js";
import { loadRun, type PoolResult, participantAt } from "../runs/loaders.js";
import { indexIn } from "../runs/loaders.sql.js";
import { askAboutRun } from "../runs/request-thread.js";
import { listsThread, type PackedList } from "./lists-thread.js";

export type FrozenList = PackedList & { poolResultId: string };

interface Entry {
  participant: Participant;
  rank: number;
  named: boolean;
  ruledOut: boolean;
}

export async function readLists(
  context: Context,
  result: PoolResult,
  { participantId, ...args }: PoolResultListsArgs,
): Promise<Connection<FrozenList>> {
  const { tenantId } = authorize(context, "read an audit trail");
  const only =
    participantId == null
      ? undefined
      : await context.app.db.inTenant(tenantId, (tx) => indexIn(tx, result.id, participantId));
  const count = only === undefined ? result.participantCount : Number(only !== null);
  const page = await pageOfRange(count, parsePage(args), (index) => only ?? index);
  if (page.nodes.length === 0) return { ...page, nodes: [] };
  const run = await required(loadRun(context, result.runId));
  const poolResultId = result.id;
  const wanted = { reading: "readRankings", originIds: [result.originId] };
  const lists = await askAboutRun(
    context,
    run,
    listsThread,
    { resultId: result.id, people: page.nodes },
    wanted,
  );
  return { ...page, nodes: lists.map((list) => ({ ...list, poolResultId })) };
}

export function readEntries(
  context: Context,
  list: FrozenList,
  args: PageArguments,
): Promise<Connection<Entry>> {
  return pageOfRange(list.others.length, parsePage(args), async (at) => ({
    participant: await participantAt(context, list.poolResultId, list.others[at]!),
    rank: list.ranks[at]!,
    named: at < list.namedCount,
    ruledOut: list.ruledOut[at] === 1,
  }));
}
