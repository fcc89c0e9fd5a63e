import { Budget, type Settings } from "../budget.js";
import type { Searched } from "../fallback/local-search.js";
import { blockingPairsOf } from "../standing.js";
import { LearningSearch } from "./learning-search.js";
import { TiedLists, type TiedProblem } from "./tied-lists.js";

const LEAST_STEPS = 500_000_000;
const MOST_STEPS = 4_000_000_000;
const FIRST_TURN = 1_000_000;

/** Removes every blocking pair or proves that one must stay. The pairs take turns, since one proof is enough. */
export function settle(
  problem: TiedProblem,
  partner: Int32Array,
  settings: Settings,
  mostSteps = Math.min(LEAST_STEPS + 40 * problem.choices.length, MOST_STEPS),
): Searched {
  const budget = new Budget(mostSteps, "Settling the outcome", settings);
  const search = new LearningSearch(new TiedLists(problem), partner);
  let open = blockingPairsOf(problem, partner, {}).map(([person]) => person);
  for (let steps = FIRST_TURN; open.length > 0 && !budget.isSpent; steps *= 2) {
    const unfinished: number[] = [];
    for (const person of open) {
      const verdict = budget.isSpent ? "unfinished" : search.settle(person, budget.part(steps));
      if (verdict === "impossible") {
        settings.onRefuted?.(search.blamed);
        return { partner: search.partner, floor: 1 };
      }
      if (verdict === "unfinished") unfinished.push(person);
    }
    open = unfinished;
  }
  return { partner: search.partner, floor: 0 };
}
