import { readDelimited } from "../bytes/read-delimited.js";
import type { Sheet } from "../bytes/read-workbook.js";
import { type TableOptions, type TablePlan, UNIT_ROLES, type UnitsRead } from "../import-types.js";
import { fold, meansNothing } from "../people/keys.js";
import { FileError, Problems, quote, StoppedToAsk } from "../problems.js";
import { chooseSheets, openFile } from "../read-grid.js";
import { possible, Readings } from "../readings.js";
import { emptyLayout, type FileContext } from "../source.js";
import { describeUnits } from "../summary.js";
import { type Column, sampleColumns } from "../table/column.js";
import { settleErrorCells } from "../table/error-cells.js";
import type { Row, Table } from "../table/find-header.js";
import { headingKey } from "../table/headings.js";
import { settlePools } from "../table/labels.js";
import { type Grid, openColumns, openTable, reportColumns } from "../table/open-table.js";
import { applyOverrides } from "../table/overrides.js";
import { poolReader, sexOf } from "../table/pools.js";
import { columnKey } from "../table/roles.js";
import { withBlocksStacked, withSections } from "../table/sections.js";
import { withSpacesSplit } from "./bed-spaces.js";
import { readCountedUnits } from "./counted-units.js";
import { findRoles } from "./find-roles.js";
import { readUnitLines, withRowASize, withRowAUnit } from "./layouts.js";
import { withoutTotals, withRunsSpeltOut } from "./odd-rows.js";
import { type InventoryUnit, readUnits } from "./read-units.js";
import { columnsOf, PUBLIC_ROLES, QUANTITY, type Roles, roleByHeading } from "./roles.js";

export interface InventoryPlan extends TablePlan {
  units: InventoryUnit[];
  read: UnitsRead;
}

export type InventoryOptions = TableOptions;

const TOP_ROWS = 30;
const ANY_POOL = /^(any|all|mixed|co-?ed|either|both|gemischt)$/;

/** Reads a table with a row a unit, a bed or a kind. Bad input never makes it throw: every fault is in `problems`. */
export async function planInventory(
  bytes: Uint8Array,
  options: InventoryOptions = {},
): Promise<InventoryPlan> {
  const problems = new Problems(options.advice);
  const readings = new Readings(problems, options.answers, options.remembered);
  const layout = emptyLayout();
  const context = { options, problems, readings, layout };
  let units: InventoryUnit[] = [];
  try {
    const { grids, isLines } = await readSheets(bytes, context);
    const sheets = grids.map(({ name, rows }) => ({
      name,
      rows: withRowAUnit(rows, context),
    }));
    const table = withBlocksStacked(openTable(sheets, context, isLines ? () => 0 : findHeadings), context);
    if (table.rows.length === 0) throw new FileError("The inventory has headings, but no rows.");
    units = readInventory(withRowASize(withSections(table, titleTest(table), context), context), context);
    layout.learnt.push(...(options.answers ?? []).filter(({ key }) => readings.asked.has(key)));
  } catch (error) {
    if (error instanceof FileError) problems.error(error.code, error.place, error.message);
    else if (!(error instanceof StoppedToAsk)) throw error;
  }
  const read = countUnits(units);
  const summary = units.length > 0 ? describeUnits(read) : "";
  warnAboutUnits(units, problems);
  return { ...layout, units, read, summary, readings: readings.list(), ...problems.summary() };
}

export function countUnits(units: readonly { beds: number; offline?: boolean }[]): UnitsRead {
  const inUse = units.filter(({ offline }) => !offline);
  return {
    units: inUse.length,
    beds: inUse.reduce((sum, { beds }) => sum + beds, 0),
    closed: units.length - inUse.length,
  };
}

async function readSheets(
  bytes: Uint8Array,
  context: FileContext,
): Promise<{ grids: Grid[]; isLines?: boolean }> {
  const content = await openFile(bytes, context);
  context.layout.format = Array.isArray(content) ? "XLSX" : "CSV";
  if (!Array.isArray(content)) {
    const lines = readUnitLines(content, context);
    return { grids: [{ name: "", rows: lines ?? readDelimited(content) }], isLines: lines !== undefined };
  }
  const hasCounts = ({ rows }: Sheet): boolean =>
    rows.filter((cells) => cells.some((cell) => /^\d\d?$/.test(cell))).length >= rows.length / 2;
  const signs = (sheet: Sheet): number =>
    2 * Number(findHeadings(sheet.rows) !== undefined) + Number(hasCounts(sheet));
  // One workbook can hold both people and rooms, so each has its own question. An answer to "sheet" still counts for rooms.
  const named = content.find(({ name }) =>
    context.options.answers?.some(({ key, value }) => key === "sheet" && value === name),
  );
  const key =
    named && (signs(named) > 1 || content.every((sheet) => signs(sheet) < 2)) ? "sheet" : "rooms-sheet";
  const worth = (sheet: Sheet): number => signs(sheet) + sheet.rows.length / (sheet.rows.length + 1);
  return { grids: chooseSheets(content, { key, worth, hasCopies: false }, context) };
}

/** Where every unit fills two cells or more, words that stand alone head the rows below. */
function titleTest({ labels, rows, added = 0 }: Table): (text: string) => boolean {
  const width = labels.length - added;
  const full = rows.filter(({ cells }) => cells.slice(0, width).filter(Boolean).length > 1).length;
  const areNumbered = rows.filter(({ cells }) => /\d/.test(cells[0] ?? "")).length >= full / 2;
  const hasCounts = labels.some((own) => roleByHeading(headingKey(own.at(-1) ?? "")) === "beds");
  return (text) =>
    width > 1 &&
    full >= rows.length / 2 &&
    /\p{L}{3}/u.test(text) &&
    (hasCounts || areNumbered || sexOf(text) !== undefined);
}

function readInventory(table: Table, file: FileContext): InventoryUnit[] {
  const { columns, rows } = openColumns(table, file);
  const roles: Roles = new Map();
  applyOverrides(columns, UNIT_ROLES, file);
  sampleColumns(columns, rows);
  try {
    findRoles(columns, rows, roles, file);
  } finally {
    publishRoles(columns, roles);
    reportColumns(columns, rows, file);
  }
  const context = { ...file, roles, poolOf: unitPoolReader(roles, file) };
  const counted = withoutTotals(settleErrorCells(columns, rows, file), context);
  const read = columnsOf(roles, "quantity", "all-beds").length > 0 ? readCountedUnits : readUnits;
  const units = read(withSpacesSplit(withRunsSpeltOut(counted, context), roles), context);
  const poolOf = settlePools(
    units.map(({ pool, row }) => [pool ?? "", row]),
    "people",
    file,
  );
  for (const unit of units) unit.pool &&= poolOf(unit.pool);
  return units;
}

function publishRoles(columns: readonly Column[], roles: Roles): void {
  for (const column of columns) {
    const role = roles.get(column);
    if (!role) continue;
    column.mapping = { ...column.mapping, role: PUBLIC_ROLES[role] };
    column.ground ??= { certainty: "ASSUMED", evidence: "A question about the file gives it this role." };
  }
}

function unitPoolReader(roles: Roles, { readings }: FileContext): (row: Row) => string {
  const columns = columnsOf(roles, "pool");
  const wordIn = (text = ""): string =>
    text.split(/[ ,()/-]+/).find((word) => word.length > 2 && sexOf(word)) ?? "";
  const worded =
    columns.length > 0
      ? undefined
      : columnsOf(roles, "kind", "unit", "part", "building").find(({ cells }) =>
          cells.some(({ text }) => wordIn(text)),
        );
  if (worded) {
    const { text } = worded.cells.find((cell) => wordIn(cell.text))!;
    const answer = readings.settle({
      key: columnKey("kept-for", worded),
      code: "BAD_MAPPING",
      place: { column: worded.index + 1 },
      evidence: `${quote(text)} may say whom a room is for.`,
      question: `Is it kept for the pool ${quote(wordIn(text))}?`,
      answers: possible({ pool: "Yes, and likewise the others", any: "No, anyone can have it" }),
    });
    // A merged cell is saved in its first row only, and rows are read in order.
    let above = "";
    const isMerged = roles.get(worded) !== "kind";
    if (answer === "pool")
      return ({ cells }) => {
        above = cells[worded.index] || (isMerged ? above : "");
        return wordIn(above);
      };
  }
  const read = poolReader(
    columns,
    columns.length > 1 || columns.some(({ key }) => roleByHeading(key) !== "pool"),
  );
  return (row) => {
    const pool = read(row);
    // With a tick under both "Men" and "Women", it takes either.
    const takesAll = columns.length > 1 && pool === columns.map(({ header }) => header).join(" / ");
    return takesAll || meansNothing(pool) || ANY_POOL.test(fold(pool)) ? "" : pool;
  };
}

function warnAboutUnits(units: readonly InventoryUnit[], problems: Problems): void {
  if (units.length > 0 && units.every(({ offline }) => offline))
    problems.notice("LOOKS_WRONG", {}, "Every room is out of use.");
  const [largest, next] = units.toSorted((a, b) => b.beds - a.beds);
  if (largest && next && largest.beds > 12 && largest.beds > 4 * next.beds) {
    const text = `${quote(largest.name)} has ${largest.beds} beds, and no other room has more than ${next.beds}.`;
    problems.notice("LOOKS_WRONG", { row: largest.row }, text);
  }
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
