import { MOST_BEDS } from "../../allocator/check-problem.js";
import { fold, meansNothing, tidy } from "../people/keys.js";
import { type Problems, quote, StoppedToAsk } from "../problems.js";
import { keyOf, possible, type Readings } from "../readings.js";
import { type Column, share } from "../table/column.js";
import type { Row } from "../table/find-header.js";
import { columnKey } from "../table/roles.js";
import { bedsTakenIn, sumOfBeds } from "./count-beds.js";
import { mayBeOff } from "./other-columns.js";
import { bedsInCell, columnsOf, type Role, type Roles, roleByHeading } from "./roles.js";
import { NO, tagsInCell, YES } from "./tags.js";

export interface InventoryUnit {
  name: string;
  building: string | null;
  beds: number;
  /** One for each bed, or none. */
  bedLabels: string[];
  kind: string | null;
  pool: string | null;
  tags: string[];
  /** The file marks all of it as out of use. */
  offline: boolean;
  /** Its first row. */
  row: number;
}

export interface Context {
  roles: Roles;
  problems: Problems;
  readings: Readings;
  poolOf: (row: Row) => string;
  /** Makes of a row's unit all those that the row counts. No two rows then speak of one unit, even under one name. */
  copies?: (unit: InventoryUnit, row: Row) => InventoryUnit[];
}

/** A row, with the place that it speaks of. */
interface Line {
  row: Row;
  building: string;
  part: string;
  name: string;
  label: string;
}

const NO_NAME = /^([-–—?]+|n\/a|nan|null|#.*[!?]|#n\/a)$/i;
const IN_USE = /^(available|active|open|online|vacant|free|empty|ready|ok|in service|frei)$/;
const OUT_OF_USE =
  /^(offline|closed|blocked|unavailable|inactive|occupied|reserved|(under )?maintenance|out of (use|service|order)|gesperrt)$/;

export const cellOf = (row: Row, column: Column): string => tidy(row.cells[column.index] ?? "");

/** Makes units of rows that are each a unit, or each a bed. */
export function readUnits(rows: readonly Row[], context: Context): InventoryUnit[] {
  const lines = readLines(rows, context);
  const named = groupLines(lines, ({ part, name }) => `${part}\n${name}`);
  const whole = context.copies ? lines.map((line) => [line]) : named;
  const needsParts = named.length > groupLines(lines, ({ name }) => name).length;
  settleLoneBeds(whole, context);
  return whole.flatMap((own) => {
    const { part, name, row } = own[0]!;
    const unit = readUnit(needsParts ? `${part} ${name}`.trim() : name, own, context);
    return unit ? (context.copies?.(unit, row) ?? unit) : [];
  });
}

function readLines(rows: readonly Row[], { roles, problems }: Context): Line[] {
  const places = columnsOf(roles, "building", "part", "unit");
  const [buildings, parts, labels] = (["building", "part", "bed"] as const).map((role) =>
    columnsOf(roles, role),
  );
  const unit = columnsOf(roles, "unit")[0]!;
  // Data frames add ".0" to every number of a column, whereas "1.0" beside "1.1" is a name.
  const addedZero = rows.every((row) => !/^\d+(\.0*[1-9]\d*)?$/.test(cellOf(row, unit)))
    ? /(?<=^\d+)\.0$/
    : /^$/;
  const above = new Map<Column, string>();
  const noticed = new Set<Column>();
  const lines: Line[] = [];
  for (const row of rows) {
    const label = labels!
      .map((column) => cellOf(row, column))
      .join(" ")
      .trim();
    const name = cellOf(row, unit);
    if (name === "" ? label === "" || !above.has(unit) : NO_NAME.test(name)) {
      problems.error(
        "MISSING_IDENTITY",
        { row: row.number, column: unit.index + 1 },
        "the unit has no name. Give it one, or delete the row.",
      );
      continue;
    }
    // A merged cell is saved in its first row only. It ends where one to its left does.
    let isNewPlace = false;
    for (const column of places) {
      const text = cellOf(row, column);
      if (text !== "" || isNewPlace) {
        isNewPlace ||= text !== above.get(column);
        above.set(column, text);
      } else if (above.get(column) && noticed.size < noticed.add(column).size) {
        problems.notice(
          "ASSUMPTION",
          { row: row.number, column: column.index + 1 },
          "blank cells are read as the one above, as merged cells are.",
        );
      }
    }
    const text = (column: Column): string => above.get(column) ?? "";
    lines.push({
      row,
      building: buildings!.map(text).join(" ").trim(),
      part: parts!
        .map((column) => (/^\w{1,3}$/.test(text(column)) ? `${column.header} ${text(column)}` : text(column)))
        .join(" ")
        .trim(),
      name: text(unit).replace(addedZero, ""),
      label,
    });
  }
  return lines;
}

function groupLines(lines: readonly Line[], nameOf: (line: Line) => string): Line[][] {
  const groups = new Map<string, Line[]>();
  for (const line of lines) {
    const key = `${fold(line.building).replace(/\.$/, "")}\n${nameOf(line).split("\n").map(fold).join("\n")}`;
    if (!groups.get(key)?.push(line)) groups.set(key, [line]);
  }
  return [...groups.values()];
}

/** "Bed" over 2, 3 and 2, with no unit repeated, more likely counts beds than names them. */
function settleLoneBeds(units: readonly Line[][], { roles, readings }: Context): void {
  const column = columnsOf(roles, "bed").at(-1);
  if (
    !column ||
    column.chosen ||
    columnsOf(roles, "beds").length > 0 ||
    units.some(({ length }) => length > 1)
  )
    return;
  const counts = units.map(([line]) => bedsInCell(cellOf(line!.row, column)) ?? Infinity);
  if (counts.some((count) => count > MOST_BEDS) || counts.every((count) => count === 1)) return;
  const answer = readings.settle({
    key: columnKey("inventory", column),
    code: "BAD_MAPPING",
    place: { column: column.index + 1 },
    evidence: "it holds numbers, and no unit has a second row.",
    question: "What is it?",
    answers: possible({ beds: "The number of beds", bed: "The label of the unit's one bed" }),
  });
  if (!answer) throw new StoppedToAsk();
  roles.set(column, answer as Role);
  if (answer === "beds") for (const [line] of units) line!.label = "";
}

function readUnit(name: string, lines: readonly Line[], context: Context): InventoryUnit | undefined {
  const { roles, problems } = context;
  const { building, row } = lines[0]!;
  const title = quote(`${building} ${name}`.trim());
  const beds = readBeds(title, lines, context);
  if (!beds) return undefined;
  if (beds.length === 0) {
    problems.notice("SKIPPED_ROW", { row: row.number }, `${title} has no bed to fill, and is skipped.`);
    return undefined;
  }
  const takers = columnsOf(roles, "beds-taken");
  const usable = lines.flatMap((line) => {
    const taken = takers.reduce((sum, { index }) => sum + bedsTakenIn(line.row.cells[index] ?? ""), 0);
    return isInUse(line.row, context) ? beds.filter((bed) => bed.line === line).slice(taken) : [];
  });
  const kept = usable.length > 0 ? usable : beds;
  if (usable.length < beds.length) {
    const what =
      usable.length === 0
        ? `${title} is`
        : `${beds.length - usable.length} of the ${beds.length} beds of ${title} are`;
    problems.notice(
      "SKIPPED_ROW",
      { row: row.number },
      `${what} marked as ${takers.length > 0 ? "taken or " : ""}out of use, and will not be filled.`,
    );
  }
  if (kept.length > MOST_BEDS) {
    problems.error(
      "BAD_DETAIL",
      { row: row.number },
      `${title} has ${kept.length} beds, but a unit has 1 to ${MOST_BEDS}.`,
    );
    return undefined;
  }
  const kindOf = (own: Row): string =>
    columnsOf(roles, "kind")
      .map((column) => cellOf(own, column))
      .filter((text) => !meansNothing(text))
      .join(" ");
  const agreed = (role: "kind" | "pool"): string | null => {
    const values = lines.map((line) => (role === "kind" ? kindOf : context.poolOf)(line.row));
    const first = values.find(Boolean) ?? null;
    const other = values.findIndex((value) => value !== "" && fold(value) !== fold(first!));
    if (other >= 0) {
      problems.error(
        "BAD_DETAIL",
        { row: lines[other]!.row.number },
        `${title} has the ${role} ${quote(values[other]!)} here, but ${quote(first!)} above. A unit has one.`,
      );
    }
    return first;
  };
  const pool = agreed("pool");
  const tagsOf = ({ row }: Line): string[] =>
    columnsOf(roles, "tags").flatMap((column) => tagsInCell(row.cells[column.index] ?? "", column.header));
  const tags = [...new Set(kept.flatMap(({ line }) => tagsOf(line)))].sort();
  if (kept.some(({ line }) => new Set(tagsOf(line)).size < tags.length)) {
    problems.notice(
      "ASSUMPTION",
      { row: row.number },
      `only some rows of ${title} have its tags, which count for all of its beds.`,
    );
  }
  return {
    name,
    building: building || null,
    beds: kept.length,
    bedLabels: kept.every(({ label }) => label !== "") ? kept.map(({ label }) => label) : [],
    kind: agreed("kind"),
    pool,
    tags,
    offline: usable.length === 0,
    row: row.number,
  };
}

function readBeds(
  title: string,
  lines: readonly Line[],
  { roles, problems, readings }: Context,
): { line: Line; label: string }[] | undefined {
  const columns = columnsOf(roles, "beds");
  const [column] = columns;
  const sums = lines.map(({ row }) => {
    if (!column) return Number(/^each:(\d+)$/.exec(readings.answerTo("beds") ?? "")?.[1] ?? 1);
    // Beside merged cells, the count may stand in the unit's first row only.
    const counting = columns.some((one) => cellOf(row, one)) ? row : lines[0]!.row;
    const sum = sumOfBeds(
      columns.map((one) => cellOf(counting, one)),
      columns,
      row,
      readings,
    );
    if (sum === undefined || (typeof sum === "number" && sum <= MOST_BEDS)) return sum;
    const given = sum === "" ? "no number of beds" : `${quote(String(sum))} for its beds`;
    problems.error(
      "BAD_DETAIL",
      { row: row.number, column: column.index + 1 },
      `${title} has ${given}, but a unit has 1 to ${MOST_BEDS}.`,
    );
    return undefined;
  });
  const counts = sums.filter((sum) => sum !== undefined);
  if (counts.length < sums.length) return undefined;

  const rowOf = new Map<string, number>();
  const isRowABed = !column && columnsOf(roles, "bed").length === 0;
  for (const { label, row } of isRowABed ? [] : lines) {
    const earlier = rowOf.get(fold(label));
    if (earlier !== undefined) {
      const what = label === "" ? title : `the bed ${quote(label)} of ${title}`;
      problems.error(
        "CONFLICTING_IDENTITY",
        { row: row.number },
        `${what} is already in row ${earlier}. Leave one out, or say which column holds the building or the bed.`,
      );
      return undefined;
    }
    rowOf.set(fold(label), row.number);
  }
  // With a row a bed, a count is the whole unit's. With a row a bedroom of a flat, it is the bedroom's.
  const hasBedrooms = columnsOf(roles, "bed").every(({ key }) => roleByHeading(key) !== "bed");
  const isPerRow =
    !column ||
    counts.every((count) => count <= 1) ||
    lines[0]!.label === "" ||
    readings.settle({
      key: columnKey("counts", column),
      code: "BAD_MAPPING",
      place: { column: column.index + 1 },
      assume: !hasBedrooms && counts.every((count) => count === lines.length) ? "unit" : undefined,
      evidence: `${title} has ${lines.length === 1 ? "1 row" : `${lines.length} rows`}, and the count ${counts.find((count) => count > 1)}.`,
      question: "What does the column count?",
      answers: possible({
        unit: "The unit's beds, and each row is one of them",
        row: "The beds of its own row",
      }),
    }) === "row";
  return lines.flatMap((line, at) => {
    const count = isPerRow ? counts[at]! : 1;
    return Array.from({ length: count }, (_, bed) => ({
      line,
      label: count > 1 && line.label ? `${line.label}-${bed + 1}` : line.label,
    }));
  });
}

function isInUse(row: Row, { roles, readings }: Context): boolean {
  const marks = columnsOf(roles, "in-use", "out-of-use");
  // A name or a kind, such as "12 (staff)", can say as much.
  const remarks = columnsOf(roles, "unit", "kind").filter(
    (column) => marks.length === 0 && mayBeOff(cellOf(row, column)) && share(column, mayBeOff) <= 0.5,
  );
  return [...marks, ...remarks].every((column) => {
    const text = fold(cellOf(row, column)).replace(/(?<=\p{L})\.$/u, "");
    const yesIsOut = roles.get(column) === "out-of-use";
    // In a column of ticks for "Available", a blank is a no.
    if (text === "")
      return (
        yesIsOut || column.cells.length === 0 || !column.cells.every((cell) => YES.test(fold(cell.text)))
      );
    if (YES.test(text) || NO.test(text)) return YES.test(text) !== yesIsOut;
    if (IN_USE.test(text) || OUT_OF_USE.test(text)) return IN_USE.test(text);
    const answer = readings.settle({
      key: keyOf("unit-status", text),
      code: "BAD_DETAIL",
      place: { row: row.number, column: column.index + 1 },
      evidence: `it says ${quote(cellOf(row, column))}.`,
      question: "Can such beds be filled?",
      answers: possible({ fill: "Yes, fill them", skip: "No, they are out of use" }),
    });
    return answer !== "skip";
  });
}
