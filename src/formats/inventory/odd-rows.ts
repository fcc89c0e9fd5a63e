import { fold } from "../people/keys.js";
import { counted, quote } from "../problems.js";
import { keyOf, possible } from "../readings.js";
import type { Row } from "../table/find-header.js";
import { columnKey } from "../table/roles.js";
import { wholeNumber } from "../table/whole-number.js";
import { type Context, cellOf } from "./read-units.js";
import { columnsOf } from "./roles.js";

// Rows that are not one unit each: sums of other rows, and runs of rooms.

const TOTAL = /^(grand |sub ?)?(total|sum|summe|gesamt|totaal)( beds)?:?$/;
const RANGE = /^(\D*?)(\d{1,6}) ?(?:-|–|—|~|\.{2,3}|to|bis|à|a|al|t\/m) ?(?:\1)?(\d{1,6})$/iu;
const LIST = /^\p{L}{0,2}\d+(?: ?(?:, ?|&| and |\+) ?\p{L}{0,2}\d+)+$/u;
const TIMES = /^(?:(\d{1,3}) ?[x×] (\p{L}.*)|(.*\p{L}) \(?[x×] ?(\d{1,3})\)?)$/u;
const LONGEST_RUN = 500;
/** A sum as small as this may well be a room. */
const USUAL_BEDS = 6;

const shapeOf = (name: string): string => name.replace(/\p{L}+/gu, "a").replace(/\d+/g, "0");

/** The rows without those that say they are a total, or that are the sum of others and have no name like theirs. */
export function withoutTotals(all: readonly Row[], { roles, problems, readings }: Context): readonly Row[] {
  const places = columnsOf(roles, "building", "part", "unit", "spaces", "kind");
  const skip = (row: Row): void =>
    problems.notice("SKIPPED_ROW", { row: row.number }, "it is skipped, as a total.");
  const [counter] = [...columnsOf(roles, "quantity", "all-beds"), ...columnsOf(roles, "beds")];
  const [name] = [...columnsOf(roles, "unit", "spaces"), ...columnsOf(roles, "kind")];
  const countOf = (row: Row): number => (counter && wholeNumber(cellOf(row, counter))) || 0;
  const nameOf = (row: Row): string => (name ? cellOf(row, name) : "");
  const shapes = new Map<string, number>();
  for (const shape of all.map((row) => shapeOf(nameOf(row)))) shapes.set(shape, (shapes.get(shape) ?? 0) + 1);
  const whole = all.reduce((sum, row) => sum + countOf(row), 0);
  const hasLabels = columnsOf(roles, "bed").length > 0;

  const kept: Row[] = [];
  // The rows since the last total, and all rows so far.
  let [part, partRows, sum] = [0, 0, 0];
  for (const [at, row] of all.entries()) {
    const [count, own] = [countOf(row), nameOf(row)];
    const isLast = at === all.length - 1;
    const terms =
      at === 0 && 2 * count === whole
        ? all.length - 1
        : count === part
          ? partRows
          : count === sum
            ? kept.length
            : 0;
    const isAlike = shapes.get(shapeOf(own))! > 1 && shapes.get(shapeOf(own))! > all.length / 2;
    let isTotal = [row.cells[0] ?? "", ...places.map((column) => cellOf(row, column))].some((text) =>
      TOTAL.test(fold(text)),
    );
    if (!isTotal && count > 0 && terms > 1 && !hasLabels && !(isAlike && (/\d/.test(own) || !isLast))) {
      // A total has a label and numbers. A unit may also have a building, a kind or a pool.
      const isDescribed = row.cells.filter((text) => /\p{L}/u.test(text)).length > 2;
      const isUnit = own !== "" && count <= USUAL_BEDS && (isAlike || !isLast || isDescribed);
      const answer = readings.settle({
        key: keyOf("total", own || `row ${row.number}`),
        code: isUnit || !own ? "ASSUMPTION" : "BAD_DETAIL",
        place: { row: row.number },
        evidence: `${own ? quote(own) : "it"} has ${count}, which is the sum of ${counted(terms, "other row")}.`,
        question: "Is it a total?",
        answers: possible({ skip: "Yes, skip it", keep: "No, it is like the others" }),
        assume: isUnit ? "keep" : own ? undefined : "skip",
      });
      isTotal = answer !== "keep";
    } else if (isTotal) skip(row);
    if (isTotal) [part, partRows] = [0, 0];
    else {
      kept.push(row);
      [part, partRows, sum] = [part + count, partRows + 1, sum + count];
    }
  }
  return kept;
}

/** The rooms that "101-104", "5, 7 & 9" or "Twin x 3" would stand for. */
function runOf(text: string): string[] | undefined {
  const [, before, kind = "", name = kind, times = before] = TIMES.exec(text) ?? [];
  if (Number(times) > 1) return Array.from({ length: Number(times) }, (_, at) => `${name} ${at + 1}`);
  if (/^(\d\d)\d(\/\1\d)+$/.test(text)) return text.split("/");
  if (LIST.test(text) && !/^\d+,\d{1,2}$/.test(text)) return text.match(/\p{L}{0,2}\d+/gu)!;
  const [, prefix, first = "", last = ""] = RANGE.exec(text) ?? [];
  const length = Number(last) - Number(first) + 1;
  // "2-01" and "1-101" are a floor and a room.
  const isRun =
    length > 1 &&
    length <= LONGEST_RUN &&
    (last.length === first.length || (last.length === first.length + 1 && !/^0/.test(last)));
  return isRun
    ? Array.from({ length }, (_, at) => prefix + String(Number(first) + at).padStart(first.length, "0"))
    : undefined;
}

/** Repeats a row for each room of a run, if the user says that it is one. */
export function withRunsSpeltOut(rows: readonly Row[], { roles, readings }: Context): readonly Row[] {
  const [column] = columnsOf(roles, "unit");
  if (!column) return rows;
  const runs = new Map<Row, string[]>();
  const seen = new Set<string>();
  const places = columnsOf(roles, "building", "part");
  let place = "";
  for (const row of rows) {
    const text = cellOf(row, column);
    const run = text.length < 200 ? runOf(text) : undefined;
    // Where one such name is no run, or two runs overlap, they are all names, as "1-2", "1-3" and "2-1" are.
    if (!run && RANGE.test(text)) return rows;
    place = places.map((one) => cellOf(row, one)).join("") || place;
    for (const name of run ?? []) if (seen.size === seen.add(`${place}\n${name}`).size) return rows;
    if (run) runs.set(row, run);
  }
  const [first] = runs;
  if (!first) return rows;
  const [row, run] = first;
  const [beds, more] = columnsOf(roles, "beds");
  const shareOf = (one: Row): number => (wholeNumber(cellOf(one, beds!)) ?? 0.5) / runs.get(one)!.length;
  const divides = beds && !more && [...runs.keys()].every((one) => Number.isInteger(shareOf(one)));
  const answer = readings.settle({
    key: columnKey("runs", column),
    code: "BAD_DETAIL",
    place: { row: row.number, column: column.index + 1 },
    evidence: `${quote(cellOf(row, column))} may stand for ${run.length} rooms.`,
    question: "Is such a row several rooms?",
    answers: possible({
      each: "Yes, and each has the row's beds",
      ...(divides && { shared: "Yes, and the row's beds are those of them all" }),
      one: "No, it is the name of one",
    }),
  });
  if (answer !== "each" && answer !== "shared") return rows;
  return rows.flatMap(
    (one) =>
      runs.get(one)?.map((name) => {
        const cells = one.cells.with(column.index, name);
        return { ...one, cells: answer === "shared" ? cells.with(beds!.index, String(shareOf(one))) : cells };
      }) ?? one,
  );
}
