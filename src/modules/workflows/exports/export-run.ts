import type { ExportedFile } from "../../../generated/graphql.js";
import type { Run } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import type { Thread } from "../../../platform/thread.js";
import { type Action, authorize } from "../../ground/access/permissions.js";
import { recordActivity } from "../../ground/activity/record-activity.js";
import type { Context } from "../../ground/api/context.js";
import { required } from "../../ground/api/loader.js";
import { refuse } from "../../ground/api/refusal.js";
import { getRound } from "../../intake/rounds/read-rounds.js";
import { RUN_ID, requireDone } from "../../results/runs/current-run.js";
import { getRun } from "../../results/runs/read-runs.js";
import { workForRequest } from "../../results/runs/request-thread.js";

/** One kind of file. The thread gets what `read` returns, and answers with the file in Base64. */
export interface Export<Request> {
  permission: Action;
  activity: string;
  thread: Thread<Request, string>;
  /** The end of the file's name, with its extension. */
  suffix: string;
  mediaType: string;
  /** Whether the file's name may show the round's. */
  named: boolean;
  read(tx: Transaction, run: Run): Promise<Request>;
}

export async function exportRun<Request>(
  context: Context,
  runId: string,
  kind: Export<Request>,
): Promise<ExportedFile> {
  const actor = authorize(context, kind.permission);
  const run = (await getRun(context, runId)) ?? refuse("NOT_FOUND", "There is no such run.", RUN_ID);
  requireDone(run, RUN_ID);
  const round = await required(getRound(context, run.roundId));
  const base64 = await workForRequest(context, kind.thread, () =>
    context.app.db.inTenant(actor.tenantId, async (tx) => {
      const details = { roundId: round.id, subjectId: run.id, count: run.participantCount };
      await recordActivity(tx, actor, kind.activity, details);
      return kind.read(tx, run);
    }),
  );
  const words = kind.named
    ? ([...round.name]
        .slice(0, 50)
        .join("")
        .toLowerCase()
        .match(/[\p{L}\p{M}\p{N}]+/gu) ?? [])
    : [];
  return { name: [...words, "run", run.number, kind.suffix].join("-"), mediaType: kind.mediaType, base64 };
}
