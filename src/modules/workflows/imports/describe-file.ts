import type { TablePlan } from "../../../formats/import-types.js";
import type { FilePreview } from "../../../generated/graphql.js";
import type { ProblemList } from "./with-problems.js";

/** How a file was read, whether it holds people or units. */
export function describeFile(plan: TablePlan): Omit<FilePreview, keyof ProblemList> {
  const { format, sheet, sheets, headerRow, summary, readings } = plan;
  const columns = plan.mapping.map((column, at) => ({
    ...column,
    ...plan.grounds[at]!,
    samples: plan.samples[at] ?? [],
    values: plan.values[at] ?? null,
  }));
  return { format, sheet, sheets, headerRow, summary, readings, columns };
}
