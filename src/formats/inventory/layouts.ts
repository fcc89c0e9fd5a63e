import { listed, quote, StoppedToAsk } from "../problems.js";
import { possible } from "../readings.js";
import type { FileContext } from "../source.js";
import type { Table } from "../table/find-header.js";
import { headingKey } from "../table/headings.js";
import { wholeNumber } from "../table/whole-number.js";
import { bedsInKind, roleByHeading } from "./roles.js";

// Inventories that are laid out in other ways than a row a unit, a bed or a kind.

/** A grid with a column a unit, such as "Room, 101, 102" above "Beds, 2, 3", turned to have a row a unit. */
export function withRowAUnit(grid: string[][], { problems, options, readings }: FileContext): string[][] {
  const filled = grid.filter((cells) => cells.some(Boolean));
  if (filled.length > 12 || options.headerRow !== undefined) return grid;
  const start = filled.findIndex((cells) => cells.filter(Boolean).length > 1);
  const rows = filled.slice(Math.max(0, start));
  const roleOf = ([first = ""]: string[]): string | undefined => roleByHeading(headingKey(first));
  const isNamed = rows.some((cells) => roleOf(cells) === "unit" || roleOf(cells) === "flat");
  if (isNamed && rows.some((cells) => roleOf(cells) === "beds" && areCounts(cells))) {
    problems.notice(
      "ASSUMPTION",
      {},
      "The headings are in the first column, so each column is read as a row.",
    );
  } else {
    const counts = countsAcross(rows);
    if (!counts) return grid;
    const answer = readings.settle({
      key: "units-across",
      code: "BAD_MAPPING",
      evidence: `The numbers run across, beside ${quote(counts[0]!)}, and not down.`,
      question: "Is each column a room?",
      answers: possible({ columns: "Yes, a column a room", rows: "No, a row a room" }),
    });
    if (answer === undefined) throw new StoppedToAsk();
    if (answer === "rows") return grid;
  }
  for (const title of filled.slice(0, start))
    problems.notice("SKIPPED_ROW", {}, `${quote(title.find(Boolean)!)} is taken for a title.`);
  const width = Math.max(...rows.map(({ length }) => length));
  return Array.from({ length: width }, (_, index) => rows.map((cells) => cells[index] ?? ""));
}

function areCounts(cells: readonly string[]): boolean {
  const rest = cells.slice(1).filter(Boolean);
  return rest.length > 0 && rest.every((text) => wholeNumber(text) !== undefined);
}

/** A row of counts under unknown headings, where no column is one of counts. */
function countsAcross([top = [], ...body]: readonly string[][]): string[] | undefined {
  if (top.slice(1).some((text) => roleByHeading(headingKey(text)) || bedsInKind(text))) return undefined;
  const full = body.filter((cells) => cells.filter(Boolean).length > 3);
  const isWords = (cells: string[]): boolean => !cells.slice(1).some((text) => /\d/.test(text));
  return body.length === 1 || full.some(isWords)
    ? full.find((cells) => /^\D+$/.test(cells[0]!) && areCounts(cells))
    : undefined;
}

const UNIT_LINE =
  /^(?:[-•*] )?([^,;\t|"]+?)(?: ?:| [-–—=] ) ?(\d{1,3})(?: \p{L}+)?(?:[ ,]+\(?([^;\t|]*?)\)?)?$/u;

/** Lines such as "Attic: 4 beds (closed)", as cells for the name, the number and the note. */
export function readUnitLines(text: string, { problems }: FileContext): string[][] | undefined {
  const lines = text.split("\n").map((line) => line.trim());
  const cellsOf = (line: string): string[] | undefined =>
    line.length > 300
      ? undefined
      : UNIT_LINE.exec(line)
          ?.slice(1)
          .map((cell = "") => cell);
  const sample = lines.filter(Boolean).slice(0, 200);
  if (sample.filter(cellsOf).length <= sample.length / 2) return undefined;
  const start = lines.findIndex(cellsOf);
  return lines.map((line, at) => {
    if (at >= start) return cellsOf(line) ?? [line];
    if (line) problems.notice("SKIPPED_ROW", { row: at + 1 }, `${quote(line)} is taken for a title.`);
    return [];
  });
}

/** Turns "Floor, Singles, Doubles" above counts into a row for each floor and size. */
export function withRowASize(table: Table, { readings }: FileContext): Table {
  const { labels, rows } = table;
  const headings = labels.map((own) => own.at(-1) ?? "");
  const roles = headings.map((heading) => roleByHeading(headingKey(heading)));
  const sizes = [...headings.keys()].filter(
    (index) =>
      bedsInKind(headings[index]!) !== undefined &&
      rows.every(({ cells }) => /^(\d*|-)$/.test(cells[index] ?? "")),
  );
  if (sizes.length < 2 || roles.includes("unit") || roles.includes("flat")) return table;
  const answer = readings.settle({
    key: "sizes",
    code: "ASSUMPTION",
    evidence: `${listed(sizes.map((index) => quote(headings[index]!)))} stand above numbers.`,
    question: "What do those count?",
    answers: possible({ rooms: "Rooms of that size", other: "Something else, such as beds" }),
    assume: "rooms",
  });
  if (answer !== "rooms") return table;
  // The row's own sums would count for each of its sizes.
  const kept = [...headings.keys()].filter(
    (index) => !sizes.includes(index) && roles[index] !== "beds" && !/total/i.test(headings[index]!),
  );
  return {
    headerRow: table.headerRow,
    labels: [...kept.map((index) => labels[index]!), ["Type"], ["Quantity"]],
    rows: rows.flatMap(({ number, cells }) =>
      sizes
        .filter((index) => Number(cells[index]) > 0)
        .map((index) => ({
          number,
          cells: [...kept.map((at) => cells[at] ?? ""), headings[index]!.replace(/s$/, ""), cells[index]!],
        })),
    ),
  };
}
