import { looksLikeName } from "../people/keys.js";
import type { ReadContext } from "../source.js";
import type { Cast } from "./cast.js";
import { type Column, share, unassigned, withRole } from "./column.js";
import { type Direction, settleDirection } from "./direction.js";
import { findChoices } from "./find-choices.js";
import { findGrids } from "./find-grid.js";
import type { Row } from "./find-header.js";
import { CUES, HINTS, withDigits } from "./headings.js";
import { askAboutNotes, markLooseNames } from "./loose-names.js";
import { findPairKinds } from "./pair-kinds.js";
import { parseRank } from "./ranks.js";
import { assign } from "./roles.js";
import { areTied } from "./ticks.js";

/**
 * Finds the columns that hold rankings: by cells, or by headings, that name the people of other rows.
 * Returns which end of a grid's numbers is best.
 */
export function findRankings(
  columns: readonly Column[],
  rows: readonly Row[],
  castOf: () => Cast,
  context: ReadContext,
): Direction {
  const { known, readings } = context;
  if (unassigned(columns).length > 0 || withRole(columns, "CHOICE", "AVOID", "MUST_SHARE").length > 0) {
    const cast = castOf();
    markLooseNames(columns, cast);
    findGrids(columns, cast, readings);
    findChoices(columns, cast, context);
    findRankColumn(columns, rows, cast, context);
    const [only, other] = withRole(columns, "CHOICE");
    if (only && !other) findPairKinds(columns, rows, readings);
    askAboutNotes(columns, cast, readings);
    // With a roster, someone who is not on it is more likely misspelt than new.
    for (const column of known.people.length === 0 ? withRole(columns, "MUST_SHARE") : [])
      column.joins =
        share(column, (text) => looksLikeName(text) || !text.includes(" ")) > 0.5 &&
        share(column, (_, row) => cast.named(row, column).length > 0) < 0.3;
    if (only && !other && withRole(columns, "RANK", "SCORE").length === 0)
      only.tied = areTied(only, cast, readings);
  }
  numberChoices(withRole(columns, "CHOICE"));
  const grid = withRole(columns, "CANDIDATE");
  if (grid.length === 0) return "low";
  const lists = rows.slice(0, 300).map(({ cells }) => numbersIn(grid.map(({ index }) => cells[index])));
  return settleDirection(grid, lists, readings) ?? "low";
}

function numbersIn(cells: readonly (string | undefined)[]): number[] {
  return cells.map((text) => parseRank(text ?? "")).filter((rank) => typeof rank === "number");
}

/** In a table with one row a choice, the column that orders each person's rows. */
function findRankColumn(
  columns: readonly Column[],
  rows: readonly Row[],
  { owners }: Cast,
  { readings }: ReadContext,
): void {
  if (withRole(columns, "CHOICE").length !== 1 || withRole(columns, "RANK", "SCORE").length > 0) return;
  // A score may be zero or less, which no rank is.
  const isNumber = (text: string, { key }: Column): boolean =>
    typeof parseRank(text) === "number" || (HINTS.score.test(key) && Number(text) <= 0);
  const numeric = unassigned(columns).filter(
    (column) => share(column, (text) => isNumber(text, column)) > 0.7,
  );
  const repeats = new Set(owners.values()).size < 0.7 * rows.length;
  const titled = numeric.find(
    ({ key }) =>
      HINTS.rank.test(key) ||
      (repeats && /^(score|points|weight|punkte|punteggio|puntos|puntuacion|pontos|punten)$/.test(key)),
  );
  if (titled)
    assign(
      titled,
      HINTS.rank.test(titled.key) ? "RANK" : "SCORE",
      "Its heading says so, and its cells are numbers.",
    );
  if (titled || !repeats) return;

  const byOwner = new Map<number, Row[]>();
  for (const row of rows.slice(0, 3000))
    if (!byOwner.get(owners.get(row)!)?.push(row)) byOwner.set(owners.get(row)!, [row]);
  for (const column of numeric.filter(
    ({ key, variety }) => !HINTS.plainId.test(key) && (variety < 1 || HINTS.score.test(key)),
  )) {
    const lists = [...byOwner.values()].map((own) => numbersIn(own.map(({ cells }) => cells[column.index])));
    // A number that is the same in all of a person's rows is about the person.
    if (
      lists.every((list) => new Set(list).size < 2) ||
      share(column, (text) => text.length > 15 || Number(text) > 1000) > 0.5
    )
      continue;
    const direction = settleDirection([column], lists, readings);
    assign(column, direction === "high" ? "SCORE" : "RANK", "Its numbers order each person's rows.");
    if (!direction) column.ground!.certainty = "OPEN";
    return;
  }
}

/** Orders choices by the number in which their headings differ, or else from left to right. */
function numberChoices(choices: readonly Column[]): void {
  const numbers = choices.map(({ key }) => (withDigits(key).match(/\d+/g) ?? []).map(Number));
  const picks = [-1, 0, 1, -2].map((at) => numbers.map((own) => own.at(at)));
  const ranks = picks.find((pick) => !pick.includes(undefined) && new Set(pick).size === choices.length);
  // A report that sorts its columns puts "Alternate" before "Preferred".
  const main = choices.findIndex(({ key }) => !CUES.backup.test(key));
  const order = choices
    .map((column, i) => ({ column, rank: ranks?.[i] ?? (i < main ? i + choices.length : i) }))
    .sort((a, b) => a.rank - b.rank);
  for (const [i, { column }] of order.entries()) column.mapping!.rank ??= i + 1;
}
