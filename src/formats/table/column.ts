import type { Certainty, ColumnMapping, ColumnValue } from "../import-types.js";
import { fold, meansNothing } from "../people/keys.js";
import type { Mention } from "../source.js";
import type { Row, Table } from "./find-header.js";
import { headingKey, withDigits } from "./headings.js";

const SAMPLE_ROWS = 300;
/** "Option B" and "Wunsch II" are numbered too. */
const LETTERED = /(?<=^\p{L}{3,} )(?:[a-h]|i{1,3}|iv|v)$/u;

/** A column, with what a sample of its cells shows, and its role once that is settled. */
export interface Column {
  index: number;
  labels: string[];
  header: string;
  key: string;
  /** The heading without its numbering: the same for "Choice 1" and "Choice 2". */
  stem: string;
  /** Whether another column has the same stem. */
  inSeries: boolean;
  /** The sampled cells that are not blank. */
  cells: { text: string; row: Row }[];
  /** The share of sampled rows with a value, and of values that differ. */
  fill: number;
  variety: number;
  mapping?: Omit<ColumnMapping, "column" | "header">;
  /** Whether the user set the role. */
  chosen?: boolean;
  /** For a column of choices: the names in one cell are tied. */
  tied?: boolean;
  /** For a column that names nobody: the marks by which it turns a row's choice into someone to avoid. */
  vetoMarks?: ReadonlySet<string>;
  /** For a column of people: it has first names, or names such as "Lotte A.". */
  short?: boolean;
  /** For a column of people who must share: they have no rows of their own. */
  joins?: boolean;
  /** For a column of notes: whom a row's note names, each with the role that the user gave them. */
  notes?: (row: Row) => { role: string; mention: Mention }[];
  /** Whether the reader made it, as it does one of the sheets' names. */
  added: boolean;
  /** Its different cells before any mapping, if they are few. */
  values?: ColumnValue[] | undefined;
  /** What the user has its cells read as, by their folded text. */
  mapped?: Map<string, string>;
  /** How sure the role is, and why. */
  ground?: { certainty: Certainty; evidence: string };
}

export function describeColumns({ labels, added = 0 }: Table): Column[] {
  // Beside "Last", "First" is a name and not a place in a series.
  const hasLast = labels.some((own) => fold(own.at(-1) ?? "") === "last");
  const columns = labels.map((own, index): Column => {
    const header = own.at(-1) ?? "";
    const key = headingKey(header);
    const stem = hasLast && key === "first" ? key : stemOf(key);
    return {
      index,
      labels: own,
      header,
      key,
      stem,
      inSeries: false,
      cells: [],
      fill: 0,
      variety: 0,
      added: index >= labels.length - added,
    };
  });
  const counts = new Map<string, number>();
  for (const { stem } of columns) counts.set(stem, (counts.get(stem) ?? 0) + 1);
  for (const column of columns) {
    column.inSeries =
      column.stem !== "" &&
      counts.get(column.stem)! > 1 &&
      (/\d/.test(withDigits(column.key)) || LETTERED.test(column.key));
  }
  return columns;
}

function stemOf(key: string): string {
  // In "Q2 [1]" and "Q2_1", the first number is the question's. "Q1" and "Q2" are different questions.
  const question = /^.+(?=\[.*\]$)|^(g\d+)?q\d+(?= \d+$|$)/.exec(key);
  return question?.[0] ?? withDigits(key).replace(/\d+/g, "#").replace(LETTERED, "#");
}

/** Samples rows from all over the table, and each column's first values if it is nearly empty. */
export function sampleColumns(columns: readonly Column[], rows: readonly Row[]): void {
  const step = Math.ceil(rows.length / SAMPLE_ROWS);
  const sample = rows.filter((_, i) => i % step === 0);
  for (const column of columns) {
    const take = (from: readonly Row[], most: number): Column["cells"] => {
      const cells: Column["cells"] = [];
      for (const row of from) {
        const text = row.cells[column.index];
        if (text && !meansNothing(text) && cells.push({ text, row }) >= most) break;
      }
      return cells;
    };
    column.cells = take(sample, SAMPLE_ROWS);
    column.fill = column.cells.length / Math.max(1, sample.length);
    if (column.cells.length < 20 && step > 1 && columns.length < 500) column.cells = take(rows, 20);
    column.variety =
      new Set(column.cells.map(({ text }) => fold(text))).size / Math.max(1, column.cells.length);
  }
}

/** The share of a column's sampled values that pass a test; 0 if it has none. */
export function share({ cells }: Column, test: (text: string, row: Row) => boolean): number {
  return cells.filter(({ text, row }) => test(text, row)).length / Math.max(1, cells.length);
}

/** How often each cell of a column occurs in all the rows, or nothing if more than `most` differ. */
export function tally(
  { index }: Column,
  rows: readonly Row[],
  most: number,
): Map<string, number> | undefined {
  const counts = new Map<string, number>();
  for (const { cells } of rows) {
    const text = cells[index];
    if (text && counts.set(text, (counts.get(text) ?? 0) + 1).size > most) return undefined;
  }
  return counts;
}

export function withRole(columns: readonly Column[], ...roles: ColumnMapping["role"][]): Column[] {
  return columns.filter(({ mapping }) => mapping && roles.includes(mapping.role));
}

export function unassigned(columns: readonly Column[]): Column[] {
  return columns.filter(({ mapping }) => !mapping);
}
