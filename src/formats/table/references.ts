import { type Column, share, unassigned } from "./column.js";
import type { Row } from "./find-header.js";
import { headingSubjects } from "./headings.js";

/** The share of the best other column, or of the headings, that holds these columns' keys. */
export function namedElsewhere(
  columns: readonly Column[],
  own: readonly Column[],
  rows: readonly Row[],
  keyOf: (text: string) => string,
): number {
  const ownKey = ({ cells }: Row): string => keyOf(own.map(({ index }) => cells[index] ?? "").join(" "));
  const keys = new Set(rows.map(ownKey));
  keys.delete("");
  // Of two surnames, others often write only the first.
  for (const key of [...keys]) keys.add(/^\S+ \S+(?= )/.exec(key)?.[0] ?? key);
  const others = unassigned(columns).filter((column) => !own.includes(column));
  const headings = others.filter(({ header }) =>
    headingSubjects(header).some(({ subject }) => keys.has(keyOf(subject))),
  );
  const names = (text: string, row: Row): boolean =>
    [text, ...text.split(/[;,\n]/, 3)].some(
      (part) => keys.has(keyOf(part)) && !`${ownKey(row)} `.startsWith(`${keyOf(part)} `),
    );
  return Math.max(headings.length > 1 ? 1 : 0, ...others.slice(0, 100).map((column) => share(column, names)));
}
