import type { ImportShape } from "../import-types.js";
import { looksLikeName, looseKey } from "../people/keys.js";
import { quote } from "../problems.js";
import { keyOf, possible } from "../readings.js";
import type { Identity, ReadContext, Source } from "../source.js";
import { type Column, withRole } from "./column.js";
import type { Row } from "./find-header.js";
import { HINTS, headingKey, words } from "./headings.js";
import { GENDER, sexOf } from "./pools.js";
import { titleOf } from "./roles.js";

const FURNITURE =
  /^(points possible|manual posting|student,? test|test,? student|(class |group )?(average|mean|median)|sub ?total|count)$/;

/** What stays the same when someone answers a form again. */
const LASTING = words(
  "age|born|birth\\w*|dob|class|grade|year|form|school|alter|klasse|geburt\\w*|classe|edad|curso|leeftijd",
);

/** Whether a cell that stands alone in its row is more like the title of those below than like a person. */
export function headsPeople(text: string): boolean {
  return (
    text.length < 40 &&
    (/^[^:]+:$|^(class|year|grade|group|team|bus|klasse|gruppe|classe) \S{1,4}$/i.test(text) ||
      (text.length > 2 && sexOf(text) !== undefined))
  );
}

/** The columns that tell namesakes apart. In a form, people may change their answers and their comments. */
export function traitsOf(columns: readonly Column[], shape: ImportShape): Source["traits"] {
  const mayChange = shape === "LONG" || withRole(columns, "TIMESTAMP").length > 0;
  return columns
    .filter((column) => {
      const { mapping, key, cells } = column;
      const role = mapping?.role ?? "IGNORE";
      if (role === "POOL" || (role === "IGNORE" && (GENDER.test(key) || LASTING.test(key)))) return true;
      const countsRows = cells.every(({ text }, i) => i === 0 || Number(text) > Number(cells[i - 1]!.text));
      return role === "IGNORE" && !mayChange && !countsRows && !HINTS.metadata.test(key);
    })
    .map((column) => ({ index: column.index, title: titleOf(column) }));
}

/** Whether the last row counts the ticks or words above it, and adds up any numbers. */
function endsInCounts(rows: readonly Row[]): boolean {
  const filled = [...(rows.at(-1)?.cells ?? []).entries()].filter(([, text]) => text !== "");
  const numbers = filled.filter(([, text]) => /^\d+$/.test(text));
  const above = (index: number): string[] => rows.slice(0, -1).flatMap(({ cells }) => cells[index] || []);
  const counts = ([index, text]: [number, string]): boolean =>
    above(index).length === Number(text) && !above(index).some((cell) => /\d/.test(cell));
  const sums = ([index, text]: [number, string]): boolean =>
    above(index).reduce((sum, cell) => sum + Number(cell), 0) === Number(text);
  return (
    filled.length <= numbers.length + 1 &&
    numbers.every((number) => counts(number) || sums(number)) &&
    numbers.some((number) => Number(number[1]) > 1 && counts(number))
  );
}

/** Totals go before the columns are judged, since a sum under ticks would hide what they are. */
export function withoutTotals(rows: readonly Row[], { problems }: ReadContext): Row[] {
  const last = endsInCounts(rows) ? rows.at(-1) : undefined;
  return rows.filter((row) => {
    const isTotal =
      row === last || /^((grand )?totals?|summe|gesamt)[\s:\d]*$/i.test(row.cells.find(Boolean) ?? "");
    if (isTotal)
      problems.notice("SKIPPED_ROW", { row: row.number }, "the row is taken for a total, and is skipped.");
    return !isTotal;
  });
}

/** A comment or a line such as "Exported on ..." under the table. */
export function isFootnote({ cells }: Row, width: number): boolean {
  const filled = cells.filter(Boolean);
  return (
    filled.length === 1 &&
    width > 1 &&
    /^[#*(]|: |\d[-/.]\d+[-/.]\d|(\S+ ){6}|^\d+ \p{Ll}|^Page \d/u.test(filled[0]!.slice(0, 200))
  );
}

/** Settles whether a row that says nothing is a person, where it is unlike the others: a gradebook's own, or a group's title. */
export function personTest(
  columns: readonly Column[],
  rows: readonly Row[],
  identity: (row: Row) => Identity,
  { readings }: ReadContext,
): (row: Row, own: Identity) => boolean {
  const keys = withRole(columns, "EMAIL", "EXTERNAL_ID");
  const lacksKeys = ({ cells }: Row): boolean => keys.every(({ index }) => !cells[index]);
  const keysAreUsual =
    keys.length > 0 &&
    rows.filter(lacksKeys).length <= Math.max(Math.min(3, rows.length / 3), rows.length / 20);
  const shapeOf = (name: string): string =>
    `${name.includes(",")} ${looksLikeName(name)} ${name.includes(" ")}`;
  const shapes = new Set(
    rows.slice(0, 300).flatMap((row) => (lacksKeys(row) ? [] : shapeOf(identity(row).name))),
  );

  let plainNames: number | undefined;
  /** The number in a name such as "Total 8 pupils", where most names have none. */
  const countIn = (name: string): number | undefined => {
    const digits = /(?:^|[ :=])(\d{1,6})(?: |$)/.exec(name)?.[1];
    if (!digits || !/\p{L}/u.test(name)) return undefined;
    plainNames ??= rows.map((row) => identity(row).name).filter((own) => /^\D+$/.test(own)).length;
    return plainNames > rows.length / 2 ? Number(digits) : undefined;
  };

  return (row, { name }) => {
    const count = keys.length === 0 || lacksKeys(row) ? countIn(name) : undefined;
    const isBare = keysAreUsual && lacksKeys(row);
    const isFurniture = name.length < 20 && FURNITURE.test(looseKey(name));
    const isTitle =
      columns.length > 1 && row.cells.filter(Boolean).length === 1 && HINTS.place.test(headingKey(name));
    if (!isBare && !isFurniture && !isTitle && count === undefined) return true;
    const isCount = count !== undefined && (count === plainNames || row === rows.at(-1));
    const answer = readings.settle({
      key: keyOf("row", name),
      code: isFurniture ? "SKIPPED_ROW" : "ASSUMPTION",
      place: { row: row.number },
      evidence: isFurniture
        ? `${quote(name)} is what a gradebook or report adds by itself.`
        : count !== undefined
          ? `${quote(name)} holds a number, unlike most names, and may be a total.`
          : isBare
            ? `${quote(name)} has no email or id, unlike most rows.`
            : `${quote(name)} stands alone in its row, and may head a group.`,
      question: "Is this a student?",
      answers: possible({ keep: "Yes, a student", skip: "No, skip the row" }),
      // "North Hall" may head a group, but "Anna Hall" is a person.
      assume: isFurniture
        ? "skip"
        : isCount || (isBare && (isTitle || !shapes.has(shapeOf(name))))
          ? undefined
          : "keep",
    });
    return answer === "keep";
  };
}
