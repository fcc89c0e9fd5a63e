import type { AllocationInstance, Unit } from "../library/allocation.js";
import { InputError } from "../solver/input-error.js";
import { flagsFor } from "./advice.js";
import type { TableOptions } from "./import-types.js";
import { planInventory } from "./inventory/plan-inventory.js";
import { tagsInCell } from "./inventory/tags.js";
import { looksLikeJson } from "./lists/read-json.js";
import { fold, meansNothing } from "./people/keys.js";
import type { ReadInstance } from "./read-instance.js";
import { reportProblems } from "./report-plan.js";

export interface UnitFile {
  units: readonly Unit[];
  /** How many more are out of use. */
  closed: number;
  notices: string[];
  /** The keys of the answers that were this file's. */
  asked: string[];
}

/** An inventory table, or JSON with the library's units. Throws an `InputError` that has a line for each fault. */
export async function readUnitFile(bytes: Uint8Array, options: TableOptions = {}): Promise<UnitFile> {
  const text = new TextDecoder().decode(bytes);
  if (looksLikeJson(text)) return { units: unitsInJson(text), closed: 0, notices: [], asked: [] };
  const plan = await planInventory(bytes, { advice: flagsFor("rooms"), ...options });
  const notices = reportProblems(plan, "Rooms: ");
  const units = plan.units
    .filter(({ offline }) => !offline)
    .map(({ building, name, beds, tags, pool }) => ({
      name: !building || `${fold(name)} `.startsWith(`${fold(building)} `) ? name : `${building} ${name}`,
      beds,
      tags,
      pool,
    }));
  return { units, closed: plan.read.closed, notices, asked: plan.readings.map(({ key }) => key) };
}

function unitsInJson(text: string): Unit[] {
  let root: Unit[] | { units?: Unit[] };
  try {
    root = JSON.parse(text);
  } catch {
    throw new InputError("Rooms: the file is not valid JSON.");
  }
  const units = Array.isArray(root) ? root : root.units;
  if (Array.isArray(units)) return units;
  throw new InputError('Rooms: JSON must hold units, like [{ "name": "101", "beds": 2 }].');
}

/** The instance with its units, and with the groups, needs and pools that its file or roster gives. */
export function withRooms(
  { instance, people, roomRules }: ReadInstance,
  units: readonly Unit[],
): AllocationInstance {
  const groups = new Map<string, string[]>();
  const needs: [string, string[]][] = [];
  const pools: [string, string][] = [];
  const spellings = new Map<string, string>();
  for (const [name, { details, pool }] of people) {
    const label = fold(details?.GROUP ?? "");
    if (label !== "" && !meansNothing(label) && !groups.get(label)?.push(name)) groups.set(label, [name]);
    if (details?.NEEDS) needs.push([name, tagsInCell(details.NEEDS, "needs")]);
    if (!pool) continue;
    if (!spellings.has(fold(pool))) spellings.set(fold(pool), pool);
    pools.push([name, spellings.get(fold(pool))!]);
  }
  return {
    ...instance,
    groups: [...groups.values()],
    needs: Object.fromEntries(needs),
    pools: Object.fromEntries(pools),
    ...roomRules,
    // Units from JSON are not checked yet.
    units: units.map((unit) =>
      typeof unit?.pool === "string" ? { ...unit, pool: spellings.get(fold(unit.pool)) ?? unit.pool } : unit,
    ),
  };
}
