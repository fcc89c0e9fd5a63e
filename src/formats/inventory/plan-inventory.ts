import type { ImportPlan, ReadOptions } from "../import-types.js";
import { FileError, Problems, StoppedToAsk } from "../problems.js";
import { readGrid } from "../read-grid.js";
import { Readings } from "../readings.js";
import { describeColumns, sampleColumns } from "../table/column.js";
import { findHeader } from "../table/find-header.js";
import { headingKey } from "../table/headings.js";
import { withSpacesSplit } from "./bed-spaces.js";
import { readCountedUnits } from "./counted-units.js";
import { findRoles } from "./find-roles.js";
import { type InventoryUnit, readUnits } from "./read-units.js";
import { columnsOf, QUANTITY, roleByHeading } from "./roles.js";

export interface InventoryPlan
  extends Pick<ImportPlan, "readings" | "problems" | "errorCount" | "noticeCount"> {
  units: InventoryUnit[];
}

export type InventoryOptions = Pick<ReadOptions, "answers" | "encoding" | "sheet" | "headerRow" | "advice">;

const TOP_ROWS = 30;

/** Reads a table with a row a unit, a bed or a kind. Bad input never makes it throw: every fault is in `problems`. */
export async function planInventory(
  bytes: Uint8Array,
  options: InventoryOptions = {},
): Promise<InventoryPlan> {
  const problems = new Problems(options.advice);
  const readings = new Readings(problems, options.answers);
  let units: InventoryUnit[] = [];
  try {
    const grid = await readGrid(bytes, { options, problems, readings });
    const table = findHeader(grid, options.headerRow ?? findHeadings(grid), { problems, readings });
    if (table.rows.length === 0) throw new FileError("The inventory has headings, but no rows.");
    const columns = describeColumns(table);
    problems.headers = columns.map(({ header }) => header);
    sampleColumns(columns, table.rows);
    const roles = findRoles(columns, readings);
    const read = columnsOf(roles, "quantity", "all-beds").length > 0 ? readCountedUnits : readUnits;
    units = read(withSpacesSplit(table.rows, roles), { roles, problems, readings });
  } catch (error) {
    if (error instanceof FileError) problems.error(error.code, error.place, error.message);
    else if (!(error instanceof StoppedToAsk)) throw error;
  }
  return { units, readings: readings.list(), ...problems.summary() };
}

/** The first row with two headings of an inventory. Cells such as "Flat" or "Suite" can be data, but hardly beside another. */
function findHeadings(grid: readonly string[][]): number | undefined {
  const top = grid.slice(0, TOP_ROWS).map((cells) => cells.map(headingKey).filter(Boolean));
  const isHeading = (key: string): boolean => roleByHeading(key) !== undefined || QUANTITY.test(key);
  const at = top.findIndex((keys) => keys.filter(isHeading).length > 1);
  // A lone column has but one heading.
  const lone = top.every((keys) => keys.length < 2) ? top.findIndex((keys) => keys.some(isHeading)) : -1;
  return Math.max(at, lone) + 1 || undefined;
}
