import { isEmail, looksLikeName } from "../people/keys.js";
import type { Row } from "./find-header.js";
import { headingKey } from "./headings.js";
import { isDate } from "./timestamps.js";

/** One of the tables in a report: its rows from `start`, which holds the headings, up to `end`. */
export interface Block {
  start: number;
  end: number;
  /** How much it looks like a table of people. */
  worth: number;
}

const TOP_ROWS = 40;
const WHO =
  /^((student|full|first|last|given|family|your|resident) ?)?(name|id|e ?mail( address)?|surname)$|^student( number)?$/;

export function kindOf(cell: string): string {
  if (isEmail(cell)) return "email";
  if (!/\d/.test(cell)) return looksLikeName(cell) ? "name" : "word";
  return isDate(cell)
    ? "date"
    : /^\S*\d{4}\S*$/.test(cell)
      ? "code"
      : /^[-$€£\d.,%]+$/.test(cell)
        ? "number"
        : "word";
}

/** For each column, the kind of cell that most of these rows have, or "". */
export function kindsOf(rows: readonly Row[]): string[] {
  const width = Math.min(60, Math.max(0, ...rows.map(({ cells }) => cells.length)));
  return Array.from({ length: width }, (_, i) => {
    const kinds = rows.map(({ cells }) => (cells[i] ? kindOf(cells[i]) : ""));
    return kinds.find((kind) => kinds.filter((other) => other === kind).length > 0.6 * kinds.length) ?? "";
  });
}

const isValue = (kind: string): boolean => !["", "word", "name"].includes(kind);
const whoCount = ({ cells }: Row): number =>
  cells.slice(0, 60).filter((cell) => WHO.test(headingKey(cell))).length;

/** Splits the rows from `first` on wherever new headings stand over rows of another kind. */
export function findBlocks(all: readonly Row[], first: number): Block[] {
  const starts = [first];
  for (let at = first + 1; at < all.length - 1 && starts.length < 20; at++) {
    const [row, before] = [all[at]!, all[at - 1]!];
    const followsBreak = before.number < row.number - 1 || !before.cells.some((cell, i) => cell && i > 0);
    if (!followsBreak && at > TOP_ROWS) continue;
    const filled = row.cells.filter(Boolean);
    const head = all[starts.at(-1)!]!;
    if (filled.length < 2 || filled.some((cell) => isValue(kindOf(cell)) || cell.startsWith("{"))) continue;
    if (row.cells.every((cell, i) => cell === (head.cells[i] ?? ""))) continue;
    const below = kindsOf(all.slice(at + 1, at + 4));
    const above = kindsOf(
      all
        .slice(starts.at(-1)! + 1, at)
        .filter(({ cells }) => cells.filter(Boolean).length > 1)
        .slice(0, 5),
    );
    const headsValues = below.some(isValue) && below.every((kind, i) => !isValue(kind) || row.cells[i]);
    // Further rows of headings, and rows that lack some details, stand among rows of one kind.
    const isNewKind = below.some((kind, i) => {
      if (kind === "" || kind === above[i]) return false;
      if (kind === "word") return followsBreak && isValue(above[i] ?? "");
      return isValue(kind) || isValue(above[i] ?? "") || whoCount(row) > 0;
    });
    const isWider = filled.length > head.cells.filter(Boolean).length;
    const hasRowsAbove =
      above.length > 0 ||
      (followsBreak && head.cells.some((cell) => kindOf(cell) === "number")) ||
      (followsBreak && whoCount(row) > 0 && filled.length !== head.cells.filter(Boolean).length);
    const repeatsBelow = all
      .slice(at + 1, at + 30)
      .some(({ cells }) => cells.some((cell, i) => cell && cell === row.cells[i]));
    if (
      (headsValues || whoCount(row) > 0) &&
      isNewKind &&
      hasRowsAbove &&
      !repeatsBelow &&
      (followsBreak || whoCount(row) > 0 || isWider)
    )
      starts.push(at);
  }
  return starts.map((start, i) => {
    const end = starts[i + 1] ?? all.length;
    const rows = all.slice(start + 1, Math.min(end, start + 200));
    const kinds = kindsOf(rows.slice(0, 20));
    const marks =
      ["email", "code", "name"].filter((kind) => kinds.includes(kind)).length +
      Math.min(2, whoCount(all[start]!));
    return { start, end, worth: (marks * marks + 0.1) * rows.length };
  });
}
