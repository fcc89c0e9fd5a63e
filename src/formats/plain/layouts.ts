import { checkLimit } from "../../solver/limits.js";
import { fold, tidy } from "../people/keys.js";
import { NotPlain } from "./entries.js";
import type { Layout } from "./link-lists.js";
import { Numbers } from "./numbers.js";
import type { Scan } from "./scan-lines.js";

/** A Unicode class would take longer to compile than a small file takes to read. */
const ASCII_NAME = /^[A-Za-z\d][\w '.-]*$/;
const isName = (text: string): boolean =>
  (ASCII_NAME.test(text) || /^[\p{L}\d][\p{L}\p{M}\w '’.-]*$/u.test(text)) && tidy(text) === text;

export function filledRows({ starts, lines }: Scan, first = 0): number[] {
  const rows: number[] = [];
  for (let row = first; row < lines.length; row++) if (starts[row + 1]! > starts[row]!) rows.push(row);
  return rows;
}

/** `skip` leaves out the owner's own number at the start of each. */
function spans({ starts, lines, entries }: Scan, rows: number[], skip = 0): Omit<Layout, "names" | "people"> {
  return {
    from: rows.map((row) => starts[row]! + skip),
    to: rows.map((row) => starts[row + 1]!),
    lines: rows.map((row) => lines[row]),
    ids: entries.ids,
    tied: entries.tied,
  };
}

/** People count from 1, unless 0 is used and `size` is not. */
function numbered(size: number, hasZero: boolean, highest: number): Pick<Layout, "names" | "people"> {
  checkLimit("people", size);
  const base = hasZero && highest < size ? 0 : 1;
  const people = new Int32Array(Math.max(highest, size) + 2).fill(-1);
  for (let person = 0; person < size; person++) people[person + base + 1] = person;
  return { names: Array.from({ length: size }, (_, person) => String(person + base)), people };
}

/** `Ada: Ben Cy`, or with `heads`, rows that start with their owner's number. */
export function headed(scan: Scan, heads: number[], rows: number[], skip = 0): Layout {
  const { words, seen } = scan;
  if (seen.bracket && !seen.unenclosed) throw new NotPlain("every list is in round brackets");
  const names = heads.map((id) => words.text(id));
  const people = new Int32Array(words.last + 1).fill(-1);
  for (const [person, id] of heads.entries()) {
    if (people[id]! >= 0) throw new NotPlain(`"${names[person]}" has two lists`);
    people[id] = person;
  }
  const layout = { names, people, ...spans(scan, rows, skip) };
  if (words instanceof Numbers) return layout;

  const indexOf = new Map(names.map((name, person) => [name, person]));
  for (let id = 1; id <= words.last; id++)
    if (people[id]! < 0) people[id] = indexOf.get(words.text(id)) ?? -1;
  requireClearNames(layout);
  return layout;
}

/** The general reader takes other spellings for one name, so names that could be confused are left to it. */
function requireClearNames({ names, from, to, ids, people }: Layout): void {
  const odd = names.find((name) => !isName(name));
  if (odd !== undefined) throw new NotPlain(`${JSON.stringify(odd)} is not a plain name`);
  if (from[0] === to[0] && /(preferences|rankings|choices|lists|wishes)$/i.test(names[0]!)) {
    throw new NotPlain("the first line may be a title");
  }
  const keys = names.map((name) => fold(name).replaceAll(" ", ""));
  const known = new Set(keys);
  if (known.size < names.length) throw new NotPlain("two lists have one name, or nearly");
  for (const [owner, name] of names.entries()) {
    const length = to[owner]! - from[owner]!;
    if (length < 2 || length > 3) continue;
    const parts = Array.from(ids.subarray(from[owner], to[owner]), (id) => keys[people[id]!] ?? "?");
    if ([parts.join(""), parts.toReversed().join("")].some((key) => !/\d/.test(key) && known.has(key))) {
      throw new NotPlain(`the list of "${name}" could be one name`);
    }
  }
}

/** A count, and then a line a person. A blank line is an empty list, unless there are enough without. */
export function counted(scan: Scan): Layout {
  const { starts, lines, entries, seen } = scan;
  const { hasZero, last } = scan.words as Numbers;
  const size = entries.ids[0]! - 1;
  const filled = filledRows(scan, 1);
  const given = filled.length === size ? size : (filled.at(-1) ?? 0);
  if (size < 1 || given > size || lines.length < size) {
    throw new NotPlain(`the count says ${size} people, but ${given} lists follow`);
  }
  const rows = filled.length === size ? filled : Array.from({ length: given }, (_, i) => i + 1);
  // The count itself is not a use of that number.
  const usesSize = hasZero && entries.ids.subarray(1, entries.length).includes(size + 1);
  const everyone = numbered(size, hasZero && !usesSize, hasZero && !usesSize ? size - 1 : size);
  const people = new Int32Array(Math.max(last + 1, everyone.people.length)).fill(-1);
  people.set(everyone.people);
  const startsWithOwn =
    !seen.bracketFirst &&
    rows.every((row, i) => starts[row + 1]! > starts[row]! && people[entries.ids[starts[row]!]!] === i);
  const layout = spans(scan, rows, startsWithOwn ? 1 : 0);
  const pad = (list: ArrayLike<number>): number[] =>
    Array.from({ length: size }, (_, i) => list[i] ?? entries.length);
  return { ...layout, names: everyone.names, people, from: pad(layout.from), to: pad(layout.to) };
}

export function byRow(scan: Scan, rows: number[]): Layout {
  const { hasZero, last } = scan.words as Numbers;
  return { ...numbered(rows.length, hasZero, last - 1), ...spans(scan, rows) };
}

/** Rows are turned a band at a time, so that writes to a column share cache lines. */
const BAND = 64;

/** A column a person, if the numbers allow that. */
export function byColumn(scan: Scan, rows: number[]): Layout | undefined {
  const { starts, entries, columnLabels } = scan;
  const { hasZero, last } = scan.words as Numbers;
  const widthOf = (row: number): number => starts[row + 1]! - starts[row]!;
  const skip = columnLabels > 0 && widthOf(rows[0]!) > columnLabels ? 1 : 0;
  const size = widthOf(rows[0]!) - skip;
  if (size < 2 || last - 1 > size) return undefined;
  const widest = rows.reduce((most, row) => Math.max(most, widthOf(row)), 0);
  if (rows.some((row) => widthOf(row) < widest / 2)) return undefined;
  const uneven = rows.find((row) => widthOf(row) !== size + skip);
  if (uneven !== undefined)
    throw new NotPlain(`line ${scan.lines[uneven]}: the matrix's rows differ in length`);

  const height = rows.length;
  const source = entries.ids;
  const ids = new (source instanceof Uint16Array ? Uint16Array : Uint32Array)(size * height);
  const stride = size + skip;
  for (let top = 0; top < height; top += BAND) {
    const count = Math.min(BAND, height - top);
    for (let column = 0; column < size; column++) {
      turn(source, top * stride + skip + column, stride, ids, column * height + top, count);
    }
  }
  const from = Array.from({ length: size }, (_, column) => column * height);
  return {
    ...numbered(size, hasZero, last - 1),
    from,
    to: from.map((start) => start + height),
    lines: [],
    ids,
  };
}

function turn(
  source: Layout["ids"],
  from: number,
  stride: number,
  ids: Layout["ids"],
  to: number,
  count: number,
): void {
  for (let i = 0, at = from; i < count; i++, at += stride) ids[to + i] = source[at]!;
}
