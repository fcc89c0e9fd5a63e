import type { PoolResult as PoolResultRow, Run } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import type { Core } from "../../../solver/types.js";
import type { Context } from "../../ground/api/context.js";
import { byId, defineLoader, grouped, required, splitKeys } from "../../ground/api/loader.js";
import type { Participant } from "../../intake/participants/loaders.js";
import { findPlaced } from "./loaders.sql.js";
import type { Summary } from "./summary.js";

const BULKY = {
  input: true,
  partition: true,
  blockingPairs: true,
  overridden: true,
} as const;

/** A pool's result without its bulky columns. */
export type PoolResult = Omit<PoolResultRow, keyof typeof BULKY | "oddRings" | "cores" | "summary"> & {
  oddRings: number[][];
  cores: Core[];
  summary: Summary;
};

export function findLatestRun(tx: Transaction, roundId: string): Promise<Run | null> {
  return tx.run.findFirst({ where: { roundId }, orderBy: { number: "desc" } });
}

export const loadRun = defineLoader(async (tx, ids) =>
  byId(await tx.run.findMany({ where: { id: { in: ids } } })),
);

/** Newest first. A round can have thousands, so these are only their ids. */
export const loadRunIds = defineLoader(async (tx, roundIds) => {
  const select = { id: true, roundId: true };
  const runs = await tx.run.findMany({
    where: { roundId: { in: roundIds } },
    select,
    orderBy: { number: "desc" },
  });
  return grouped(runs, (run) => run.roundId);
});

const loadResult = defineLoader(async (tx, ids) =>
  byId(
    (await tx.poolResult.findMany({ where: { id: { in: ids } }, omit: BULKY })) as unknown as PoolResult[],
  ),
);

export function loadPoolResults(context: Context, run: Run): Promise<PoolResult[]> {
  return Promise.all(run.resultIds.map((id) => required(loadResult(context, id))));
}

const loadPlaced = defineLoader(async (tx, keys) => {
  const { ids, numbers } = splitKeys(keys);
  const rows = await findPlaced(tx, ids, numbers);
  return rows.map((row) => [row.key, row] as const);
});

/** The participant behind one of the solver's indexes. */
export function participantAt(context: Context, poolResultId: string, index: number): Promise<Participant> {
  return required(loadPlaced(context, `${poolResultId}:${index}`));
}
