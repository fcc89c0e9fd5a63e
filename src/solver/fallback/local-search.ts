import { Budget, type Settings } from "../budget.js";
import { Prefixes } from "../prefixes.js";
import { Graph } from "../search/graph.js";
import { Search } from "../search/search.js";
import type { Problem } from "../types.js";

export interface Searched {
  partner: Int32Array;
  /** How many pairs must block, whatever the matching. */
  floor: number;
}

const STEPS = 100_000_000;
const STEPS_FOR_ONE = 300_000;
/** Up to this many people, the question of a stable matching is always settled. */
export const ALWAYS_SETTLED = 20;
const FEW_PEOPLE = 64;
const TOP_OF_LIST = 12;

/** Searches around each blocking pair for a matching without it, or a proof that some pair must block. */
export function searchAround(
  problem: Problem,
  partner: Int32Array,
  floor: number,
  settings: Settings,
): Searched {
  const graph = new Graph(problem, { takesAnyone: () => settings.unlisted === "last" });
  const search = new Search(graph, settings.stability, partner);
  const proven = resolveEach(search, floor, settings);
  return { partner: search.matching(), floor: proven };
}

/**
 * A floor for long lists. It keeps only the top of each and lets anything below count as fine, so
 * what must block there must block in the full lists too.
 */
export function floorFromTopChoices(problem: Problem, partner: Int32Array, settings: Settings): number {
  const { offsets, ranks } = problem;
  const kept = new Prefixes(problem);
  for (let person = 0; person < partner.length; person++) {
    const beyond = offsets[person]! + TOP_OF_LIST;
    if (beyond < offsets[person + 1]!)
      kept.moveEnd(person, ranks ? offsets[person]! + ranks[beyond]! : beyond);
  }
  const takesAnyone = (person: number): boolean =>
    settings.unlisted === "last" || kept.end[person]! < offsets[person + 1]!;
  const graph = new Graph(problem, { kept, takesAnyone });
  return resolveEach(new Search(graph, settings.stability, partner), 0, settings);
}

function resolveEach(search: Search, knownFloor: number, settings: Settings): number {
  const { graph, domains } = search;
  const everyone = graph.people();
  const budget = new Budget(STEPS + 10 * graph.other.length, "Searching around blocking pairs", settings);
  let open = search.blockingEdges(everyone);
  for (const edge of open) domains.setBinding(edge, false);
  const reasons = new Set<number>();
  domains.reasons = reasons;
  // Refutations that rest on different pairs each need a blocking pair of their own.
  const spoken = new Set<number>();
  let floor = 0;

  const resolve = (edge: number, steps: Budget): boolean => {
    domains.setBinding(edge, true);
    const verdict = search.find(
      { people: everyone.length <= FEW_PEOPLE ? everyone : graph.pairOf(edge) },
      steps,
    );
    if (verdict !== "found") domains.setBinding(edge, false);
    if (verdict === "impossible") settings.onRefuted?.(search.blamed());
    if (verdict === "impossible" && ![...reasons].some((reason) => spoken.has(reason))) {
      for (const reason of reasons) spoken.add(reason);
      floor++;
    }
    return verdict !== "unfinished";
  };
  open = open.filter((edge) => !resolve(edge, budget.part(STEPS_FOR_ONE)));
  if (open.length === 0 || floor + knownFloor > 0) return Math.max(floor, knownFloor);

  // Still unsettled. With everyone proposing, a search sees far more, and can afford to when ties are few.
  for (const edge of open) domains.setBinding(edge, true);
  const steps = everyone.length <= ALWAYS_SETTLED ? new Budget(Infinity) : budget.part(STEPS / 2);
  const verdict = search.find({ people: everyone }, steps);
  if (verdict === "impossible") settings.onRefuted?.(search.blamed());
  if (verdict !== "unfinished") return verdict === "found" ? 0 : 1;
  for (const edge of open) domains.setBinding(edge, false);
  for (const edge of open) if (floor === 0) resolve(edge, budget.part(STEPS / 2 / open.length));
  return floor;
}
