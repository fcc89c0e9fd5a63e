import type { ColumnRole } from "../import-types.js";
import { meansNothing } from "../people/keys.js";
import { quote } from "../problems.js";
import { possible } from "../readings.js";
import type { FileContext } from "../source.js";
import type { Column } from "./column.js";
import type { Row } from "./find-header.js";
import { columnKey } from "./roles.js";

const FORMULA_ERROR = /^#(N\/A|NV|(REF|VALUE|NUM|NULL|DIV\/0|SPILL|CALC|BEZUG|WERT)!|NAME\?)$/;
/** A blank in place of these would drop a person, or put them with the wrong people. */
const WEIGHTY: readonly ColumnRole[] = [
  "NAME",
  "FIRST_NAME",
  "LAST_NAME",
  "NAME_LIST",
  "POOL",
  "GROUP",
  "NEEDS",
  "AVOID",
  "MUST_SHARE",
  "TAGS",
  "BEDS_TAKEN",
];

/** Names each cell that is read and holds a formula's error. Where no later step would ask about it, this one does. */
export function settleErrorCells(
  columns: readonly Column[],
  rows: readonly Row[],
  { problems, readings }: FileContext,
): readonly Row[] {
  const used = columns.filter(({ mapping }) => mapping && mapping.role !== "IGNORE");
  return rows.map((row) => {
    let { cells } = row;
    for (const column of used) {
      const text = cells[column.index];
      if (text?.[0] !== "#" || !FORMULA_ERROR.test(text)) continue;
      const { role } = column.mapping!;
      const place = { row: row.number, column: column.index + 1 };
      const evidence = `${quote(text)} is a formula's error.`;
      if (WEIGHTY.includes(role) || (role === "EXTERNAL_ID" && !meansNothing(text))) {
        readings.settle({
          key: columnKey("errors", column),
          code: "BAD_DETAIL",
          place,
          evidence: `${evidence} Correct the cell, or map it to what it should hold.`,
          question: "Or is it a blank?",
          answers: possible({ blank: "Read such cells as blanks" }),
        });
        cells = cells.with(column.index, "");
      } else if (meansNothing(text))
        problems.notice("BAD_DETAIL", place, `${evidence} It counts as a blank.`);
    }
    return cells === row.cells ? row : { ...row, cells };
  });
}
