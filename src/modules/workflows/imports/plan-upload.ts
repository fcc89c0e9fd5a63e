import { z } from "zod";
import type { ImportOptionsInput, ImportPreviewInput } from "../../../generated/graphql.js";
import type { Round } from "../../../generated/prisma/client.js";
import { Gate } from "../../../platform/gate.js";
import { type Thread, ThreadLimitError } from "../../../platform/thread.js";
import { authorize } from "../../ground/access/permissions.js";
import type { Context } from "../../ground/api/context.js";
import { limitItems, line, optional, parseInput } from "../../ground/api/input.js";
import { refuse } from "../../ground/api/refusal.js";
import { lockRound } from "../../intake/rounds/lock-round.js";
import { type ImportRequest, importThread, type PlannedChanges } from "./plan-changes.js";
import { readSnapshot } from "./snapshot.js";
import { findUpload, readUpload } from "./uploads.js";

const THREAD = { seconds: 300, memoryMb: 3072 };
const gate = new Gate({ atOnce: 2, waiting: 16, perOwner: 8 });

export interface PlannedUpload extends PlannedChanges {
  round: Round;
  request: ImportRequest;
}

export const givenAnswers = z.array(z.object({ key: line(500), value: line(1000) }));

const cell = z
  .string()
  .max(1000, "must have at most 1,000 characters")
  .refine((text) => !text.includes("\0"), "must not hold a NUL character");

const readOptions = z.object({
  admitUnknown: optional(z.boolean()),
  skipUnknown: optional(z.boolean()),
  addQuestions: optional(z.boolean()),
  answers: optional(givenAnswers),
  pool: optional(line(200)),
  encoding: optional(line(50)),
  dateOrder: optional(z.enum(["DMY", "MDY"])),
  sheet: optional(line(200)),
  sheets: optional(z.array(line(200))),
  skipRows: optional(z.array(z.int().min(1, "must be a row's number, from 1"))),
  values: optional(z.array(z.object({ column: z.int(), from: cell, to: cell, row: z.int().nullish() }))),
  headerRow: optional(z.number().min(0, "must not be negative")),
});

export function parseOptions({ mapping, samePeople, ...rest }: ImportOptionsInput): ImportRequest["options"] {
  const path = ["input", "options"];
  limitItems(mapping?.length ?? 0, [...path, "mapping"]);
  for (const list of ["answers", "values", "skipRows", "sheets"] as const)
    limitItems(rest[list]?.length ?? 0, [...path, list]);
  limitItems(samePeople?.length ?? 0, [...path, "samePeople"]);
  return {
    ...parseInput(readOptions, rest, path),
    mapping: mapping ?? undefined,
    samePeople: samePeople ?? [],
  };
}

/** Plans an import, with no lock or connection held while the file is parsed, and hands the plan to `use`. Few do so at once. */
export async function withPlannedUpload<T>(
  context: Context,
  input: ImportPreviewInput,
  use: (planned: PlannedUpload) => Promise<T>,
): Promise<T> {
  const { tenantId } = authorize(context, "import files");
  const options = parseOptions(input.options ?? {});
  return takeTurn(tenantId, async () => {
    const { round, request } = await context.app.db.inTenant(tenantId, async (tx) => {
      const upload = await findUpload(tx, input.uploadId);
      const round = await lockRound(tx, tenantId, upload.roundId, "shared");
      const bytes = await readUpload(tx, upload);
      const where = { roundId: round.id, offline: false, pool: { not: null } };
      const reserved = (await tx.unit.groupBy({ by: ["pool"], where })).map(({ pool }) => pool!);
      const pools = reserved.length > 0 ? reserved : undefined;
      return {
        round,
        request: { bytes, options: { ...options, pools }, snapshot: await readSnapshot(tx, round) },
      };
    });
    return use({ round, request, ...(await planInThread(request)) });
  });
}

export function takeTurn<T>(tenantId: string, work: () => Promise<T>): Promise<T> {
  return (
    gate.enter(tenantId, work) ?? refuse("BUSY", "Too many files are waiting to be read. Try again shortly.")
  );
}

export function planInThread(request: ImportRequest): Promise<PlannedChanges> {
  return readInThread(importThread, request);
}

export async function readInThread<Input, Output>(
  thread: Thread<Input, Output>,
  request: Input,
): Promise<Output> {
  try {
    return await thread(request, THREAD);
  } catch (error) {
    if (!(error instanceof ThreadLimitError)) throw error;
    refuse(
      "LIMIT_EXCEEDED",
      `Reading the file ${error.message}. Split it, or delete the columns that are not needed.`,
    );
  }
}
