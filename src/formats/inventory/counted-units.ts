import { MOST_BEDS } from "../../allocator/check-problem.js";
import { fold } from "../people/keys.js";
import { FileError, quote } from "../problems.js";
import { possible } from "../readings.js";
import type { Column } from "../table/column.js";
import type { Row } from "../table/find-header.js";
import { columnKey } from "../table/roles.js";
import { wholeNumber } from "../table/whole-number.js";
import { askAboutSize, sumOfBeds } from "./count-beds.js";
import { type Context, cellOf, type InventoryUnit, readUnits } from "./read-units.js";
import { bedsInKind, columnsOf } from "./roles.js";
import { sizeName } from "./unit-list.js";

const MOST_UNITS = 100_000;

/** Reads rows that each stand for many units alike, such as "Double, 40". Those are named "Double 1", and so on. */
export function readCountedUnits(rows: readonly Row[], context: Context): InventoryUnit[] {
  const { roles } = context;
  const counter = columnsOf(roles, "quantity", "all-beds")[0]!;
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), counter.index + 1);
  const counts = new Map<Row, number>();
  let total = 0;
  // Each row is read as one unit, with cells added for its name and beds, and then repeated.
  const samples = rows.flatMap((row) => {
    const size = sizeOf(row, counter, context);
    if (!size) return [];
    total += size.count;
    if (total > MOST_UNITS)
      throw new FileError(`The rows count more than ${MOST_UNITS.toLocaleString("en")} units.`, "BAD_DETAIL");
    const cells = Array.from({ length: width }, (_, at) => row.cells[at] ?? "");
    const sample = { ...row, cells: [...cells, kindIn(row, context) || sizeName(size.beds), `${size.beds}`] };
    counts.set(sample, size.count);
    return sample;
  });
  const own = new Map([...roles].filter(([, role]) => role !== "beds" && role !== "bed"));
  own
    .set({ ...counter, index: width }, "unit")
    .set({ ...counter, index: width + 1, mapping: undefined }, "beds");
  const numbers = new Map<string, number>();
  const copies = (unit: InventoryUnit, row: Row): InventoryUnit[] => {
    const key = fold(`${unit.building} ${unit.name}`);
    const [first, count] = [numbers.get(key) ?? 1, counts.get(row)!];
    numbers.set(key, first + count);
    return Array.from({ length: count }, (_, at) => ({ ...unit, name: `${unit.name} ${first + at}` }));
  };
  return readUnits(samples, { ...context, roles: own, copies });
}

function kindIn(row: Row, { roles }: Context): string {
  return columnsOf(roles, "kind")
    .map((column) => cellOf(row, column))
    .join(" ")
    .trim();
}

/** How many units a row stands for, and the beds of each. Nothing if it has a fault, a question or no units. */
function sizeOf(row: Row, counter: Column, context: Context): { count: number; beds: number } | undefined {
  const { roles, problems } = context;
  const place = { row: row.number, column: counter.index + 1 };
  const text = cellOf(row, counter);
  const given = wholeNumber(text);
  if (given === undefined) {
    problems.error(
      "BAD_DETAIL",
      place,
      `${text ? quote(text) : "a blank"} is no count. Give a whole number.`,
    );
    return undefined;
  }
  if (given === 0) {
    problems.notice("SKIPPED_ROW", { row: row.number }, "it is skipped, as it counts none.");
    return undefined;
  }
  const countsBeds = roles.get(counter) === "all-beds";
  const beds = bedsOfEach(row, countsBeds ? 1 : given, context);
  if (beds === undefined) return undefined;
  const count = countsBeds ? given / beds : given;
  if (Number.isInteger(count) && beds >= 1 && beds <= MOST_BEDS) return { count, beds };
  const fault =
    beds < 1 || beds > MOST_BEDS
      ? `each unit would have ${beds} beds, but a unit has 1 to ${MOST_BEDS}.`
      : `${given} beds do not make whole units of ${beds}.`;
  problems.error("BAD_DETAIL", { row: row.number }, fault);
  return undefined;
}

function bedsOfEach(row: Row, count: number, context: Context): number | undefined {
  const { roles, problems, readings } = context;
  const kind = kindIn(row, context);
  const named = bedsInKind(kind);
  const columns = columnsOf(roles, "beds");
  const texts = columns.map((one) => cellOf(row, one));
  const [column] = columns;
  if (!column || texts.every((text) => text === "")) return named ?? askAboutSize(kind, row, readings);
  const place = { row: row.number, column: column.index + 1 };
  const beds = sumOfBeds(texts, columns, row, readings);
  if (typeof beds === "string")
    problems.error("BAD_DETAIL", place, `${quote(beds)} is no number of beds. Give a whole number.`);
  if (typeof beds !== "number") return undefined;
  if (count === 1 || beds === named || beds % count !== 0) return beds;
  if (beds / count === named) return named;
  const answer = readings.settle({
    key: columnKey("counts", column),
    code: "BAD_MAPPING",
    place: { column: place.column },
    evidence: `row ${row.number} has ${count} units, and the count ${beds}.`,
    question: "What does the column count?",
    answers: possible({ unit: "The beds of each unit", row: "The beds of all the row's units together" }),
  });
  return answer === undefined ? undefined : answer === "row" ? beds / count : beds;
}
