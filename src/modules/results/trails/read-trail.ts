import { unpackPhase1, unpackPhase2, unpackTable } from "../../../formats/run/trail.js";
import type { PoolResultPhase1Args, ProposalEventType } from "../../../generated/graphql.js";
import type { IndexPair } from "../../../solver/types.js";
import type { Context } from "../../ground/api/context.js";
import { type Connection, connection, parsePage } from "../../ground/api/paging.js";
import type { Participant } from "../../intake/participants/loaders.js";
import { authorizeTrail } from "../runs/authorize-trail.js";
import { type PoolResult, participantAt } from "../runs/loaders.js";
import { indexIn } from "../runs/loaders.sql.js";
import { countItems, type Scan, type Section, scanChunks } from "./scan-chunks.js";

/** Counting one participant's items means unpacking them all, so it is done only when asked for. */
export type TrailPage<T> = Omit<Connection<T>, "totalCount"> & { count(): Promise<number> };

interface Edge {
  from: Participant;
  to: Participant;
}

export interface ReducedList {
  poolResultId: string;
  person: number;
  list: number[];
}

export type ProposalPage = TrailPage<Edge & { index: number; type: ProposalEventType }>;
export type TablePage = TrailPage<ReducedList>;
export type RotationPage = TrailPage<{ index: number; pairs: Edge[] }>;
type Arguments = PoolResultPhase1Args;

const PHASE1: Section<{ type: ProposalEventType; from: number; to: number }> = {
  name: "PHASE1",
  unpack: unpackPhase1,
  involves: (event, person) => event.from === person || event.to === person,
};
const TABLE: Section<{ person: number; list: number[] }> = {
  name: "TABLE",
  unpack: unpackTable,
  involves: (row, person) => row.person === person,
};
const PHASE2: Section<IndexPair[]> = {
  name: "PHASE2",
  unpack: unpackPhase2,
  involves: (pairs, person) => pairs.some((pair) => pair.includes(person)),
};

export function readPhase1(context: Context, result: PoolResult, args: Arguments): Promise<ProposalPage> {
  return readSection(context, result, args, PHASE1, async ({ type, from, to }, index) => ({
    index,
    type,
    ...(await edgeOf(context, result, [from, to])),
  }));
}

export function readTable(context: Context, result: PoolResult, args: Arguments): Promise<TablePage> {
  return readSection(context, result, args, TABLE, async (row) => ({ ...row, poolResultId: result.id }));
}

export function readPhase2(context: Context, result: PoolResult, args: Arguments): Promise<RotationPage> {
  return readSection(context, result, args, PHASE2, async (pairs, index) => ({
    index,
    pairs: await Promise.all(pairs.map((pair) => edgeOf(context, result, pair))),
  }));
}

export async function readFailure(
  context: Context,
  { id, runId, failurePhase, failureIndex }: PoolResult,
): Promise<{ phase: number; participant: Participant } | null> {
  await authorizeTrail(context, { runId });
  if (failurePhase === null || failureIndex === null) return null;
  return { phase: failurePhase, participant: await participantAt(context, id, failureIndex) };
}

async function edgeOf(context: Context, result: PoolResult, pair: IndexPair): Promise<Edge> {
  const [from, to] = await Promise.all(pair.map((index) => participantAt(context, result.id, index)));
  return { from: from!, to: to! };
}

async function readSection<Item, Node>(
  context: Context,
  result: PoolResult,
  args: Arguments,
  section: Section<Item>,
  toNode: (item: Item, index: number) => Promise<Node>,
): Promise<TrailPage<Node>> {
  const { tenantId } = await authorizeTrail(context, result);
  const page = parsePage(args);
  const rows: { index: number; item: Item }[] = [];
  const scan = await context.app.db.inTenant(tenantId, async (tx) => {
    const person = args.participantId == null ? undefined : await indexIn(tx, result.id, args.participantId);
    if (person === null || result.trailId === null) return null;
    const wanted: Scan<Item> = { poolResultId: result.trailId, section, person };
    for await (const found of scanChunks(tx, wanted, page.start)) {
      rows.push(...found.slice(0, page.first + 1));
      if (rows.length > page.first) break;
    }
    return wanted;
  });
  const { nodes, pageInfo } = connection(page, rows, 0, (row) => row.index);
  return {
    nodes: await Promise.all(nodes.map(({ item, index }) => toNode(item, index))),
    pageInfo,
    count: async () => (scan ? context.app.db.inTenant(tenantId, (tx) => countItems(tx, scan)) : 0),
  };
}
