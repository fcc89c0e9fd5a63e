import type { GivenAnswer } from "../../../formats/import-types.js";
import { type InventoryPlan, planInventory } from "../../../formats/inventory/plan-inventory.js";
import { Problems } from "../../../formats/problems.js";
import { defineThread } from "../../../platform/thread.js";
import { type UnitDetails, unitDetails } from "../../intake/units/details.js";
import { type ProblemList, withProblems } from "./with-problems.js";

export interface InventoryRequest {
  bytes: Uint8Array;
  answers: GivenAnswer[];
}

type ReadInventory = ProblemList & Pick<InventoryPlan, "readings"> & { units: UnitDetails[] };

export const inventoryThread = defineThread(
  import.meta.url,
  async ({ bytes, answers }: InventoryRequest): Promise<ReadInventory> => {
    const plan = await planInventory(bytes, { answers });
    const problems = new Problems();
    const units = plan.units.flatMap(({ row, ...unit }) => {
      const { data, error } = unitDetails.safeParse(unit);
      for (const { path, message } of error?.issues ?? [])
        problems.error("BAD_DETAIL", { row }, `the unit's ${String(path[0])} ${message}.`);
      return data ?? [];
    });
    return { units, readings: plan.readings, ...withProblems(plan, problems.summary()) };
  },
);
