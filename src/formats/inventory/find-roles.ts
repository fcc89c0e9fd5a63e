import { fold } from "../people/keys.js";
import { listed, StoppedToAsk } from "../problems.js";
import { possible, type Readings } from "../readings.js";
import type { FileContext } from "../source.js";
import { type Column, share } from "../table/column.js";
import type { Row } from "../table/find-header.js";
import { columnKey, examples, titleOf } from "../table/roles.js";
import { wholeNumber } from "../table/whole-number.js";
import { holdsSpaces } from "./bed-spaces.js";
import { describeSpaces, findKindsOfRoom, findUnits } from "./find-units.js";
import { askAboutOthers, isFeature } from "./other-columns.js";
import { bedsInCell, columnsOf, PUBLIC_ROLES, type Role, type Roles, roleByHeading } from "./roles.js";
import { bedsIn } from "./unit-list.js";

const MOST_COLUMNS = 20;
const MOST_KINDS = 12;
const EACH_HAS = Object.fromEntries(
  [2, 3, 4].map((beds) => [`each:${beds}`, `None: every room has ${beds}`]),
);

/** Columns that share a heading go by their letters. */
const answerValue = (column: Column, among: readonly Column[]): string =>
  columnKey(
    "column",
    among.some(({ key, index }) => key === column.key && index !== column.index)
      ? { ...column, header: "" }
      : column,
  );
const areCounts = (column: Column): boolean => share(column, (text) => (bedsInCell(text) ?? 65) <= 64) >= 0.8;

/** Gives each column a role. Whatever could add, drop or merge a bed is asked, unless the user or its heading settles it. */
export function findRoles(
  all: readonly Column[],
  rows: readonly Row[],
  roles: Roles,
  context: FileContext,
): void {
  const { readings } = context;
  const columns = all.filter(({ cells, chosen }) => chosen || cells.length > 0);
  for (const column of columns) {
    const role = column.chosen
      ? (Object.keys(PUBLIC_ROLES) as Role[]).find((one) => PUBLIC_ROLES[one] === column.mapping!.role)
      : roleByHeading(column.key);
    // "Available" above 3 and 2 counts beds.
    const least = /occupied|reserved/.test(column.key) ? 0 : 1;
    const counts =
      (role === "in-use" || role === "out-of-use") &&
      share(column, (text) => (wholeNumber(text) ?? 0) > least) > 0;
    if (!role || (counts && !column.chosen)) continue;
    roles.set(column, role);
    column.ground ??= { certainty: "SURE", evidence: "Its heading says so." };
  }
  const open = (): Column[] => columns.filter((column) => !roles.has(column));

  findKindsOfRoom(columns, roles);
  const names = columnsOf(roles, "flat", "unit");
  const given = columnsOf(roles, "unit", "spaces", "quantity", "all-beds").filter(({ chosen }) => chosen);
  const unit =
    given.findLast((column) => roles.get(column) !== "unit") ??
    given.at(-1) ??
    (names.length > 1 ? pickUnit(names, readings) : (names[0] ?? findUnits(open(), roles, readings)));
  // A flat that holds the unit is part of its name, and a room within it is part of a bed's.
  const isInside = (other: Column): boolean =>
    roles.get(other) === roles.get(unit) || unit.chosen
      ? other.index > unit.index
      : roles.get(unit) === "flat";
  const isCounted = roles.get(unit) === "quantity" || roles.get(unit) === "all-beds";
  const others = names.filter((column) => column !== unit);
  for (const [other, role] of others.map(
    (column) => [column, isCounted ? "kind" : isInside(column) ? "bed" : "part"] as const,
  ))
    roles.set(other, role);
  if (names.includes(unit)) roles.set(unit, "unit");

  const counts = columnsOf(roles, "beds");
  const lacksBeds =
    counts.length === 0 &&
    roles.get(unit) === "unit" &&
    columnsOf(roles, "bed").every((column) => names.includes(column));
  const offered =
    counts.length > 1 && !counts.every(({ chosen }) => chosen)
      ? pickBeds(
          {
            evidence: "More than one column counts beds.",
            question: "Which gives the beds to fill?",
            from: counts,
          },
          roles,
          readings,
        )
      : lacksBeds
        ? findBeds(unit, open(), names.length > 1, roles, readings)
        : [];
  askAboutOthers(open(), offered, rows, roles, context);
  settleWeights(columnsOf(roles, "beds"), readings);
}

function columnAnswers(columns: readonly Column[]): { value: string; label: string }[] {
  return columns.slice(0, MOST_COLUMNS).map((column) => ({
    value: answerValue(column, columns),
    label: `Column ${titleOf(column)}, such as ${examples(column)}`,
  }));
}

function pickUnit(names: readonly Column[], readings: Readings): Column {
  const answer = readings.settle({
    key: "unit",
    code: "BAD_MAPPING",
    evidence: "More than one column could name the units.",
    question: "Which names those whose beds are filled together?",
    answers: columnAnswers(names),
  });
  if (!answer) throw new StoppedToAsk();
  return names.find((column) => answerValue(column, names) === answer)!;
}

/** Where no heading counts the beds: numbers do all the same, or words such as "Double", or each row is one. */
function findBeds(
  unit: Column,
  open: readonly Column[],
  isNested: boolean,
  roles: Roles,
  readings: Readings,
): Column[] {
  const isWorded = (column: Column): boolean =>
    column.fill > 0.7 &&
    share(column, (text) => /\p{L}/u.test(text)) > 0.5 &&
    new Set(column.cells.map(({ text }) => fold(text))).size <= MOST_KINDS;
  const kinds = columnsOf(roles, "kind").filter(isWorded);
  const sized = columnsOf(roles, "kind").find(
    (column) => share(column, (text) => /\p{L}/u.test(text) && bedsIn(text) !== undefined) === 1,
  );
  const numbers = open.filter(areCounts);
  const isSpaced = holdsSpaces(unit);
  // Beside "101-A" and "101-B", "Double" is more likely their room than each of them.
  const isPlain = !isNested && !isSpaced && (numbers.length === 0 || unit.header === "");
  const likely =
    numbers.length === 1
      ? numbers[0]
      : (sized ?? (unit.variety === 1 && kinds.length === 1 && numbers.length === 0 ? kinds[0] : undefined));
  return pickBeds(
    {
      evidence: "No heading says which column gives the beds.",
      question: "Which counts them?",
      from: [...new Set([...(sized ? [sized] : []), ...numbers, ...kinds, ...open.filter(isWorded)])],
      more: {
        rows: "None: each row is one bed",
        ...(!isSpaced && EACH_HAS),
        ...(isSpaced && { spaces: `None: ${describeSpaces(unit)}` }),
      },
      assume: isPlain ? likely : undefined,
    },
    roles,
    readings,
  );
}

interface BedsDoubt {
  evidence: string;
  question: string;
  from: Column[];
  more?: Record<string, string>;
  assume?: Column | undefined;
}

/** Returns the columns that the user saw and passed over. */
function pickBeds(
  { from, more = {}, assume, ...doubt }: BedsDoubt,
  roles: Roles,
  readings: Readings,
): Column[] {
  const terms = from.filter(
    (column) => roles.get(column) !== "kind" && areCounts(column) && !isFeature(column.key),
  );
  const sum = terms.length > 1 ? { sum: `The sum of ${listed(terms.map(titleOf), MOST_COLUMNS)}` } : {};
  const answer = readings.settle({
    ...doubt,
    key: "beds",
    code: assume ? "ASSUMPTION" : "BAD_MAPPING",
    question: doubt.question + (terms.length > 1 ? " Or are they added up?" : ""),
    answers: [...columnAnswers(from), ...possible({ ...sum, ...more } as Record<string, string>)],
    accepts: (value) => "rows" in more && /^each:[1-9]\d?$/.test(value),
    assume: assume && answerValue(assume, from),
  });
  if (!answer) throw new StoppedToAsk();
  const chosen = answer === "sum" ? terms : from.filter((column) => answerValue(column, from) === answer);
  for (const column of columnsOf(roles, "beds")) roles.set(column, "ignore");
  // The copy lets a column such as "Room type" be the kind as well.
  for (const column of chosen) roles.set(roles.get(column) === "kind" ? { ...column } : column, "beds");
  if (answer === "spaces") roles.set(columnsOf(roles, "unit")[0]!, "spaces");
  return assume ? [] : from;
}

/** In a sum, "Bunk beds" or "Double beds" may each sleep two. */
function settleWeights(columns: readonly Column[], readings: Readings): void {
  for (const column of columns) {
    if (
      column.mapping?.weight ||
      !/\b(double|queen|king|bunks?|doppel\w*|etagen\w*|stockbett\w*|literas?|stapelbed\w*)\b/.test(
        column.key,
      )
    )
      continue;
    if (/\b(lower|upper|top|bottom)\b/.test(column.key)) continue;
    const answer = readings.settle({
      key: columnKey("sleeps", column),
      code: "BAD_MAPPING",
      place: { column: column.index + 1 },
      evidence: "it counts beds that may be for two.",
      question: "How many does each sleep?",
      answers: possible({ 1: "One", 2: "Two" }),
    });
    column.mapping = { role: "BEDS", weight: Number(answer ?? 1) };
  }
}
