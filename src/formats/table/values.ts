import type { ColumnValue } from "../import-types.js";
import { fold } from "../people/keys.js";
import { FileError, quote } from "../problems.js";
import type { FileContext } from "../source.js";
import { type Column, tally } from "./column.js";
import type { Row } from "./find-header.js";
import { findColumns, rememberable } from "./overrides.js";
import { columnKey } from "./roles.js";

const MOST_VALUES = 50;
const OTHERS = "*";

/** Lists each column's values, and rewrites the cells that the user mapped, now or for an earlier file. */
export function mapValues(
  columns: readonly Column[],
  rows: Row[],
  { options, readings, problems }: FileContext,
): Row[] {
  for (const column of rememberable(columns)) {
    const earlier = ["values", "cells"].flatMap((kind) =>
      pairsIn(readings.answerTo(columnKey(kind, column))),
    );
    if (earlier.length > 0) column.mapped = new Map(earlier);
  }
  const edits = new Map<number, [index: number, text: string][]>();
  for (const { column: wanted, from, to, row } of options.values ?? []) {
    for (const column of findColumns(columns, wanted)) {
      const place = { column: column.index + 1 };
      if (typeof row === "number") {
        if (!rows.some(({ number }) => number === row))
          throw new FileError(`the table has no row ${row}.`, "BAD_MAPPING", place);
        edits.set(row, [...(edits.get(row) ?? []), [column.index, to.trim()]]);
        continue;
      }
      const key = fold(from);
      column.mapped = (column.mapped ?? new Map()).set(key, to.trim());
      if (key !== OTHERS && !rows.some(({ cells }) => fold(cells[column.index] ?? "") === key))
        problems.notice(
          "LOOKS_WRONG",
          place,
          `no cell holds ${quote(from)}, so none is read as ${quote(to)}.`,
        );
    }
  }
  for (const column of columns) column.values = valuesOf(column, rows);

  const changed = columns.filter(({ mapped }) => mapped);
  if (changed.length + edits.size === 0) return rows;
  return rows
    .map((row) => {
      const cells = columns.map(({ index }) => row.cells[index] ?? "");
      for (const column of changed)
        cells[column.index] = mappedTo(column, cells[column.index]!) ?? cells[column.index]!;
      for (const [index, text] of edits.get(row.number) ?? []) cells[index] = text;
      return { ...row, cells };
    })
    .filter(({ cells }) => cells.some(Boolean));
}

function mappedTo({ mapped }: Column, text: string): string | undefined {
  return mapped?.get(fold(text)) ?? (text ? mapped?.get(OTHERS) : undefined);
}

function valuesOf(column: Column, rows: readonly Row[]): ColumnValue[] | undefined {
  const counts = tally(column, rows, MOST_VALUES);
  if (!counts) return undefined;
  const blanks = [...counts.values()].reduce((rest, count) => rest - count, rows.length);
  if (blanks > 0) counts.set("", blanks);
  return [...counts]
    .map(([text, count]) => ({ text: text.slice(0, 1000), count, to: mappedTo(column, text) ?? null }))
    .sort((a, b) => b.count - a.count);
}

/** What `chosenRoles` wrote. A user can send anything under the same key. */
function pairsIn(json: string | undefined): [string, string][] {
  try {
    const pairs = Object.entries(JSON.parse(json ?? "{}") as Record<string, unknown>);
    return pairs.filter((pair): pair is [string, string] => typeof pair[1] === "string");
  } catch {
    return [];
  }
}
