import { tidy } from "../people/keys.js";
import { type Column, share } from "../table/column.js";
import type { Row } from "../table/find-header.js";
import { columnsOf, type Roles } from "./roles.js";

/** A letter may touch the unit's number, but a digit needs a mark before it. */
const SPACE = /^(.*\d)(?:[ ,./_:–-]*(?:bed )?(\p{L})|(?:[ ,./_:–-]*bed | ?[./_:–-] ?)(\d{1,2}))$/iu;
const LONGEST = 200;

/** "101-A" is the bed A of 101. Anything else names a unit alone. */
export function splitSpace(cell: string): { unit: string; bed: string } {
  const text = tidy(cell);
  const [, unit = text, letter, digits] = (text.length <= LONGEST && SPACE.exec(text)) || [];
  return { unit, bed: letter ?? digits ?? "" };
}

export function holdsSpaces(column: Column): boolean {
  return share(column, (text) => splitSpace(text).bed !== "") > 0;
}

/** Makes two columns of one that names bed spaces: its own for the units, and a new one for the beds. */
export function withSpacesSplit(rows: readonly Row[], roles: Roles): readonly Row[] {
  const [column] = columnsOf(roles, "spaces");
  if (!column) return rows;
  const index = rows.reduce((most, { cells }) => Math.max(most, cells.length), column.index + 1);
  roles.set(column, "unit").set({ ...column, index, key: "bed" }, "bed");
  return rows.map((row) => {
    const { unit, bed } = splitSpace(row.cells[column.index] ?? "");
    const cells = Array.from({ length: index }, (_, at) => row.cells[at] ?? "");
    return { ...row, cells: [...cells.with(column.index, unit), bed] };
  });
}
