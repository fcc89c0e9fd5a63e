import { DEFAULT_SEED } from "../solver/check-input.js";
import { InputError } from "../solver/input-error.js";
import { upperBound } from "./bound.js";
import { alongLinks } from "./budget.js";
import { checkRulesAgree, checkSizes, MOST_EFFORT } from "./check-problem.js";
import { restore } from "./construct.js";
import { allocateExactly, MOST_FOR_EXACT } from "./exact.js";
import { fillUnits } from "./fill-units.js";
import { buildModel, type Model } from "./model.js";
import { Random } from "./random.js";
import { renumber } from "./renumber.js";
import { compareScores } from "./score.js";
import { search } from "./search.js";
import { spareTags } from "./spare-tags.js";
import {
  type AllocateOptions,
  type AllocationAnswer,
  type AllocationProblem,
  INDEX_LABELS,
  type Labels,
} from "./types.js";

/** Past this many people, friends get neighbouring numbers, so that their data share cache lines. */
const MOST_IN_PLACE = 4_096;

interface SearchOptions extends AllocateOptions {
  /** Ends a search that has stalled, for a problem that is one of many. */
  impatient?: boolean;
}

/**
 * Puts people into units. The answer keeps every rule, is swap-stable, and repeats for one seed and effort. It houses
 * no fewer than `start`, which must keep the rules.
 */
export function allocateProblem(
  problem: AllocationProblem,
  options: SearchOptions = {},
  start?: Int32Array,
): AllocationAnswer {
  return allocateModel(checkedModel(problem, INDEX_LABELS), options, start);
}

export function checkedModel(problem: AllocationProblem, labels: Labels): Model {
  checkSizes(problem, labels);
  const model = buildModel(problem);
  checkRulesAgree(model, labels);
  return model;
}

export function allocateModel(model: Model, options: SearchOptions, start?: Int32Array): AllocationAnswer {
  const seed = options.seed ?? DEFAULT_SEED;
  const effort = options.effort ?? 1;
  if (!Number.isSafeInteger(seed)) throw new InputError(`seed must be a whole number, not ${String(seed)}.`);
  if (!(typeof effort === "number" && effort > 0 && effort <= MOST_EFFORT)) {
    throw new InputError(
      `effort must be a number above 0 and at most ${MOST_EFFORT}, not ${String(effort)}.`,
    );
  }
  if (model.size <= MOST_FOR_EXACT) {
    const exchange = restore(model, allocateExactly(model));
    fillUnits(exchange);
    spareTags(exchange);
    return { unitOf: exchange.plan.snapshot(), score: exchange.plan.score, provenOptimal: true };
  }
  const bound = upperBound(model);
  const isLarge = model.size > MOST_IN_PLACE && model.dense.length === 0 && !start;
  const local = isLarge ? renumber(model.problem, alongLinks(model.links)) : undefined;
  const plan = search(
    local ? buildModel(local.problem) : model,
    bound,
    new Random(seed),
    effort,
    options.onProgress,
    start,
    options.impatient,
  );
  const found = plan.snapshot();
  return {
    unitOf: local ? Int32Array.from(local.numberOf, (person) => found[person]!) : found,
    score: plan.score,
    provenOptimal: compareScores(plan.score, bound) === 0,
  };
}
