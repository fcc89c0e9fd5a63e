import { largestStable } from "../solver/irving.js";
import { scan } from "../solver/prefixes.js";
import type { Answer, Core, IndexPair, Problem, Rules } from "../solver/types.js";
import { explainOutcome, MOST_NAMED, ringsToName } from "./explain.js";
import type { IndexedInstance } from "./index-instance.js";
import type { Fallback, Pair, Solution } from "./solution.js";

export function namePairs(names: string[], pairs: readonly IndexPair[]): Pair[] {
  return pairs.map(([a, b]) => [names[a]!, names[b]!]);
}

export function nameRooms(names: string[], partner: Int32Array): { pairs: Pair[]; unmatched: string[] } {
  const pairs: Pair[] = [];
  const unmatched: string[] = [];
  partner.forEach((other, person) => {
    if (other < 0) unmatched.push(names[person]!);
    else if (person < other) pairs.push([names[person]!, names[other]!]);
  });
  return { pairs, unmatched };
}

/** A rank is 1 plus the number of people strictly preferred; someone unlisted comes after the whole list. */
function costAndRegret(
  { offsets, choices, ranks }: Problem,
  partner: Int32Array,
): { cost: number; regret: number } {
  let cost = 0;
  let regret = 0;
  partner.forEach((other, person) => {
    if (other < 0) return;
    const start = offsets[person]!;
    const entry = scan(choices, start, offsets[person + 1]!, other);
    const rank = 1 + (entry < 0 ? offsets[person + 1]! - start : (ranks?.[entry] ?? entry - start));
    cost += rank;
    regret = Math.max(regret, rank);
  });
  return { cost, regret };
}

export function nameAnswer(
  { names, problem, warnings }: IndexedInstance,
  answer: Answer,
  { stability, objective = "any" }: Rules,
): Solution {
  const { outcome, provenOptimal } = answer;
  const nameAll = (people: number[]): string[] => people.map((person) => names[person]!);
  const rooms = nameRooms(names, answer.partner);
  const oddRings = answer.oddRings.map(nameAll);
  const nameCore = ({ members, ring }: Core): Core<string> => ({
    members: nameAll(members),
    ring: nameAll(ring),
  });
  const cores = (answer.cores ?? []).map(nameCore);
  const blockingPairs = namePairs(names, answer.blockingPairs);
  const isStable = outcome === "STABLE";
  return {
    outcome,
    explanation: explainOutcome({
      outcome,
      stability,
      pairs: rooms.pairs.length,
      unmatched: rooms.unmatched.length,
      blockingPairs: blockingPairs.length,
      oddRings: oddRings.length,
      provenOptimal,
      namedPairs: blockingPairs.slice(0, MOST_NAMED),
      namedRings: ringsToName(answer.oddRings, answer.blockingPairs.slice(0, MOST_NAMED)).map(nameAll),
      cores: cores.length,
      firstCore: cores[0],
    }),
    matching: isStable ? { ...rooms, ...costAndRegret(problem, answer.partner), provenOptimal } : null,
    fallback: isStable
      ? null
      : { ...rooms, blockingPairs, provenOptimal, largestStable: nameLargestStable(names, problem, answer) },
    proof: answer.proof,
    partition: answer.partition?.map(nameAll) ?? null,
    oddRings,
    core: cores[0]?.members.slice() ?? null,
    cores,
    truncated: false,
    warnings,
    ...(objective !== "any" && { objective }),
  };
}

function nameLargestStable(
  names: string[],
  problem: Problem,
  { partition, oddRings }: Answer,
): Fallback["largestStable"] {
  if (!partition) return null;
  const paired = new Int32Array(names.length).fill(-1);
  for (const party of partition) {
    if (party.length !== 2) continue;
    paired[party[0]!] = party[1]!;
    paired[party[1]!] = party[0]!;
  }
  const partner = largestStable({ partner: paired, oddRings });
  // The partition knows nothing of forbidden pairs.
  if (problem.forbidden?.some(([a, b]) => partner[a] === b)) return null;
  const removed = new Set(oddRings.map((ring) => names[ring.at(-1)!]!));
  const { pairs, unmatched } = nameRooms(names, partner);
  return { pairs, unmatched: unmatched.filter((name) => !removed.has(name)), removed: [...removed] };
}
