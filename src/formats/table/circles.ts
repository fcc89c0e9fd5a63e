import { fold } from "../people/keys.js";
import type { Cast } from "./cast.js";
import { type Column, tally, unassigned, withRole } from "./column.js";
import type { Row } from "./find-header.js";
import { isKnownTopic } from "./offers.js";

const MOST_VALUES = 8;
const SAMPLE_ROWS = 300;
const BY_CHANCE = 0.05;

/** The columns whose values no wish crosses, where chance would hardly do that. In any language, they may be pools. */
export function keptToByWishes(
  columns: readonly Column[],
  rows: readonly Row[],
  castOf: () => Cast,
): Column[] {
  const choices = withRole(columns, "CHOICE");
  const options = unassigned(columns).filter(
    ({ fill, variety, key }) => fill > 0.9 && variety <= 0.5 && !key.endsWith("?") && !isKnownTopic(key),
  );
  if (choices.length === 0 || options.length === 0) return [];
  const cast = castOf();
  const rowOf: Row[] = [];
  for (const [row, person] of cast.owners) rowOf[person] = row;
  // A wish that is returned is no second piece of evidence.
  const pairs = new Map<string, Row[]>();
  for (const row of rows.slice(0, SAMPLE_ROWS))
    for (const other of choices.flatMap((column) => cast.named(row, column)))
      if (rowOf[other]) pairs.set([row.number, rowOf[other].number].sort().join(), [row, rowOf[other]]);

  return options.filter((column) => {
    const agree = (pair: Row[]): boolean =>
      new Set(pair.map(({ cells }) => fold(cells[column.index] ?? ""))).size === 1;
    const counts = [...pairs.values()].every(agree) && tally(column, rows, MOST_VALUES);
    if (!counts || counts.size < 2) return false;
    const alike = [...counts.values()].reduce((sum, count) => sum + (count / rows.length) ** 2, 0);
    return alike ** pairs.size < BY_CHANCE;
  });
}
