import type { ColumnRole, PlannedPerson } from "../import-types.js";
import { tagsInCell, YES } from "../inventory/tags.js";
import { fold, meansNothing } from "../people/keys.js";
import { listed, quote } from "../problems.js";
import type { ReadContext } from "../source.js";
import type { Cast } from "./cast.js";
import { keptToByWishes } from "./circles.js";
import { type Column, tally, unassigned, withRole } from "./column.js";
import type { Row } from "./find-header.js";
import { HINTS } from "./headings.js";
import { LIKELY_GROUP } from "./labels.js";
import { GENDER, sexOf } from "./pools.js";
import { cellReader } from "./read-identity.js";
import { assign, columnKey, examples, settleRole } from "./roles.js";

/** The roles whose cell is passed on as it is, in `PlannedPerson.details`, and the headings that mean them. */
const DETAILS: Partial<Record<ColumnRole, RegExp>> = {
  GROUP:
    /^(?:(?:room ?mate|room|housing|friends?|friendship|flat) group|zimmergruppe)(?: (?:id|name|code|number))?$/,
  NEEDS: /^(?:(?:access|accessibility|housing|room) )?(?:needs?|requirements?)$/,
};

const ROLES = [...Object.keys(DETAILS), "PRIORITY", "WISHES"] as ColumnRole[];

export function findDetails(
  columns: readonly Column[],
  rows: readonly Row[],
  { options, readings }: ReadContext,
): void {
  for (const [role, heading] of Object.entries({ POOL: HINTS.pool, ...(options.forRooms && DETAILS) }) as [
    ColumnRole,
    RegExp,
  ][]) {
    if (withRole(columns, role).length > 0) continue;
    assign(
      unassigned(columns).find(({ key }) => heading.test(key)),
      role,
      "Its heading says so.",
    );
  }
  const plain = unassigned(columns).find(({ key }) =>
    /^(group|party|gruppe|groupe|grupo)( (id|name|code|number))?$/.test(key),
  );
  if (!options.forRooms || !plain || withRole(columns, "GROUP").length > 0) return;
  const counts = [...(tally(plain, rows, rows.length) ?? [])].filter(
    ([label]) => !meansNothing(label) && label !== "0",
  );
  settleRole(
    [plain],
    {
      kind: "group",
      evidence: "it could name groups of roommates.",
      question: "Must those with one label share a unit?",
      roles: { GROUP: "Yes, they share", IGNORE: "No, it is not used" },
      assume: counts.every(([, count]) => count <= LIKELY_GROUP) ? "GROUP" : "IGNORE",
    },
    readings,
  );
}

/** The number in a heading such as "Hall choice 2". Columns without one go from left to right. */
function placeOf({ key }: Column): number {
  return Number(
    /\d+/.exec(key)?.[0] ??
      ["first", "second", "third", "fourth", "fifth"].findIndex((word) => key.includes(word)) + 1,
  );
}

export function detailsReader(columns: readonly Column[]): (row: Row) => PlannedPerson["details"] {
  const present = ROLES.filter((role) => withRole(columns, role).length > 0);
  const needs = withRole(columns, "NEEDS");
  const needsIn = ({ cells }: Row): string =>
    needs.flatMap(({ index, header }) => tagsInCell(cells[index] ?? "", header)).join(";");
  const wishes = withRole(columns, "WISHES").sort((a, b) => placeOf(a) - placeOf(b));
  const wishesIn = ({ cells }: Row): string => wishes.flatMap(({ index }) => cells[index] || []).join("\n");
  const several: Partial<Record<ColumnRole, typeof needsIn>> = { NEEDS: needsIn, WISHES: wishesIn };
  const readers = present.map((role) => [role, several[role] ?? cellReader(columns, role)] as const);
  return (row) =>
    readers.length > 0 ? Object.fromEntries(readers.map(([role, read]) => [role, read(row)])) : undefined;
}

/** Asks whether a category, and above all a gender, is the pool. It never is unasked. */
export function askAboutPools(
  columns: readonly Column[],
  rows: readonly Row[],
  castOf: () => Cast,
  { known, readings, options }: ReadContext,
): void {
  if (withRole(columns, "POOL").length > 0) return;
  // What was said of a column holds for a later file, whatever pools the round has by then and however few its rows.
  const isSettled = (column: Column): boolean => readings.answerTo(columnKey("pool", column)) === "pool";
  const settled = unassigned(columns).find(isSettled);
  if (!settled && known.people.some(({ pool }) => pool && pool !== known.people[0]!.pool)) return;
  // Where rooms are kept for pools, people without one could not have them.
  const kept = new Set(options.pools?.map(fold));
  const isWanted = kept.size > 0 && !kept.has(fold(known.people[0]?.pool ?? ""));
  const ask = (own: Column[], evidence: string, what: string, isOpen: boolean): void => {
    const roles = { POOL: "Yes, match each apart", IGNORE: "No, match everyone together" };
    const rooms = isOpen ? ` Rooms are kept for ${listed(options.pools!.map(quote))}.` : "";
    const doubt = {
      kind: "pool",
      evidence: `${evidence}, which could be pools.${rooms}`,
      question: `Match each ${what} apart?`,
      roles,
    };
    settleRole(own, { ...doubt, assume: isOpen ? undefined : "IGNORE" }, readings);
  };
  const categories = unassigned(columns).flatMap((column) => {
    const counts = column.variety <= 0.5 || column.cells.length < 8 ? tally(column, rows, 50) : undefined;
    const values = [...new Map([...(counts?.keys() ?? [])].map((text) => [fold(text), text])).values()];
    const meets = isWanted && values.some((text) => kept.has(fold(text)));
    if (
      (values.length < 2 && !meets) ||
      HINTS.choice.test(column.key) ||
      /prefer|same|mixed|birth/.test(column.key)
    )
      return [];
    const isGender = GENDER.test(column.key) || values.filter(sexOf).length > 1;
    const isCategory = column.added || (column.variety <= 0.5 && HINTS.category.test(column.key));
    return meets || isGender || isCategory ? { column, values, isGender, meets } : [];
  });
  const category =
    categories.find(({ meets }) => meets) ?? categories.find(({ isGender }) => isGender) ?? categories[0];
  const ticks = unassigned(columns).filter(
    ({ header, cells }) =>
      (sexOf(header) || kept.has(fold(header))) &&
      cells.every(({ text }) => YES.test(fold(text)) || text === "0"),
  );
  const circles = keptToByWishes(columns, rows, castOf);
  // An answer about such a column leaves the gender still to be asked about.
  const [first, ...further] = unassigned(columns).filter((one) => isSettled(one) && !circles.includes(one));
  if (first && !ticks.includes(first))
    for (const column of [first, ...further])
      ask([column], `it holds ${examples(column) || "nothing"}`, "of these", false);
  else if (first || ticks.length > 1)
    ask(ticks, `ticks stand under ${listed(ticks.map(({ header }) => quote(header)))}`, "of these", isWanted);
  else if (category) {
    const { column, values, isGender, meets } = category;
    ask(
      [column],
      `it holds ${listed(values.map(quote))}`,
      isGender ? "gender" : "of these",
      isWanted && (meets || isGender),
    );
  }
  for (const column of unassigned(circles)) {
    ask([column], `no wish crosses between its values, such as ${examples(column)}`, "of these", false);
    if (column.mapping?.role === "POOL") continue;
    // It may still be a question, or say who takes part.
    delete column.mapping;
    delete column.ground;
  }
}
