import type { Settings } from "./budget.js";
import { answerOf, type Draft } from "./draft.js";
import { irving } from "./irving.js";
import { breakTies } from "./lottery.js";
import { type Prepared, prepare } from "./prepare.js";
import { solveStrict, solveTextbook } from "./solve-strict.js";
import { MOST_COMPLETED_TO_REPAIR, solveTied } from "./solve-tied.js";
import { completeLists, returnWishes } from "./ties/extend-lists.js";
import { favouring } from "./ties/favour.js";
import type { Answer, Problem, Progress, Rules, TraceListener } from "./types.js";

export interface SolveProblemOptions extends Rules {
  /** Hears the one run that leads to the answer. */
  listener?: TraceListener;
  onProgress?: (progress: Progress) => void;
}

/** Solves a problem under its rules. The same input, rules and seed give the same answer and trace. */
export async function solveProblem(given: Problem, options: SolveProblemOptions = {}): Promise<Answer> {
  return solvePrepared(prepare(given, options), options.listener);
}

export async function solvePrepared(prepared: Prepared, listener?: TraceListener): Promise<Answer> {
  const { problem, isStrict } = prepared;
  const refutations: number[][] = [];
  const settings: Settings = { ...prepared.settings, onRefuted: (people) => refutations.push(people) };
  const isLast = settings.unlisted === "last";
  const isTextbook = !isLast && !problem.ranks && !problem.forbidden?.length && settings.objective === "any";
  settings.onProgress?.({ stage: "Solving", done: 0, total: 1 });

  let draft: Draft;
  if (isTextbook) draft = solveTextbook(problem, settings, listener);
  else if (!isStrict) draft = solveTied(problem, settings);
  else
    draft = solveStrict(isLast ? completeLists(problem) : problem, { ...settings, unlisted: "unacceptable" });
  const answer = answerOf(
    draft.provenOptimal ? draft : await (await import("./program/perfect.js")).perfect(draft),
  );
  // A partition or a failed run of the listings says nothing of the unlisted.
  if (isLast && answer.proof) answer.proof = "SEARCH";
  if (answer.proof === "SEARCH") {
    const { findCores } = await import("./cores/find-cores.js");
    const cores = findCores(problem, refutations, answer.partner, settings);
    if (cores.length > 0) answer.cores = cores;
  }

  if (listener && !isTextbook) retrace(prepared, answer, listener);
  settings.onProgress?.({ stage: "Solving", done: 1, total: 1 });
  return answer;
}

/**
 * The lists on which a run fails. Wishes that are not returned can leave no stable matching, as when three each name
 * only the next. The listings alone then show nothing wrong, so the unlisted are written in.
 */
function failingLists(problem: Problem, { unlisted, seed }: Settings): Problem {
  const fails = (lists: Problem): boolean => irving(lists).oddRings.length > 0;
  if (unlisted !== "last" || problem.offsets.length - 1 > MOST_COMPLETED_TO_REPAIR || fails(problem))
    return problem;
  const complete = { ...completeLists(problem), drawnWith: undefined };
  const drawn = { ...complete, choices: breakTies(complete, seed) };
  return fails(drawn) ? drawn : problem;
}

/** Runs Irving's algorithm once more, aloud: towards the matching found, or else towards the first core. */
function retrace(
  { problem, settings }: Prepared,
  { outcome, partner, cores }: Answer,
  listener: TraceListener,
): void {
  if (outcome !== "STABLE") {
    const lists = outcome === "UNDECIDED" ? problem : failingLists(problem, settings);
    irving(lists, { listener, culprits: cores?.[0]?.members });
    return;
  }
  const lists = settings.unlisted === "last" ? returnWishes(problem, partner) : problem;
  favouring(lists, partner, () => irving(lists, { listener, target: partner }));
}
