import { MAX_PEOPLE, TOO_MANY_PEOPLE } from "../limits.js";
import { FileError, type Place, type Problems } from "../problems.js";
import { listResponse, listSource, type Source } from "../source.js";
import { faultOf } from "./fault-of.js";
import type { Line } from "./read-text-lists.js";

/** The labels that R puts on a matrix's columns, when printing it and in write.csv. */
const R_HEADER = /^[\s,;"]*(?:(?:\[,\d+\]|[VX]\d+)[\s,;"]*)+$/;
const NOT_NUMBERS = /[^\d\s,;"{}().]/;
/** Where no more than this share of the lists is faulty, the layout is taken to be right. */
const SHARE_OF_SLIPS = 1 / 4;

/**
 * Reads the forms in which people are numbered by their place: a count and then a line a person (Prosser,
 * SRTI-ASP), or a matrix with a column a person (matchingR, matchingMarkets) or a row a person.
 */
export function readNumberLists(all: readonly Line[], problems: Problems): Source | undefined {
  const isTitle = ({ text }: Line, i: number): boolean =>
    i < 3 &&
    /^[^,;\t]*\p{L}{3}[^,;\t]*[,;\t]*$/u.test(text.slice(0, 200)) &&
    /^[,;]*$/.test(all[i + 1]?.text ?? "x");
  const start = all.findIndex((line, i) => /[^,;]/.test(line.text) && !isTitle(line, i));
  if (start < 0) return undefined;
  const labelled = R_HEADER.test(all[start]!.text.slice(0, 100_000));
  const lines = all.slice(start + (labelled ? 1 : 0));
  const numbersOf = (text: string): string => text.replace(/^\[\d+,\]|NaN|NA/g, "");
  if (lines.length === 0) return undefined;
  const count = /^(\d+)[,;]*$/.exec(lines[0]!.text)?.[1];
  const isWorded = ({ text }: Line): boolean => NOT_NUMBERS.test(numbersOf(text));
  // Under a count that fits, a stray word is a slip to be named, and no sign of a table.
  const hasSlips = (): boolean =>
    Number(count) === lines.filter(({ text }) => text !== "").length - 1 &&
    lines.filter(isWorded).length <= Number(count) * SHARE_OF_SLIPS;
  if (lines.some(isWorded) && (labelled || !hasSlips())) return undefined;
  const source =
    count !== undefined && !labelled
      ? readCounted(Number(count), lines, problems)
      : readMatrix(lines, labelled ? all[start]!.text : undefined, problems);
  if (source) problems.unit = "Line";
  return source;
}

function readCounted(
  count: number,
  [first, ...rest]: readonly Line[],
  problems: Problems,
): Source | undefined {
  const filled = rest.filter(({ text }) => /\d/.test(text));
  // One long number a line is a roster of ids.
  if (count > 2 * rest.length + 2 && filled.length > 0 && filled.every(({ text }) => /^\d{4,}$/.test(text))) {
    return undefined;
  }
  problems.unit = "Line";
  if (count > MAX_PEOPLE) throw new FileError(TOO_MANY_PEOPLE, "LIMIT_EXCEEDED", first);
  const lines = filled.length === count ? filled : rest.slice(0, rest.indexOf(filled.at(-1)!) + 1);
  if (lines.length > count || rest.length < count - 1) {
    const text = `the count says ${count} people, but ${lines.length} lists follow. A blank line is an empty list.`;
    throw new FileError(text, "UNREADABLE_FILE", first);
  }
  const base = firstNumber(lines, count);
  const startsWithOwn = lines.every(({ text }, i) => Number.parseInt(text, 10) === i + base);
  return listSource(
    Array.from({ length: count }, (_, i) => {
      const { row, text } = lines[i] ?? { row: null, text: "" };
      return listResponse(String(i + base), row, [
        { row, text: startsWithOwn ? text.replace(/^\d+/, "") : text },
      ]);
    }),
  );
}

/** People count from 1, unless 0 is used and `count` is not. */
function firstNumber(lines: readonly Line[], count: number): 0 | 1 {
  const uses = (number: number): boolean => {
    const pattern = new RegExp(`(?<![\\d.])${number}(?!\\d)`);
    return lines.some(({ text }) => pattern.test(text));
  };
  return uses(0) && !uses(count) ? 0 : 1;
}

function readMatrix(
  all: readonly Line[],
  header: string | undefined,
  problems: Problems,
): Source | undefined {
  const lines = all.filter(({ text }) => /\d|NA/.test(text));
  if (lines.length === 0) return undefined;
  const endsInSeparator = lines.every(({ text }) => /[,;]$/.test(text));
  const labelCount = header?.match(/\d+/g)?.length;
  const cells = lines.map(({ text }) => {
    const bare = (endsInSeparator ? text.slice(0, -1) : text).replace(/^\[\d+,\]\s*|"|\.0+\b/g, "");
    const row = bare.split(/[,;\t]/.test(bare) ? /[,;\t]/ : / +/);
    // write.csv puts the row's name first.
    return row
      .slice(labelCount && row.length > labelCount ? 1 : 0)
      .map((cell) => cell.replace(/NaN|NA| /g, ""));
  });
  const asLines = (lists: string[][]): Line[] =>
    lists.map((list, i) => ({ row: lines[i]?.row ?? 0, text: list.join(" ") }));
  const hasTies = lines.some(({ text }) => /[({]/.test(text));
  const width = cells.reduce((widest, row) => Math.max(widest, row.length), 0);
  const ragged = cells.some((row) => row.length < width / 2);
  const columns = hasTies || ragged ? [] : cells[0]!.map((_, i) => cells.map((row) => row[i] ?? ""));
  const faultsIn = (lists: string[][]): (string | undefined)[] => {
    const base = firstNumber(asLines(lists), lists.length);
    return lists.map((list, owner) => firstFault(list, owner, base, lists.length));
  };
  const refuse = (text: string, place: Place): never => {
    problems.unit = "Line";
    throw new FileError(text, "UNREADABLE_FILE", place);
  };
  const numbered = (lists: Line[], rows: boolean): Source => {
    const base = firstNumber(lists, lists.length);
    return listSource(
      lists.map(({ row, text }, i) =>
        listResponse(String(i + base), rows ? row : null, [rows ? { row, text } : { column: i + 1, text }]),
      ),
    );
  };

  if (header && columns.length === 0) {
    const odd = lines.find(({ text }, i) => /[({]/.test(text) || cells[i]!.length < width / 2)!;
    refuse("a matrix has one number, or NA, in each of its columns.", { row: odd.row });
  }
  const byColumn = header ? [] : faultsIn(columns);
  if (header || (columns.length > 1 && !byColumn.some(Boolean))) return numbered(asLines(columns), false);
  const heads = lines.map(({ text }) => /^"?(\d+)/.exec(text)?.[1] ?? "");
  const inOrder = heads.every((head, i) => Number(head) === Number(heads[0]) + i);
  const byRow = hasTies ? [] : faultsIn(cells);
  if (hasTies ? !inOrder : !byRow.some(Boolean)) return numbered(hasTies ? lines : asLines(cells), true);

  // Complete lists with a slip or two would else be taken for a table, and the error would miss the point.
  const owners = new Set(heads);
  const startsWithOwn =
    owners.size === heads.length &&
    cells.every((row) => row.every((cell) => cell === "" || owners.has(cell)));
  const isByRow = lines.length === width + 1;
  const faults = isByRow ? byRow : lines.length === width - 1 ? byColumn : [];
  const slip = faults.findIndex(Boolean);
  if (!startsWithOwn && slip >= 0 && faults.filter(Boolean).length <= faults.length * SHARE_OF_SLIPS) {
    const text = `the matrix has a ${isByRow ? "row" : "column"} a person, and this one ${faults[slip]}.`;
    refuse(text, isByRow ? { row: lines[slip]!.row } : { column: slip + 1 });
  }
  // What is left has each person's own number first, which a table without headings also has.
  if (/[,;\t]/.test(lines[0]!.text) && !hasTies) return undefined;
  if (heads.includes("") || owners.size < heads.length) {
    throw new FileError(
      "These numbers are not rankings by row or by column: a list holds its owner, a repeat or a number out of range. " +
        'Write each person as "1: 3 4 2" to have the fault named.',
    );
  }
  return listSource(
    lines.map(({ row, text }, i) =>
      listResponse(heads[i]!, row, [{ row, text: text.replace(/^"?\d+"?/, "") }]),
    ),
  );
}

/** What keeps `list` from being a ranking of the other people, who are numbered from `base`. */
function firstFault(list: string[], owner: number, base: number, size: number): string | undefined {
  const seen = new Set([owner]);
  for (const cell of list) {
    if (cell === "") continue;
    const person = Number(cell) - base;
    if (!(person >= 0 && person < size)) return faultOf(cell, -1, owner);
    if (seen.has(person)) return faultOf(cell, person, owner);
    seen.add(person);
  }
  return undefined;
}
