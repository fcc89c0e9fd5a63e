import type { Progress } from "../solver/types.js";
import { annealAffinity, annealWishes, type Report } from "./anneal.js";
import { planBudget } from "./budget.js";
import { construct, restore } from "./construct.js";
import { DenseSearch } from "./dense-search.js";
import { fillUnits } from "./fill-units.js";
import { houseMore } from "./house-more.js";
import type { Model } from "./model.js";
import type { Plan } from "./plan.js";
import type { Random } from "./random.js";
import { compareScores } from "./score.js";
import { spareTags } from "./spare-tags.js";
import { sweepUntilStable } from "./sweep.js";
import { APART, type Score } from "./types.js";

const FILLING_PASSES = 4;

/** Improves the measures in their order of rank, each stage holding what the earlier ones won. */
export function search(
  model: Model,
  bound: Score,
  random: Random,
  effort: number,
  onProgress?: (progress: Progress) => void,
  start?: Int32Array,
  impatient = false,
): Plan {
  const budget = planBudget(model, effort, impatient);
  const { attempts } = budget;
  let best: Plan | undefined;
  let lastGain = 0;
  for (let attempt = 0; attempt < attempts && attempt <= lastGain + budget.patience; attempt++) {
    if (best && compareScores(best.score, bound) === 0) break;
    const reporter = (stage: string): Report => {
      let reported = -1;
      return (share) => {
        const done = Math.floor((100 * (attempt + share)) / attempts);
        if (done > reported) onProgress?.({ stage, done, total: 100 });
        reported = done;
      };
    };
    const exchange = start ? restore(model, start) : construct(model, random);
    const { plan } = exchange;
    houseMore(exchange, random, budget.housing, bound.housed);
    const hasAllWishes = (): boolean =>
      compareScores({ ...plan.score, affinity: bound.affinity }, bound) === 0;
    if (bound.rankPoints > 0) {
      annealWishes(
        exchange,
        random,
        budget.linked,
        budget.wishSweeps,
        hasAllWishes,
        reporter("Joining friends"),
      );
      sweepUntilStable(exchange, undefined);
    }
    const scale = affinityScale(model, random);
    const dense = model.dense.length > 0 ? new DenseSearch(exchange, random) : undefined;
    if (scale > 0 && plan.score.housed > 0 && compareScores(plan.score, bound) < 0) {
      annealAffinity(
        exchange,
        random,
        budget.movable,
        budget.affinitySweeps,
        scale,
        reporter("Matching by affinity"),
      );
      dense?.anneal(budget.denseSweeps, scale, reporter("Refining the affinity"));
    }
    sweepUntilStable(exchange, dense);
    for (let pass = 0; pass < FILLING_PASSES && fillUnits(exchange); pass++)
      sweepUntilStable(exchange, dense);
    for (let pass = 0; pass < FILLING_PASSES && spareTags(exchange); pass++)
      sweepUntilStable(exchange, dense);
    if (best && compareScores({ ...plan.score, affinity: best.score.affinity }, best.score) > 0)
      lastGain = attempt;
    if (!best || compareScores(plan.score, best.score) > 0) best = plan;
  }
  return best!;
}

/** The typical size of an affinity that is not 0, or 0 if there is none to be found. */
function affinityScale({ dense, links }: Model, random: Random): number {
  const values = dense.length > 0 ? dense : links.affinity;
  const step = Math.ceil(values.length / 50_000);
  let sum = 0;
  let count = 0;
  for (let at = 0; at < values.length; at += 1 + random.below(step)) {
    if (values[at] === 0 || (values === dense && values[at] === APART)) continue;
    sum += Math.abs(values[at]!);
    count++;
  }
  return count === 0 ? 0 : sum / count;
}
