import { checkRules } from "../solver/check-input.js";
import { InputError } from "../solver/input-error.js";
import { checkLimit } from "../solver/limits.js";
import { prepare } from "../solver/prepare.js";
import { solvePrepared } from "../solver/solve-problem.js";
import { type IndexedInstance, type InstanceInput, indexInstance } from "./index-instance.js";
import { nameAnswer } from "./name-answer.js";
import { recordTrace } from "./record-trace.js";
import type { Solution, SolveOptions } from "./solution.js";

const DEFAULT_LIMIT = 1_000;

/** Finds a stable matching, or else a proof that there is none and a fallback. Bad input is an `InputError`. */
export async function solve(instance: InstanceInput, options: SolveOptions = {}): Promise<Solution> {
  return solveInstance(indexInstance(instance, checkRules(options)), options);
}

/** `solve`, for a caller that has the lists by index already. */
export async function solveInstance(indexed: IndexedInstance, options: SolveOptions): Promise<Solution> {
  const rules = checkRules(options);
  const limit = options.limit ?? DEFAULT_LIMIT;
  if (!(Number.isInteger(limit) || limit === Infinity) || limit < 0) {
    throw new InputError(`limit must be a whole number, 0 or more, not ${String(limit)}.`);
  }
  const prepared = prepare(indexed.problem, options);
  const wantsMore = options.all || options.count || options.pairs;
  if (wantsMore && prepared.settings.unlisted === "last") checkLimit("completedPeople", indexed.names.length);

  const recording = options.trace ? recordTrace(indexed.names) : undefined;
  const found = await solvePrepared(prepared, recording?.listener);
  const verifier = found.cores && (await import("../verifier/check-core.js"));
  const answer = verifier?.withCheckableCores(indexed.problem, found, rules) ?? found;
  const more = wantsMore ? await import("./describe-stable-set.js") : undefined;
  return {
    ...nameAnswer(indexed, answer, rules),
    ...more?.describeStableSet(indexed.names, prepared, answer, { ...options, limit }),
    ...(recording && { trace: recording.trace }),
  };
}
