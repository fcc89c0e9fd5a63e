import type { Allocation, AllocationVerification } from "../library/allocation.js";
import type { Pair, Solution, Trace, Verification } from "../library/solution.js";
import type { Objective } from "../solver/types.js";

const WIDTH = 100;

/** Keeps the control characters in a name from acting on the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, "\uFFFD");
}

const together = ([a, b]: Pair): string => `${a} + ${b}`;
const round = (ring: readonly string[]): string => [...ring, ring[0]].join(" → ");

function section(title: string, lines: readonly string[] | undefined): string[][] {
  return lines?.length ? [[`${title}:`, ...lines.map((line) => `  ${line}`)]] : [];
}

function wrap(text: string): string[] {
  const lines = [""];
  for (const word of text.split(" ")) {
    const line = lines.pop()!;
    lines.push(...(line && line.length + word.length >= WIDTH ? [line, word] : [`${line} ${word}`.trim()]));
  }
  return lines;
}

function join(blocks: readonly string[][]): string {
  return `${blocks.map((lines) => lines.map(printable).join("\n")).join("\n\n")}\n`;
}

export function reportSolution(solution: Solution, objective: Objective = "any"): string {
  const { matching, fallback, count, matchings, truncated, trace } = solution;
  const rooms = matching ?? fallback;
  const figures: string[] = [];
  if (matching?.pairs.length) {
    figures.push(`Sum of ranks (cost): ${matching.cost}. Worst rank (regret): ${matching.regret}.`);
    if (objective !== "any") {
      figures.push(
        `Objective ${objective}: ${matching.provenOptimal ? "proven optimal" : "the best found, not proven optimal"}.`,
      );
    } else if (!matching.provenOptimal) {
      figures.push(
        "Another stable matching may house more people. --objective egalitarian looks harder for one.",
      );
    }
  }
  if (count !== undefined) figures.push(`Stable matchings: ${count}.`);
  if (truncated) figures.push("A count or list was cut short: there may be more.");
  return join([
    wrap(solution.explanation),
    ...section("Odd rings (each prefers the next to the one before)", solution.oddRings.map(round)),
    ...section(
      "Cores (each holds a blocking pair, however its people are housed)",
      solution.cores.map(({ members, ring }) => {
        const others = members.filter((name) => !ring.includes(name)).join(", ");
        return ring.length === 0 ? others : `${round(ring)}${others && `, with ${others}`}`;
      }),
    ),
    ...section(matching ? "Rooms" : "Rooms (fallback)", rooms?.pairs.map(together)),
    ...section("Without a roommate", rooms?.unmatched),
    ...section("Blocking pairs", fallback?.blockingPairs.map(together)),
    ...section(
      "The rest can be matched stably if these are housed elsewhere",
      fallback?.largestStable?.removed,
    ),
    ...(figures.length > 0 ? [figures] : []),
    ...section(
      "Stable matchings",
      matchings?.map((pairs, i) => `${i + 1}. ${pairs.map(together).join("; ")}`),
    ),
    ...section("Pairs in some stable matching", solution.stablePairs?.map(together)),
    ...(trace ? reportTrace(trace) : []),
  ]);
}

function reportTrace({ phase1, table, phase2, failure }: Trace): string[][] {
  const events = phase1.map(
    ({ type, from, to }) => `${from} ${type === "PROPOSE" ? "proposes to" : "rejects"} ${to}`,
  );
  const lists = Object.entries(table).map(([name, list]) => `${name}: ${list.join(", ")}`.trimEnd());
  const rotations = phase2.map(
    ({ rotation }, i) => `${i + 1}. ${rotation.map(([a, b]) => `(${a}, ${b})`).join(" ")}`,
  );
  return [
    ...section("Phase 1, proposals", events),
    ...section("Lists after phase 1", lists),
    ...section("Phase 2, rotations eliminated", rotations.length > 0 ? rotations : ["none"]),
    ...(failure ? [[`Irving's algorithm stopped in phase ${failure.phase}, at ${failure.person}.`]] : []),
  ];
}

export function reportAllocation({ explanation, rooms, unhoused, reasons, score }: Allocation): string {
  const isUnhoused = new Set(unhoused);
  const reasonsOf = (housed: boolean): string[] =>
    reasons
      .filter(({ person }) => isUnhoused.has(person) !== housed)
      .map(({ person, reason }) => `${person}: ${reason}`);
  return join([
    wrap(explanation),
    ...section(
      "Rooms",
      rooms.map(({ unit, members }) => `${unit}: ${members.join(" + ")}`),
    ),
    ...section("Without a bed", reasonsOf(false)),
    ...section("With none of those they named", reasonsOf(true)),
    [
      `First-choice pairs: ${score.firstChoicePairs}. Rank points: ${score.rankPoints}.${score.affinity === 0 ? "" : ` Affinity: ${score.affinity}.`}`,
    ],
  ]);
}

export function reportVerification({
  valid,
  problems,
  blockingPairs = [],
  unchecked,
}: AllocationVerification & Partial<Verification>): string {
  return join([
    [valid ? "The solution holds." : "The solution does not hold."],
    ...section("Problems", problems),
    ...section("Blocking pairs", blockingPairs.map(together)),
    ...section("Not checked, since only a new search could", unchecked),
  ]);
}
