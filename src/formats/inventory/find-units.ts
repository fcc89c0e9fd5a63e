import { FileError, quote, StoppedToAsk } from "../problems.js";
import type { Readings } from "../readings.js";
import { type Column, share } from "../table/column.js";
import { columnKey, examples, titleOf } from "../table/roles.js";
import { wholeNumber } from "../table/whole-number.js";
import { holdsSpaces, splitSpace } from "./bed-spaces.js";
import { bedsInKind, columnsOf, QUANTITY, type Role, type Roles } from "./roles.js";

const MOST_COLUMNS = 20;

export function describeSpaces(column: Column): string {
  const { text } = column.cells.find((cell) => splitSpace(cell.text).bed !== "")!;
  const { unit, bed } = splitSpace(text);
  return `each row is one bed, and ${quote(text)} is the bed ${quote(bed)} of ${quote(unit)}`;
}

const areKinds = (column: Column): boolean => share(column, (text) => bedsInKind(text) !== undefined) > 0.5;

/** "Room" over "Double" and "Triple", beside "Quantity", holds kinds and no names. */
export function findKindsOfRoom(columns: readonly Column[], roles: Roles): void {
  if (!columns.some(({ key }) => QUANTITY.test(key))) return;
  for (const column of columnsOf(roles, "flat", "unit"))
    if (!column.chosen && areKinds(column)) roles.set(column, "kind");
}

/** Where no heading names the units: a column does all the same, or names their beds, or rows count them. */
export function findUnits(open: readonly Column[], roles: Roles, readings: Readings): Column {
  const counts = (columns: readonly Column[]): Column[] =>
    columns.filter((column) => share(column, (text) => wholeNumber(text) !== undefined) > 0.5);
  const kind = columnsOf(roles, "kind")[0] ?? open.find(areKinds);
  const beds = columnsOf(roles, "beds");
  const quantities = counts(open).filter(({ key }) => QUANTITY.test(key));
  const spaces = [...columnsOf(roles, "bed"), ...open].filter(holdsSpaces);
  const ways = (role: Role, key: string, columns: readonly Column[], says: (column: Column) => string) =>
    columns
      .slice(0, MOST_COLUMNS)
      .map((column) => ({ role, column, value: columnKey(key, column), label: says(column) }));
  const all = [
    ...ways(
      "unit",
      "column",
      [...open, ...columnsOf(roles, "building", "part")],
      (column) => `Column ${titleOf(column)}, such as ${examples(column)}`,
    ),
    ...ways("spaces", "spaces", spaces, (column) => `None: ${describeSpaces(column)}`),
    ...ways(
      "quantity",
      "quantity",
      kind || beds.length > 0 ? counts(open) : quantities,
      (column) => `None: column ${titleOf(column)} counts the units of each row`,
    ),
    ...ways(
      "all-beds",
      "all-beds",
      kind ? counts([...open, ...beds]) : [],
      (column) => `None: column ${titleOf(column)} counts the beds of all the units of each row`,
    ),
  ];
  const evidence = "No heading says which column names the rooms.";
  if (all.length === 0) {
    throw new FileError(
      `${evidence} An inventory has a row a unit, with the columns "Room" and "Beds".`,
      "BAD_MAPPING",
    );
  }
  // "Larch, 2" with no headings can hardly be anything else.
  const areSmall = (column: Column): boolean =>
    share(column, (text) => (wholeNumber(text) ?? 65) <= 64) > 0.5;
  const standsFirst = (column: Column): boolean =>
    column === open[0] &&
    column.header === "" &&
    column.variety === 1 &&
    !areSmall(column) &&
    open.filter(areSmall).length === 1;
  const likely = all.filter(({ role, column }) =>
    role === "quantity"
      ? quantities.includes(column)
      : role === "spaces"
        ? // "2-01" could as well be a floor and a room.
          roles.get(column) === "bed" && share(column, (text) => /\d/.test(splitSpace(text).bed)) === 0
        : role === "unit" && column !== kind && (column.key === "name" || standsFirst(column)),
  );
  const answer = readings.settle({
    key: "unit",
    code: likely.length === 1 ? "ASSUMPTION" : "BAD_MAPPING",
    evidence,
    question: "Which is it?",
    answers: all.map(({ value, label }) => ({ value, label })),
    assume: likely.length === 1 ? likely[0]!.value : undefined,
  });
  const way = all.find(({ value }) => value === answer);
  if (!way) throw new StoppedToAsk();
  if (kind && (way.role === "quantity" || way.role === "all-beds")) roles.set(kind, "kind");
  roles.set(way.column, way.role);
  return way.column;
}
