import type { Run } from "../../../generated/prisma/client.js";
import { Gate } from "../../../platform/gate.js";
import { type Thread, ThreadLimitError } from "../../../platform/thread.js";
import { recordReading } from "../../ground/activity/record-reading.js";
import { type Context, signedIn } from "../../ground/api/context.js";
import { refuse } from "../../ground/api/refusal.js";
import { readRun, type Wanted } from "./read-run.sql.js";
import type { StoredRun } from "./stored-run.js";

// One query can ask about each of a run's 500 pools.
const gate = new Gate({ atOnce: 2, waiting: 4000, perOwner: 1000 });

/** A thread for a request that is waiting. Tenants take turns, and input is read only when its turn comes. */
export async function workForRequest<Input, Output>(
  context: Context,
  thread: Thread<Input, Output>,
  readInput: () => Promise<Input>,
): Promise<Output> {
  const { solveSeconds: seconds, solveMemoryMb: memoryMb } = context.app.settings;
  const work =
    gate.enter(signedIn(context).tenantId, async () => thread(await readInput(), { seconds, memoryMb })) ??
    refuse("BUSY", "Too many questions about runs are waiting. Try again shortly.");
  try {
    return await work;
  } catch (error) {
    if (!(error instanceof ThreadLimitError)) throw error;
    refuse("LIMIT_EXCEEDED", `The request ${error.message}. Ask the operator to raise the limit.`);
  }
}

/** Each thread's last answer, where it may be remembered. */
const remembered = new Map<unknown, { key: string; answer: Promise<unknown> }>();

/**
 * Puts a question about a run to a thread. `reading` is what the log is to say was read, such as "readRankings".
 * Runs never change, so with `remember` the same question again gets the same answer at once. That is not for
 * anything that tells of someone's answers, which erasure takes away.
 */
export async function askAboutRun<Question, Answer>(
  context: Context,
  run: Run,
  thread: Thread<NoInfer<Question> & { stored: StoredRun }, Answer>,
  question: Question,
  { reading, remember, ...wanted }: Wanted & { reading?: string; remember?: boolean } = {},
): Promise<Answer> {
  if (reading) await recordReading(context, reading, run.roundId);
  const key = remember && JSON.stringify([run.id, question]);
  if (key && remembered.get(thread)?.key === key) return remembered.get(thread)!.answer as Promise<Answer>;
  const answer = workForRequest(context, thread, async () => ({
    ...question,
    stored: await context.app.db.inTenant(signedIn(context).tenantId, (tx) => readRun(tx, run, wanted)),
  }));
  if (key) remembered.set(thread, { key, answer });
  answer.catch(() => remembered.delete(thread));
  return answer;
}
