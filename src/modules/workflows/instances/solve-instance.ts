import type { Solution, SolveInput } from "../../../generated/graphql.js";
import { Gate } from "../../../platform/gate.js";
import { ThreadLimitError } from "../../../platform/thread.js";
import { authorize } from "../../ground/access/permissions.js";
import type { Context } from "../../ground/api/context.js";
import { refuse } from "../../ground/api/refusal.js";
import { MOST_MATCHINGS, MOST_NAMES, MOST_PEOPLE } from "./limits.js";
import { instanceThread } from "./solve-thread.js";

const THREAD = { seconds: 30, memoryMb: 512 };
const gate = new Gate({ atOnce: 2, waiting: 16, perOwner: 8 });

export async function solveInstance(context: Context, input: SolveInput): Promise<Solution> {
  const { tenantId } = authorize(context, "solve an instance");
  checkSize(input);
  const solving =
    gate.enter(tenantId, () => instanceThread(input, THREAD)) ??
    refuse("BUSY", "Too many instances are waiting to be solved. Try again shortly.");
  try {
    return await solving;
  } catch (error) {
    if (error instanceof ThreadLimitError) refuse("LIMIT_EXCEEDED", `The solve ${error.message}.`);
    const { name, message } = error as Error;
    if (name === "InputError") refuse("INVALID_INPUT", message);
    if (name === "TraceTooLong") refuse("LIMIT_EXCEEDED", message);
    throw error;
  }
}

function checkSize({ preferences, excluded, forbidden, locked, limit }: SolveInput): void {
  const count = (lists: string[][] | null | undefined): number =>
    (lists ?? []).reduce((sum, names) => sum + names.length, 0);
  const lists = [excluded, forbidden, locked, ...preferences.map(({ tiers }) => tiers)];
  const sizes = [
    [preferences.length, MOST_PEOPLE, "people"],
    [lists.reduce((sum, each) => sum + count(each), 0), MOST_NAMES, "names in lists and pairs"],
    [limit ?? 0, MOST_MATCHINGS, "matchings to list"],
  ] as const;
  for (const [size, most, what] of sizes) {
    if (size <= most) continue;
    const figures = `${size.toLocaleString("en")} ${what}, and the limit is ${most.toLocaleString("en")}`;
    refuse("LIMIT_EXCEEDED", `The query has ${figures}. For more, use \`stablemate solve\`.`);
  }
}
