import type { Solution, SolutionTrace, SolveInput } from "../../../generated/graphql.js";
import { InputError, type Instance, type Pair, solve, type Trace } from "../../../index.js";
import { defineThread } from "../../../platform/thread.js";
import { runSettings } from "../../results/runs/run-settings.js";
import { LONGEST_NAME, MOST_MATCHINGS, MOST_NAMES, MOST_TRACE_ENTRIES } from "./limits.js";

export const instanceThread = defineThread(
  import.meta.url,
  async (input: SolveInput, report): Promise<Solution> => {
    const people = input.preferences.map(({ name }) => name);
    const { objective, unlisted } = runSettings({
      objective: input.objective ?? "ANY",
      unlisted: input.unlisted ?? "UNACCEPTABLE",
      seed: 0,
    });
    const { trace, ...solution } = await solve(instanceOf(input, people), {
      objective,
      unlisted,
      stability: input.stability === "SUPER" ? "super" : "weak",
      seed: input.seed ?? undefined,
      trace: input.trace ?? false,
      all: input.all ?? false,
      limit: Math.min(input.limit ?? MOST_MATCHINGS, Math.floor(MOST_NAMES / Math.max(1, people.length))),
      count: input.count ?? false,
      pairs: input.pairs ?? false,
      onProgress: ({ stage }) => report(stage),
    });
    return { ...solution, trace: trace && listTrace(trace, people) };
  },
);

function instanceOf(input: SolveInput, people: string[]): Instance {
  const seen = new Set<string>();
  for (const name of people) {
    if (name.length > LONGEST_NAME) {
      throw new InputError(`The name "${name.slice(0, 40)}…" is longer than ${LONGEST_NAME} characters.`);
    }
    if (seen.has(name)) throw new InputError(`"${name}" has two lists. Give each person one.`);
    seen.add(name);
  }
  // The library refuses a pair that is not two names.
  const pairs = (lists: string[][] | null | undefined): Pair[] => (lists ?? []) as Pair[];
  return {
    people,
    preferences: Object.fromEntries(input.preferences.map(({ name, tiers }) => [name, tiers])),
    excluded: pairs(input.excluded),
    forbidden: pairs(input.forbidden),
    locked: pairs(input.locked),
  };
}

function listTrace(trace: Trace, people: readonly string[]): SolutionTrace {
  const table = people
    .filter((name) => Object.hasOwn(trace.table, name))
    .map((name) => ({ name, list: trace.table[name]! }));
  const lists = [
    trace.phase1,
    ...table.map(({ list }) => list),
    ...trace.phase2.map(({ rotation }) => rotation),
  ];
  if (lists.reduce((sum, list) => sum + list.length, 0) > MOST_TRACE_ENTRIES) {
    const limit = MOST_TRACE_ENTRIES.toLocaleString("en");
    const message = `The trace has more entries than the limit of ${limit}. Use \`stablemate solve --trace\`.`;
    throw Object.assign(new Error(message), { name: "TraceTooLong" });
  }
  return { ...trace, table };
}
