import { fold, isEmail, looksLikeName, tidy } from "../people/keys.js";
import { FileError, listed, quote, StoppedToAsk } from "../problems.js";
import { keyOf } from "../readings.js";
import type { ReadContext } from "../source.js";
import { type Block, findBlocks } from "./blocks.js";
import { countsWhatFollows, settleFirstRow } from "./first-row.js";
import { asksWhomToAvoid, HINTS, headingKey, isCommonHeading, withDigits } from "./headings.js";
import { isDate, isSerialDate } from "./timestamps.js";

export interface Row {
  /** As the spreadsheet shows it. */
  number: number;
  cells: readonly string[];
}

export interface Table {
  headerRow: number | null;
  /** For each column, its headings from top to bottom. */
  labels: string[][];
  rows: Row[];
  /** How many of the last columns the reader made. */
  added?: number;
  /** The row right above the table, which may name it or its parts. */
  above?: Row | undefined;
}

const TOP_ROWS = 30;
const MAX_COLUMNS = 16_384;
/** As under the headings of a printed report. */
const RULED_LINE = /^:?[-=_+]{3,}:?$/;

const filled = (row: Row): string[] => row.cells.filter((cell) => cell !== "");
const isNumber = (cell: string): boolean => /^-?\d+([.,]\d+)?$/.test(cell);
const hasTime = (row: Row): boolean => row.cells.some((cell) => isDate(cell) || isSerialDate(cell));

type Context = Pick<ReadContext, "problems" | "readings">;

/** Tells titles, headings and data apart. With a context, it also picks among a report's tables and names what it skips. */
export function findHeader(
  grid: readonly string[][],
  headerRow: number | undefined,
  context?: Context,
  offset = 0,
): Table {
  let all: Row[] = [];
  for (const [i, cells] of grid.entries())
    if (cells.some((cell) => cell !== "" && !RULED_LINE.test(cell)))
      all.push({ number: offset + i + 1, cells });
  if (all.length === 0) throw new FileError("The file is empty.");

  let { start, isHeader } =
    headerRow === undefined
      ? findStart(all)
      : {
          start: headerRow && all.findIndex(({ number }) => number === offset + headerRow),
          isHeader: headerRow > 0,
        };
  if (start < 0)
    throw new FileError(`Row ${headerRow} is empty, so it cannot hold the headings.`, "BAD_MAPPING");
  if (headerRow === undefined && isHeader)
    isHeader = settleFirstRow(all.slice(start, start + 200), context?.readings);
  if (headerRow === undefined && !isHeader) while (countsWhatFollows(all.slice(start, start + 6))) start++;
  if (context && isHeader) {
    const blocks = findBlocks(all, start);
    const block = headerRow === undefined ? chooseBlock(blocks, all, context) : blocks[0]!;
    let { end } = block;
    // The title of the next table is no part of this one.
    while (end < all.length && end > block.start + 2 && filled(all[end - 1]!).length === 1) end--;
    noteSkipped(all.slice(end), "of another table", context);
    [start, all] = [block.start, all.slice(0, end)];
  }
  const above = isHeader ? groupHeadings(all[start - 1], all[start]!) : [];
  if (context) noteSkipped(all.slice(0, above.length > 0 ? start - 1 : start), "above the table", context);
  const title = all[start - 1];
  const headers = isHeader ? [all[start++]!] : [];
  while (isHeader && headers.length < 3 && continuesHeader(all, start)) headers.push(all[start++]!);

  // Exports that were joined repeat their headings.
  const repeats: Row[] = [];
  const rows = all.slice(start).filter((row) => {
    const isRepeat = headers.some((header) => header.cells.every((cell, i) => cell === (row.cells[i] ?? "")));
    if (isRepeat) repeats.push(row);
    return !isRepeat;
  });
  if (context && repeats.length > 0) {
    const numbers = listed(
      repeats.map(({ number }) => String(number)),
      50,
    );
    context.problems.notice(
      "SKIPPED_ROW",
      {},
      `The headings are repeated, and skipped, in ${repeats.length > 1 ? "rows" : "row"} ${numbers}.`,
    );
  }
  const width = [...headers, ...rows].reduce(
    (most, { cells }) => Math.max(most, cells.findLastIndex(Boolean) + 1),
    0,
  );
  if (width > MAX_COLUMNS) {
    throw new FileError(
      `The table has more than the limit of ${MAX_COLUMNS.toLocaleString("en")} columns.`,
      "LIMIT_EXCEEDED",
    );
  }
  const lines = [above, ...headers.map(({ cells }, at) => fillMerged(cells, headers[at + 1]?.cells))];
  const labels = Array.from({ length: width }, (_, i) =>
    lines.map((cells) => tidy(cells[i] ?? "")).filter((label) => label !== "" && !isImportId(label)),
  );
  return { headerRow: headers[0]?.number ?? null, labels, rows, above: title };
}

function noteSkipped(rows: readonly Row[], where: string, { problems }: Context): void {
  if (rows.length === 0) return;
  const [first, last] = [rows[0]!, rows.at(-1)!];
  const what = `${quote(filled(first)[0]!)}${rows.length > 1 ? ` and all down to row ${last.number} are` : " is"}`;
  problems.notice("SKIPPED_ROW", { row: first.number }, `${what} skipped, as text ${where}.`);
}

function chooseBlock(blocks: readonly Block[], all: readonly Row[], { readings }: Context): Block {
  const most = Math.max(...blocks.map(({ worth }) => worth));
  const likely = blocks.filter(({ worth }) => worth >= most / 3);
  if (likely.length === 1) return likely[0]!;
  const headingsOf = ({ start }: Block): string => filled(all[start]!).slice(0, 4).join(", ");
  const answer = readings.settle({
    key: keyOf("table", likely.map(headingsOf).join(" ")),
    code: "BAD_MAPPING",
    evidence: `The file holds ${likely.length} tables, and only one is read.`,
    question: "Which holds the students?",
    answers: likely.map((block, i) => ({
      value: String(i + 1),
      label: `Row ${all[block.start]!.number}: ${quote(headingsOf(block))}`,
    })),
  });
  if (!answer) throw new StoppedToAsk();
  return likely[Number(answer) - 1]!;
}

/** A merged cell is saved in its first column only, but heads each column under it. */
function fillMerged(upper: readonly string[], lower: readonly string[] = []): string[] {
  const cells = [...upper];
  for (const [i, cell] of lower.entries()) cells[i] ||= (cell && cells[i - 1]) || "";
  return cells;
}

/** "Wishes" and "To avoid" right above headings such as "1" and "2", which say too little by themselves. */
function groupHeadings(above: Row | undefined, header: Row): string[] {
  if (above?.number !== header.number - 1) return [];
  // A title can hold "do not share", but has no cell that heads the wishes.
  const keys = above.cells.slice(1).map(headingKey);
  if (!keys.some((key) => HINTS.choice.test(key) && !asksWhomToAvoid(key))) return [];
  return fillMerged(above.cells, header.cells).map((label, i) =>
    HINTS.choice.test(headingKey(header.cells[i] ?? "")) ? "" : label,
  );
}

function findStart(all: readonly Row[]): { start: number; isHeader: boolean } {
  const top = all.slice(0, TOP_ROWS);
  if (top.every((row) => filled(row).length === 1)) return findStartOfList(top);
  const widths = top.map((row) => filled(row).length);
  const wide = widths.findIndex((width) => width >= 0.75 * Math.max(...widths));
  const kinds = kindsOfRows(top.slice(0, wide + 1), all);
  // A short row above a wide one is a title, unless it names people or the wide one is already data.
  const firstData = kinds.findIndex((kind, i) => kind === "names" || (kind === "details" && i === wide));
  if (firstData < 0) return { start: wide, isHeader: true };
  const header = widths.findLastIndex((width, i) => i < firstData && width > 1);
  if (header < 0) return { start: firstData, isHeader: false };
  const first = kinds.findIndex(
    (kind, i) => kind === "words" && widths[i]! > 1 && widths[i]! >= widths[header]!,
  );
  return first >= 0 && first <= header
    ? { start: first, isHeader: true }
    : { start: header, isHeader: false };
}

/** In one column of names, emails or ids, a heading is a usual word, or unlike all that follows. */
function findStartOfList(top: readonly Row[]): { start: number; isHeader: boolean } {
  const cells = top.map((row) => filled(row)[0]!);
  const kind = (cell: string): string =>
    isEmail(cell) ? "email" : /\d/.test(cell) ? "id" : cell.includes(" ") ? "words" : "word";
  const header = cells
    .slice(0, 5)
    .findLastIndex(
      (cell) =>
        kind(cell).startsWith("word") &&
        /^(e ?mail|.*\b(name|student|id|participant)s?)( address)?$/.test(headingKey(cell)),
    );
  if (header >= 0) return { start: header, isHeader: true };
  const [first, ...rest] = cells.map(kind);
  const isUsual =
    first!.startsWith("word") && !looksLikeName(cells[0]!) && isCommonHeading(headingKey(cells[0]!));
  return { start: 0, isHeader: isUsual || (rest.length > 1 && !rest.includes(first!)) };
}

/** Rows of data hold emails or times, or names that come up again in other columns. */
function kindsOfRows(rows: readonly Row[], all: readonly Row[]): ("names" | "details" | "words")[] {
  const seen = new Map(rows.flatMap((row) => filled(row).map((cell) => [fold(cell), new Set<number>()])));
  const spelt = new Map(rows.flatMap((row) => filled(row).map((cell) => [cell, seen.get(fold(cell))!])));
  for (const [at, { cells }] of all.entries()) {
    for (const [i, cell] of cells.entries()) (at < 2000 ? seen.get(fold(cell)) : spelt.get(cell))?.add(i);
  }
  return rows.map((row) => {
    const cells = filled(row);
    const spread = (cell: string): number => seen.get(fold(cell))!.size;
    const below = all[all.indexOf(row) + 1]?.cells[row.cells.indexOf(cells[0]!)] ?? "";
    const key = headingKey(cells[0]!);
    const isLabel = !/\d/.test(key) && (HINTS.name.test(key) || HINTS.plainId.test(key)) && key.length < 14;
    const isCorner = row.cells[0] === "" && all[all.indexOf(row) + 1]?.cells[0] !== "";
    if (spread(cells[0]!) === 1 && (isLabel || (!isNumber(cells[0]!) && isNumber(below)))) {
      if (!cells.some(isEmail) && !hasTime(row)) return "words";
    }
    if (isCorner) return "words";
    // The names above a grid come up in one more column, that of the respondents. Choices come up in several.
    const isNamed =
      cells.length > 0 &&
      spread(cells[0]!) > 1 &&
      !(row.cells.filter((cell) => cell === cells[0]).length > 1);
    const chosen = cells.slice(1).filter((cell) => spread(cell) > 2 && !isNumber(cell)).length;
    if (isNamed || chosen > cells.length / 3) return "names";
    const isList = cells.some((cell) => cell.split(";").length > 2);
    return cells.some(isEmail) || hasTime(row) || cells.every(isNumber) || isList ? "details" : "words";
  });
}

function splitsMergedCells(above: readonly string[], row: Row): boolean {
  const keys = filled(row).map(headingKey);
  return (
    row.cells.some((cell, i) => i > 0 && cell !== "" && !above[i]) &&
    keys.some(isCommonHeading) &&
    keys.every((key) => isCommonHeading(key) || /^\d\d?$/.test(withDigits(key)))
  );
}

function isImportId(cell: string): boolean {
  return /^\{["']ImportId["']/.test(cell);
}

/** Qualtrics has three rows of headings and SurveyMonkey two. They lack the time that every response has. */
function continuesHeader(all: readonly Row[], at: number): boolean {
  const [row, ...below] = all.slice(at, at + 11);
  if (!row) return false;
  if (row.cells.some(isImportId) || below[0]?.cells.some(isImportId)) return true;
  if (below.length === 0 || hasTime(row) || row.cells.some(isEmail)) return false;
  const above = all[at - 1]!.cells;
  if (splitsMergedCells(above, row)) return true;
  if (!below.every(hasTime)) return false;
  const timed = below[0]!.cells.findIndex((cell) => isDate(cell) || isSerialDate(cell));
  const namesTheTime =
    /\p{L}/u.test(row.cells[timed] ?? "") &&
    HINTS.time.test(headingKey(row.cells[timed]!).replace("start", "end"));
  return (
    namesTheTime ||
    (row.cells[0] === "" &&
      row.cells.some((cell, i) => cell !== "" && above[i] === "" && below.some(({ cells }) => cells[i])))
  );
}
