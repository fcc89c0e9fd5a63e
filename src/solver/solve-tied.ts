import type { Settings } from "./budget.js";
import { type Draft, isFull } from "./draft.js";
import { hasLongLists, lockFirstChoices, type Repaired, repair } from "./fallback/repair.js";
import { finishTable } from "./irving.js";
import { houseMore } from "./learning/house-more.js";
import { phaseOne } from "./phase-one.js";
import { blockingPairsOf } from "./standing.js";
import { fairest } from "./tables/fairest.js";
import { StableTable } from "./tables/stable-table.js";
import { completeLists, returnWishes } from "./ties/extend-lists.js";
import { favouring } from "./ties/favour.js";
import { houseEveryone } from "./ties/house-everyone.js";
import type { Problem } from "./types.js";

/** Up to these sizes `unlisted: last` is written out in full, for an exact search that needs it. */
export const MOST_COMPLETED_TO_REPAIR = 300;
const MOST_COMPLETED_TO_OPTIMISE = 40;

/** Weak stability with ties, which is NP-hard: the lottery, then repair, then exact search. */
export function solveTied(problem: Problem, settings: Settings): Draft {
  const settled = lockFirstChoices(problem);
  const repaired = fromLottery(problem, settled, settings);
  return (settings.unlisted === "last" ? withUnlisted : draftOf)(settled, repaired, settings);
}

/** The best matching of the listings under the lottery, or under the repair of it that was found. */
function fromLottery(problem: Problem, settled: Problem, settings: Settings): Repaired {
  const table = phaseOne(problem);
  const isPlain = settings.objective === "any" && !problem.forbidden?.length;
  const lottery = isPlain ? undefined : new StableTable(table, true);
  if (lottery?.isSolvable) return { partner: fairest(lottery, settings).partner, floor: 0, blocking: 0 };
  const partition = finishTable(table);
  if (isPlain && partition.oddRings.length === 0)
    return { partner: partition.partner, floor: 0, blocking: 0 };

  const repaired = repair(settled, partition, 0, settings);
  if (repaired.blocking > 0 || settings.objective === "any") return repaired;
  const lists = settings.unlisted === "last" ? returnWishes(problem, repaired.partner) : problem;
  const favoured = favouring(lists, repaired.partner, () => new StableTable(phaseOne(lists), true));
  return { ...repaired, partner: fairest(favoured, settings).partner };
}

function withUnlisted(problem: Problem, repaired: Repaired, settings: Settings): Draft {
  const partner = houseEveryone(problem, repaired.partner, settings);
  const blocking = blockingPairsOf(problem, partner, settings).length;
  const { floor } = repaired;
  const size = partner.length;
  const isOpen = blocking > 0 && floor === 0;
  const draft = draftOf(problem, { partner, floor, blocking }, settings);
  // A program over the listings knows nothing of who stays alone, or of rules between strangers.
  const hasRules = Boolean(problem.excluded?.length || problem.forbidden?.length);
  const needsAll = !draft.provenOptimal && (size % 2 === 1 || hasRules) && size <= MOST_COMPLETED_TO_OPTIMISE;
  if (!needsAll && !(isOpen && size <= MOST_COMPLETED_TO_REPAIR)) return draft;
  const complete = completeLists(problem);
  const written: Settings = { ...settings, unlisted: "unacceptable" };
  const again = draftOf(complete, repair(complete, { partner, oddRings: [] }, floor, written), written);
  return needsAll || !isFull(again.partner) ? again : { ...again, problem, settings };
}

function draftOf(problem: Problem, repaired: Repaired, settings: Settings): Draft {
  const { ranks } = problem;
  const { blocking, floor } = repaired;
  const isAny = blocking === 0 && settings.objective === "any";
  const partner =
    !isAny && ranks && settings.unlisted !== "last" && hasLongLists(problem)
      ? houseMore({ ...problem, ranks }, repaired.partner, settings)
      : repaired.partner;
  const provenOptimal = isFull(partner) && (blocking === 0 ? isAny : blocking <= floor);
  return { problem, settings, partner, blocking, floor, provenOptimal };
}
