import { z } from "zod";
import { InputError } from "../solver/input-error.js";

const name = z.union([z.string(), z.number()]).transform(String);
const names = z.array(name);
const pairs = z.array(z.tuple([name, name]));
/** Another program's solution may use the name for something else, such as a count of processors. */
const ifList = (value: unknown): unknown => (Array.isArray(value) ? value : undefined);
const rooms = { pairs, unmatched: names.nullish(), provenOptimal: z.boolean().nullish() };

/** A solution as anyone might hand it in: everything but the outcome and its rooms may be left out. */
const claimed = z.object({
  outcome: z.enum(["STABLE", "NO_STABLE_MATCHING", "UNDECIDED"]).default("STABLE"),
  matching: z.object({ ...rooms, cost: z.number().nullish(), regret: z.number().nullish() }).nullish(),
  fallback: z
    .object({
      ...rooms,
      blockingPairs: pairs.nullish(),
      largestStable: z.object({ pairs, removed: names }).nullish(),
    })
    .nullish(),
  proof: z.enum(["PARTITION", "REPLAY", "SEARCH"]).nullish(),
  partition: z.array(names).nullish(),
  oddRings: z.array(names).nullish(),
  core: z.preprocess(ifList, names.optional()).optional(),
  cores: z
    .preprocess(ifList, z.array(z.object({ members: names, ring: names.default([]) })).optional())
    .optional(),
  // Another program's solution may use this name for something else, such as a score.
  objective: z.enum(["egalitarian", "min-regret", "rank-maximal"]).optional().catch(undefined),
  count: name.nullish(),
  matchings: z.array(pairs).nullish(),
  stablePairs: pairs.nullish(),
  trace: z
    .object({
      phase1: z.array(z.object({ type: z.enum(["PROPOSE", "REJECT"]), from: name, to: name })),
      // Read row by row, since a schema's copy would lose someone named "__proto__".
      table: z.custom<Record<string, unknown>>((table) => typeof table === "object" && table !== null),
      phase2: z.array(z.object({ rotation: pairs })),
      failure: z.object({ phase: z.literal([1, 2]), person: name }).nullish(),
    })
    .nullish(),
});

export type ClaimedSolution = z.output<typeof claimed>;

export function readSolution(input: unknown): ClaimedSolution {
  return parse(claimed, input, []);
}

const measure = z.number().nullish();
const claimedAllocation = z.object({
  rooms: z.array(z.object({ unit: name, members: names })),
  unhoused: names.nullish(),
  score: z
    .object({
      housed: measure,
      firstChoicePairs: measure,
      withFriend: measure,
      rankPoints: measure,
      affinity: measure,
    })
    .nullish(),
  provenOptimal: z.boolean().nullish(),
});

export function readAllocation(input: unknown): z.output<typeof claimedAllocation> {
  return parse(claimedAllocation, input, []);
}

export function readTableRow(table: Record<string, unknown>, owner: string): string[] {
  return parse(names, Object.hasOwn(table, owner) ? table[owner] : [], ["trace", "table", owner]);
}

function parse<T>(schema: z.ZodType<T>, input: unknown, path: string[]): T {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const issue = result.error.issues[0]!;
  const where = [...path, ...issue.path].join(".");
  throw new InputError(`The solution cannot be read${where ? ` at ${where}` : ""}: ${issue.message}.`);
}
