import { Budget } from "../budget.js";
import { type Draft, isFull } from "../draft.js";
import { MOST_SEARCHED_ENTRIES } from "../fallback/repair.js";
import { Graph, Splitter } from "../search/graph.js";
import { Search } from "../search/search.js";
import { blockingPairsOf } from "../standing.js";
import { houseEveryone } from "../ties/house-everyone.js";
import { houseMore } from "../ties/house-more.js";
import { aimsOf, FEWEST_ALONE, FEWEST_BLOCKING, LOWEST_RANKS } from "./aims.js";
import { Part } from "./part.js";
import type { Hall } from "./rematch.js";

const STEPS = 400_000_000;
/** Neighbourhoods seldom close a gap of this many blocking pairs, so a larger program gets a longer try. */
const WIDE_GAP = 3;
/** That try most often finishes on a part of this size, so it gets one for any gap. */
const MOST_PEOPLE_TO_PROVE = 200;
const STEPS_FOR_LONGER = 1_500_000_000;
const MOST_WHOLE_FOR_LONGER = 80_000;
const STEPS_FOR_A_GLANCE = 10_000_000;
const STEPS_FOR_BOTH_AIMS = 40_000_000;
const STEPS_TO_FILL_FALLBACK = 50_000_000;
/** With unlisted people last, the programs could reach only a small share of a larger cohort. */
const MOST_PEOPLE_WITH_STRANGERS = 5_000;
const LONGEST_LISTS = 120;

/** Improves a draft by integer programs, one connected part at a time, and proves it optimal where they finish. */
export async function perfect(draft: Draft): Promise<Draft> {
  const { problem, settings, partner, blocking } = draft;
  const takesStrangers = settings.unlisted === "last";
  const mayHouseMore = blocking === 0 && !isFull(partner);
  const mostEntries = Math.min(
    MOST_SEARCHED_ENTRIES,
    mayHouseMore ? Infinity : LONGEST_LISTS * partner.length,
  );
  if (problem.choices.length > mostEntries || (takesStrangers && partner.length > MOST_PEOPLE_WITH_STRANGERS))
    return draft;

  const search = new Search(
    new Graph(problem, { takesAnyone: () => takesStrangers }),
    settings.stability,
    partner,
  );
  const hall: Hall = { search, settings, takesStrangers };
  const fallback = blocking > 0 ? await fewestBlocking(hall, draft) : { floor: 0, provenOptimal: false };
  const { floor } = fallback;
  // From here on, the pairs that block may go on blocking.
  const waived = search.blockingEdges(search.graph.people());
  for (const edge of waived) search.domains.setBinding(edge, false);
  if (!takesStrangers && problem.ranks && !search.domains.isSuper) houseMore(search, settings);
  let provenOptimal = waived.length === 0 ? await fairest(hall) : fallback.provenOptimal;
  const matched = search.matching();
  provenOptimal ||= waived.length > 0 && waived.length <= floor && isFull(matched);
  if (!takesStrangers) return { ...draft, partner: matched, floor, provenOptimal };

  const housed = houseEveryone(problem, matched, settings);
  const left = blockingPairsOf(problem, housed, settings).length;
  const countAlone = (rooms: Int32Array): number => rooms.filter((other) => other < 0).length;
  if ((left - blocking || countAlone(housed) - countAlone(partner)) > 0) return { ...draft, floor };
  // The programs count whoever stays alone as someone with a stranger, so their proof covers a full house only.
  const isAsPlanned =
    !housed.includes(-1) && matched.every((other, person) => other < 0 || housed[person] === other);
  provenOptimal =
    left > 0 || settings.objective === "any" ? left <= floor && isFull(housed) : provenOptimal && isAsPlanned;
  return { ...draft, partner: housed, blocking: left, floor, provenOptimal };
}

/** The groups whose rooms do not touch each other, the smallest first. */
function partsOf(hall: Hall): Part[] {
  const { graph, domains } = hall.search;
  return new Splitter(graph)
    .split(graph.people(), (edge) => !domains.dead[edge] || domains.mayBlock(edge))
    .sort((a, b) => a.length - b.length)
    .map((people) => new Part(hall, people));
}

/** First the fewest blocking pairs, then the most people housed. */
async function fewestBlocking(hall: Hall, draft: Draft): Promise<Pick<Draft, "floor" | "provenOptimal">> {
  const { search, settings } = hall;
  const budget = new Budget(STEPS, "Lowering blocking pairs", settings);
  const longer = new Budget(STEPS_FOR_LONGER, "Proving the fallback the best", settings);
  const ringLeaders = new Set(draft.partition?.oddRings.map((ring) => ring[0]!));
  const parts = partsOf(hall);
  let rest = search.blockingEdges(search.graph.people()).length;
  let floors = 0;
  let provenOptimal = true;
  for (const part of parts) {
    const rings = part.people.filter((person) => ringLeaders.has(person)).length;
    // What the other parts do not block of the whole's floor, this one must.
    rest -= part.score(FEWEST_BLOCKING);
    const floor = Math.max(Math.ceil(rings / 2), draft.floor - rest);
    const isWorthProof =
      part.score(FEWEST_BLOCKING) - floor >= (part.people.length > MOST_PEOPLE_TO_PROVE ? WIDE_GAP : 1);
    const isSolved = isWorthProof && (await part.tryWhole(FEWEST_BLOCKING, longer, MOST_WHOLE_FOR_LONGER));
    const isFewest = await part.lower(FEWEST_BLOCKING, budget, isSolved ? Infinity : floor);
    rest += part.score(FEWEST_BLOCKING);
    floors += isFewest ? part.score(FEWEST_BLOCKING) : floor;
    provenOptimal &&= isFewest;
  }
  const toFill = new Budget(STEPS_TO_FILL_FALLBACK, "Housing everyone", settings);
  for (const part of hall.takesStrangers || rest === 0 ? [] : parts) {
    // Strict lists house the same people in every stable matching.
    if (!draft.problem.ranks && part.score(FEWEST_BLOCKING) === 0) continue;
    const leastAlone = part.leastAlone();
    if (part.score(FEWEST_ALONE) <= leastAlone) continue;
    const isSolved =
      part.people.length > MOST_PEOPLE_TO_PROVE
        ? await part.tryWhole(FEWEST_ALONE, budget)
        : await part.tryWhole(FEWEST_ALONE, longer, MOST_WHOLE_FOR_LONGER);
    if (isSolved) continue;
    // In a large part that needed no program so far, neighbourhoods take seconds and seldom house anyone.
    const isFilled = draft.blocking > floors && (await part.lower(FEWEST_ALONE, toFill, leastAlone));
    provenOptimal &&= isFilled;
  }
  return { floor: Math.max(draft.floor, floors), provenOptimal };
}

/** Among stable matchings: first the most people housed, then the objective. */
async function fairest(hall: Hall): Promise<boolean> {
  const { search, settings, takesStrangers } = hall;
  const { graph, domains } = search;
  const { objective } = settings;
  const sizesDiffer = !takesStrangers && !domains.isSuper && graph.problem.ranks !== undefined;
  domains.budget = new Budget(Infinity);
  domains.proposeAll();

  const steps = objective === "any" ? STEPS_FOR_A_GLANCE : STEPS;
  const budget = new Budget(steps, "Finding the fairest matching", settings);
  const longest = graph.rank.reduce((most, rank) => Math.max(most, rank), 0);
  let isProven = true;
  for (const part of partsOf(hall)) {
    const leastAlone = sizesDiffer ? part.leastAlone() : part.score(FEWEST_ALONE);
    const mayHouseMore = part.score(FEWEST_ALONE) > leastAlone;
    if (objective === "any" && !part.isSmall) {
      isProven &&= !mayHouseMore;
      continue;
    }
    // Low ranks go with stability, so this program is most often far easier than the one for housing alone.
    const both = { ...LOWEST_RANKS, ofAlone: part.people.length * (longest + 1) };
    const isSolved = mayHouseMore && (await part.tryWhole(both, budget.part(STEPS_FOR_BOTH_AIMS)));
    if (isSolved && objective === "egalitarian") continue;
    isProven = (await part.lower(FEWEST_ALONE, budget, isSolved ? Infinity : leastAlone)) && isProven;
    for (const aim of aimsOf(objective, () => part.worstRank()))
      isProven = (await part.lower(aim, budget)) && isProven;
  }
  return isProven;
}
