import { type Context, signedIn } from "../../ground/api/context.js";
import { required } from "../../ground/api/loader.js";
import { type Connection, connection, type Page } from "../../ground/api/paging.js";
import type { Participant } from "../../intake/participants/loaders.js";
import { loadRun, type PoolResult, participantAt } from "./loaders.js";
import { slicePairs } from "./loaders.sql.js";
import { type PairsQuestion, pairsThread } from "./pairs-thread.js";
import { askAboutRun } from "./request-thread.js";

type PairList = PairsQuestion["list"];

export interface StoredPair {
  members: Participant[];
  together: boolean;
}

/** The entries `from` to `to`, both included. Those past what a change stored are worked out. */
export async function readPairs(
  context: Context,
  result: PoolResult,
  list: PairList,
  from: number,
  to: number,
): Promise<(readonly number[])[]> {
  const question = { resultId: result.id, list, from, to: Math.min(to, result.summary[list] - 1) };
  if (from > question.to) return [];
  const stored = await context.app.db.inTenant(signedIn(context).tenantId, (tx) => slicePairs(tx, question));
  if (from + stored.length > question.to) return stored;
  const run = await required(loadRun(context, result.runId));
  return askAboutRun(context, run, pairsThread, question, { originIds: [result.originId] });
}

/** A page of pairs across pools. */
export async function pageOfPairs(
  context: Context,
  results: readonly PoolResult[],
  list: PairList,
  page: Page,
): Promise<Connection<StoredPair>> {
  const rows: { poolResultId: string; entry: readonly number[] }[] = [];
  let total = 0;
  for (const result of results) {
    const entries = await readPairs(
      context,
      result,
      list,
      Math.max(page.start - total, 0),
      page.start + page.first - total,
    );
    rows.push(...entries.map((entry) => ({ poolResultId: result.id, entry })));
    total += result.summary[list];
  }
  const found = connection(page, rows, total);
  const nodes = found.nodes.map(async ({ poolResultId, entry: [a, b, together] }) => ({
    members: await Promise.all([a!, b!].map((index) => participantAt(context, poolResultId, index))),
    together: together === 1,
  }));
  return { ...found, nodes: await Promise.all(nodes) };
}
