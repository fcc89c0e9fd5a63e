import { InputError } from "../solver/input-error.js";
import type { IndexPair, Problem, Rules } from "../solver/types.js";
import { anyDealBroken } from "./fit.js";
import { listsByFit } from "./fit-lists.js";
import { MAX_QUESTIONNAIRE_POOL } from "./limits.js";
import { forEachNamed, namedRank, pairsByPerson, poolSize } from "./rankings.js";
import type { FrozenPool, RunSettings } from "./types.js";

export interface BuiltProblem {
  problem: Problem;
  /** What to solve and verify `problem` with. They can differ from the run's settings. */
  rules: Rules;
  /** Pairs that a deal-breaker would have kept apart, had they not named each other. */
  overridden: IndexPair[];
}

/** The same pool and settings always give the same problem. */
export function buildProblem(pool: FrozenPool, { unlisted, objective, seed }: RunSettings): BuiltProblem {
  const { rankings, questionnaire, excluded, locked } = pool;
  if (questionnaire && poolSize(pool) > MAX_QUESTIONNAIRE_POOL) {
    throw new InputError(
      `A pool with a questionnaire can hold ${MAX_QUESTIONNAIRE_POOL.toLocaleString("en")} people, and this one has ${poolSize(pool).toLocaleString("en")}. Split it into smaller pools.`,
    );
  }
  const overridden = overriddenDealBreakers(pool);
  if (!questionnaire || unlisted === "unacceptable") {
    return { problem: { ...rankings, excluded, locked }, rules: { unlisted, objective, seed }, overridden };
  }
  return {
    problem: { ...listsByFit(rankings, questionnaire, overridden, seed), drawnWith: seed, excluded, locked },
    // These lists hold everyone but those whom a deal-breaker rules out.
    rules: { unlisted: "unacceptable", objective, seed },
    overridden,
  };
}

/** The pairs of `BuiltProblem.overridden`, without building any list. */
export function overriddenDealBreakers(pool: FrozenPool): IndexPair[] {
  const { rankings, questionnaire } = pool;
  const pairs: IndexPair[] = [];
  if (!questionnaire) return pairs;
  const excluded = pairsByPerson(pool.excluded);
  for (let a = 0; a < poolSize(pool); a++) {
    forEachNamed(rankings, a, (b) => {
      if (b < a || excluded.get(a)?.has(b) || !anyDealBroken(questionnaire, a, b)) return;
      if (namedRank(rankings, b, a) !== null) pairs.push([a, b]);
    });
  }
  return pairs;
}
