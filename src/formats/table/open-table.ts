import type { Sheet } from "../bytes/read-workbook.js";
import { fold } from "../people/keys.js";
import { FileError, listed } from "../problems.js";
import type { FileContext } from "../source.js";
import { type Column, describeColumns } from "./column.js";
import { findHeader, type Row, type Table } from "./find-header.js";
import { chosenRoles } from "./overrides.js";
import { mapValues } from "./values.js";

// The steps that files of people and of units share, and the tools that the user has for both.

export type Grid = Pick<Sheet, "name" | "rows">;

const SHEET_HEADING = "Sheet";
const UNUSED = { certainty: "ASSUMED", evidence: "Nothing shows a use for it." } as const;

/** One table of all the sheets, without the rows that the user left out. `headingsOf` may know a sheet's row of headings. */
export function openTable(
  sheets: readonly Grid[],
  context: FileContext,
  headingsOf?: (rows: Grid["rows"]) => number | undefined,
): Table {
  const { options, problems, layout } = context;
  const skipped = new Set(options.skipRows);
  const starts: { name: string; offset: number }[] = [];
  problems.sheets = starts;
  let offset = 0;
  const tables = sheets.map(({ name, rows }) => {
    starts.push({ name, offset });
    const kept = skipped.size > 0 ? rows.map((cells, i) => (skipped.has(offset + i + 1) ? [] : cells)) : rows;
    const table = findHeader(kept, options.headerRow ?? headingsOf?.(kept), context, offset);
    offset += rows.length;
    return table;
  });
  const missing = [...skipped].find((row) => row < 1 || row > offset);
  if (missing !== undefined) throw new FileError(`There is no row ${missing} to leave out.`, "BAD_MAPPING");
  if (skipped.size > 0) {
    const rows = `${skipped.size > 1 ? "Rows" : "Row"} ${listed([...skipped].map(String), 50)}`;
    problems.notice("SKIPPED_ROW", {}, `${rows} ${skipped.size > 1 ? "are" : "is"} left out, as was said.`);
  }
  layout.headerRow = tables[0]!.headerRow;
  return tables.length > 1 ? joinTables(tables, sheets) : tables[0]!;
}

/** Lines columns up by their headings, or where they have none by their place. */
function joinTables(tables: readonly Table[], sheets: readonly Grid[]): Table {
  const places = new Map<string, number>();
  const labels: string[][] = [];
  const targets = tables.map((table) => {
    const seen = new Map<string, number>();
    return table.labels.map((own, index) => {
      if (own.length === 0 && index < tables[0]!.labels.length && table !== tables[0]) return index;
      const heading = fold(own.join("\n"));
      const key = `${heading}\n${seen.set(heading, (seen.get(heading) ?? 0) + 1).get(heading)}`;
      if (!places.has(key)) places.set(key, labels.push(own) - 1);
      return places.get(key)!;
    });
  });
  const rows = tables.flatMap((table, at) =>
    table.rows.map(({ number, cells }) => {
      const joined = Array<string>(labels.length + 1).fill("");
      for (const [index, target] of targets[at]!.entries()) joined[target] ||= cells[index] ?? "";
      joined[labels.length] = sheets[at]!.name;
      return { number, cells: joined };
    }),
  );
  return { headerRow: tables[0]!.headerRow, labels: [...labels, [SHEET_HEADING]], rows, added: 1 };
}

/** The table with one more column, which the reader made. */
export function withColumn(table: Table, heading: string, cellOf: (row: Row) => string): Table {
  const width = table.labels.length;
  const rows = table.rows.map((row) => ({
    ...row,
    cells: [...Array.from({ length: width }, (_, i) => row.cells[i] ?? ""), cellOf(row)],
  }));
  return { ...table, labels: [...table.labels, [heading]], rows, added: (table.added ?? 0) + 1 };
}

/** A table's columns, and its rows with the values that the user mapped. */
export function openColumns(table: Table, context: FileContext): { columns: Column[]; rows: Row[] } {
  const columns = describeColumns(table);
  context.problems.headers = columns.map(({ header }) => header);
  return { columns, rows: mapValues(columns, table.rows, context) };
}

/** Says in the plan how each column was read, and what of that a later file should know. */
export function reportColumns(
  columns: readonly Column[],
  rows: readonly Row[],
  { layout }: FileContext,
): void {
  layout.mapping = columns.map(({ index, header, mapping }) => ({
    column: index + 1,
    header,
    role: "IGNORE",
    ...mapping,
  }));
  layout.samples = columns.map((column) => firstCells(column, rows).map((text) => text.slice(0, 200)));
  layout.grounds = columns.map(({ ground }) => ground ?? UNUSED);
  layout.values = columns.map(({ values }) => values ?? null);
  layout.learnt = chosenRoles(columns);
}

/** The sample leaves out cells such as "No", which a person who checks the columns should see. */
function firstCells({ index, cells }: Column, rows: readonly Row[]): string[] {
  const top = rows.slice(0, 20).flatMap((row) => row.cells[index] || []);
  return (top.length > 0 ? top : cells.map(({ text }) => text)).slice(0, 3);
}
