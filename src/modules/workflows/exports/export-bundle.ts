import type { ExportAuditBundleInput, ExportedFile } from "../../../generated/graphql.js";
import type { TrailSection } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import type { Context } from "../../ground/api/context.js";
import { readRun } from "../../results/runs/read-run.sql.js";
import { bundleThread, type Chunks } from "./bundle-thread.js";
import { exportRun } from "./export-run.js";
import { readPeople, readUnits } from "./read-rooms.sql.js";

const SECTIONS: readonly TrailSection[] = ["PHASE1", "TABLE", "PHASE2"];
// Decoding a batch holds up the event loop.
const CHUNK_BATCH = 50;

async function readChunks(tx: Transaction, poolResultId: string): Promise<Chunks> {
  const chunks: Chunks = [];
  for (const section of SECTIONS) {
    for (let after = -1, full = true; full; ) {
      const batch = await tx.trailChunk.findMany({
        where: { poolResultId, section, first: { gt: after } },
        select: { section: true, first: true, data: true },
        orderBy: { first: "asc" },
        take: CHUNK_BATCH,
      });
      chunks.push(...batch);
      after = batch.at(-1)?.first ?? after;
      full = batch.length === CHUNK_BATCH;
    }
  }
  return chunks;
}

export function exportAuditBundle(context: Context, input: ExportAuditBundleInput): Promise<ExportedFile> {
  const pseudonymous = input.pseudonymous === true;
  return exportRun(context, input.runId, {
    permission: "read an audit trail",
    activity: pseudonymous ? "exportPseudonymousAuditBundle" : "exportAuditBundle",
    thread: bundleThread,
    suffix: pseudonymous ? "audit-pseudonymous.json" : "audit.json",
    mediaType: "application/json",
    named: !pseudonymous,
    async read(tx, run) {
      const trails = new Map<string, Chunks>();
      const results = await tx.poolResult.findMany({
        where: { id: { in: run.resultIds } },
        select: { trailId: true },
      });
      for (const { trailId } of results) if (trailId) trails.set(trailId, await readChunks(tx, trailId));
      return {
        runId: run.id,
        stored: await readRun(tx, run, { evidence: true }),
        trails,
        units: (await readUnits(tx, run)) ?? "[]",
        people: pseudonymous ? null : await readPeople(tx, run.roundId),
      };
    },
  });
}
