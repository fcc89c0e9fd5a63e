import { USE_AN_IMPORT_OPTION } from "../../../formats/advice.js";
import { type InventoryOptions, planInventory } from "../../../formats/inventory/plan-inventory.js";
import { Problems } from "../../../formats/problems.js";
import { warnAboutBeds } from "../../../formats/summary.js";
import { defineThread } from "../../../platform/thread.js";
import { DEFAULT_POOL } from "../../intake/participants/details.js";
import { type UnitDetails, unitDetails, unitKey } from "../../intake/units/details.js";
import { describeFile } from "./describe-file.js";
import { withProblems } from "./with-problems.js";

export interface InventoryRequest {
  bytes: Uint8Array;
  options: InventoryOptions;
  /** How many take part in each of the round's pools. */
  people: { pool: string; count: number }[];
  /** The round's units that stay, unless the file has them too. */
  kept: UnitDetails[];
}

export const inventoryThread = defineThread(
  import.meta.url,
  async ({ bytes, options, people, kept }: InventoryRequest) => {
    const pools = people.map(({ pool }) => pool);
    const hasPools = pools.some((pool) => pool !== DEFAULT_POOL);
    const plan = await planInventory(bytes, {
      ...options,
      advice: USE_AN_IMPORT_OPTION,
      ...(hasPools && { pools }),
    });
    const problems = new Problems();
    const units = plan.units.flatMap(({ row, ...unit }) => {
      const { data, error } = unitDetails.safeParse(unit);
      for (const { path, message } of error?.issues ?? [])
        problems.error("BAD_DETAIL", { row }, `the unit's ${String(path[0])} ${message}.`);
      return data ?? [];
    });
    if (plan.errorCount === 0 && people.length > 0) {
      const everyone = people.flatMap(({ pool, count }) => new Array<{ pool: string }>(count).fill({ pool }));
      const inUse = [...new Map([...kept, ...units].map((unit) => [unitKey(unit), unit])).values()].filter(
        ({ offline }) => !offline,
      );
      for (const warning of warnAboutBeds(everyone, inUse)) problems.notice("LOOKS_WRONG", {}, warning);
    }
    return { units, learnt: plan.learnt, ...describeFile(plan), ...withProblems(plan, problems.summary()) };
  },
);
