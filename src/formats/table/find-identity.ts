import type { ColumnRole } from "../import-types.js";
import type { Directory } from "../people/directory.js";
import { idKey, isEmail } from "../people/keys.js";
import { possible, type Readings } from "../readings.js";
import type { ReadContext } from "../source.js";
import { type Column, share, unassigned, withRole } from "./column.js";
import type { Row, Table } from "./find-header.js";
import { findNameParts, nameOptions, settleName } from "./find-name.js";
import { asksWhomToAvoid, HINTS, words } from "./headings.js";
import { ROLES_OF_PEOPLE } from "./loose-names.js";
import { withColumn } from "./open-table.js";
import { holdsKeys, identityReader } from "./read-identity.js";
import { namedElsewhere } from "./references.js";
import { assign, examples, settleRole, titleOf } from "./roles.js";
import { isDate, isSerialDate } from "./timestamps.js";

export const IDENTITY_ROLES = ["NAME", "FIRST_NAME", "LAST_NAME", "EMAIL", "EXTERNAL_ID"] as const;

const NUMBER_ROWS = "whose";
const NUMBERS_HEADING = "Row number";

const OTHER_CODE = words(
  "room|bed|unit|seat|locker|key|mobile|cell|tel\\w*|handy|fax|zip|post\\w*|plz|card|passport|ssn|social|insurance|tax|bank|account|iban|licen[cs]e|plate|fee|balance|amount|paid|budget|income|receipt|invoice|order|booking|lottery|priority|score|points|year|date|time|course|class|group|contact|submission|session",
);

/** Finds the columns that say when a row was written and whose it is. */
export function findIdentity(columns: readonly Column[], rows: readonly Row[], context: ReadContext): void {
  const { known, readings } = context;
  if (withRole(columns, "NAME_LIST").length > 0) return;
  const numbers = columns.find(({ added, header }) => added && header === NUMBERS_HEADING);
  assign(numbers, "NAME", "You said to number the rows.");
  const lacks = (...roles: ColumnRole[]): boolean => withRole(columns, ...roles).length === 0;
  const isOthers = ({ key }: Column): boolean =>
    asksWhomToAvoid(key) || HINTS.metadata.test(key.replace(/middle ?name/, ""));
  const candidates = (): Column[] =>
    unassigned(columns).filter(
      (column) => column.fill > 0 && !column.added && !isOthers(column) && !isTimeColumn(column),
    );
  const isAboutOthers = ({ inSeries, key }: Column): boolean =>
    (inSeries &&
      !/^(# )?(apellido|surname|last name)( ?#)?$/.test(columns.find((one) => one.key === key)!.stem)) ||
    (HINTS.choice.test(key.split("?")[0]!) && !/\b(your|my) (\w+ )?(name|e ?mail|id)\b/.test(key));
  const own = (): Column[] => candidates().filter((column) => !isAboutOthers(column));

  if (lacks("TIMESTAMP")) {
    const times = unassigned(columns).filter(isTimeColumn);
    assign(
      times.find(({ key }) => HINTS.endTime.test(key)) ?? times.at(-1),
      "TIMESTAMP",
      "Its cells are times.",
    );
  }
  if (lacks("EMAIL")) {
    const emails = own().filter((column) => share(column, isEmail) > 0.5);
    const titled = emails.filter(({ key }) => /mail/.test(key));
    const [first, ...others] = titled.length > 0 ? titled : emails;
    const fuller = others.find(({ fill }) => fill > (titled.length > 0 ? 2 : 1.2) * first!.fill);
    assign(fuller ?? first, "EMAIL", "Its cells are addresses.");
  }
  if (lacks("EXTERNAL_ID")) {
    const titled = own().filter((column) => HINTS.id.test(column.key) && share(column, isCode) > 0.8);
    const best = titled.find((column) => share(column, (text) => known.byId(text).length > 0) > 0.5);
    const usual =
      titled.find(({ key }) => /^(sourced|external)/.test(key)) ??
      titled.find(({ key }) => /^student/.test(key));
    assign(best ?? usual ?? titled[0], "EXTERNAL_ID", "Its heading says so, and its cells are codes.");
  }
  if (lacks("EXTERNAL_ID") && own().some(({ key }) => /\bname$/.test(key) && !HINTS.userName.test(key))) {
    const logins = own().filter((column) => HINTS.userName.test(column.key) && share(column, isCode) > 0.8);
    const login = logins.find((column) => namedElsewhere(columns, [column], rows, idKey) > 0.5);
    assign(login, "EXTERNAL_ID", "Other columns name people by it.");
  }
  if (lacks("NAME", "FIRST_NAME", "LAST_NAME")) {
    const options = (): ReturnType<typeof nameOptions> =>
      nameOptions(
        columns,
        lacks("EMAIL", "EXTERNAL_ID") && own().length === 0 ? candidates() : own(),
        rows,
        known,
      );
    let found = options();
    // Where nothing shows a column to be names, ids may be all that the rows have.
    if (lacks("EXTERNAL_ID") && !found[0]?.titled && !found[0]?.proof) {
      findUntitledId(columns, own(), rows, context);
      if (!lacks("EXTERNAL_ID")) found = options();
    }
    settleName(columns, found, context);
  }
  findNameParts(columns, (column) => !isOthers(column) && !isAboutOthers(column));
  if (lacks("EXTERNAL_ID")) findUntitledId(columns, own(), rows, context);
  if (lacks("EXTERNAL_ID") && !lacks("NAME", "FIRST_NAME")) findListNumbers(columns, own(), rows, readings);
  if (!lacks(...IDENTITY_ROLES) || columns.some(({ ground }) => ground?.certainty === "OPEN")) return;

  // People may be numbers or letters, as in a textbook.
  const full = candidates().filter(({ fill }) => fill > 0.9);
  const titled = own().find(({ key }) => HINTS.name.test(key) && key.split(" ").length < 3);
  const named = full
    .slice(0, 4)
    .find((column) => namedElsewhere(columns, [column], rows, idKey) > 0.5 && !isCategory(column, columns));
  const sure = titled ?? (columns.length === 1 ? full[0] : named === full[0] ? named : undefined);
  if (sure) assign(sure, "NAME", titled ? "Its heading says so." : "Other columns name the people in it.");
  for (const column of sure ? [] : full.filter((one) => one === named || one.variety > 0.7).slice(0, 4)) {
    const doubt = {
      kind: "names",
      evidence: `it holds ${examples(column)}, and no other column says whose each row is.`,
      question: "Does this stand for each student?",
      roles: { NAME: "Yes, call them by it", IGNORE: "No, something else" },
    };
    if (settleRole([column], doubt, readings) !== "IGNORE") return;
  }
  if (sure) return;
  readings.settle({
    key: NUMBER_ROWS,
    code: "BAD_MAPPING",
    evidence: "No column says whose each row is.",
    question: "Is each row one person, with no name?",
    answers: possible({ number: "Yes, number the rows" }),
    remedy: "asIdentity",
  });
}

/** For a survey that has no names, if the user said so. */
export function withRowNumbers(table: Table, readings: Readings): Table {
  return readings.answerTo(NUMBER_ROWS) === "number"
    ? withColumn(table, NUMBERS_HEADING, ({ number }) => `Row ${number}`)
    : table;
}

/** Towns come up in two columns as people do, but unlike people they often stand beside themselves. */
function isCategory(column: Column, columns: readonly Column[]): boolean {
  const besideItself = (text: string, { cells }: Row): boolean =>
    columns.some((other) => other !== column && cells[other.index] === text);
  return (
    column.variety < 0.7 && share(column, (text, row) => /\p{L}/u.test(text) && besideItself(text, row)) > 0.1
  );
}

function isCode(text: string): boolean {
  return text.length <= 64 && !/[@;]/.test(text) && (!text.includes(" ") || /\d/.test(text));
}

function isTimeColumn(column: Column): boolean {
  if (HINTS.otherDate.test(column.key)) return false;
  if (share(column, isDate) > 0.6) return true;
  const hasFraction = share(column, (text) => /[.,]\d*[1-9]/.test(text)) > 0.3;
  if (HINTS.time.test(column.key))
    return share(column, (text) => isSerialDate(text) || /^\d{10,13}$/.test(text)) > 0.6;
  return hasFraction && share(column, isSerialDate) > 0.9;
}

/** A column of codes that others refer to, or that looks like nothing but ids. A survey's own "ID" only counts its responses. */
function findUntitledId(
  columns: readonly Column[],
  pool: Column[],
  rows: readonly Row[],
  { known, readings }: ReadContext,
): void {
  const isSurvey = withRole(columns, "TIMESTAMP").length > 0;
  const isOnlyKey = withRole(columns, "NAME", "FIRST_NAME", "EMAIL").length === 0;
  const codes = pool.filter(
    (column) =>
      column.fill > 0.7 &&
      share(column, isCode) > 0.9 &&
      (column.variety > 0.7 || isOnlyKey) &&
      !holdsKeys(column),
  );
  for (const column of codes.slice(0, 8)) {
    const isTitled = HINTS.plainId.test(column.key);
    const isSmall =
      share(column, (text) => /^\d{1,3}$/.test(text)) > 0.3 ||
      /^[01]$/.test(rows[0]?.cells[column.index] ?? "");
    if (isSmall && (isSurvey || !isTitled)) continue;
    const isKnown = share(column, (text) => known.byId(text).length > 0) > 0.5;
    const fits =
      isTitled && !isSurvey
        ? !isSmall || known.people.length === 0 || isOnlyKey || agrees(column, columns, known)
        : isKnown
          ? isOnlyKey || agrees(column, columns, known)
          : column.fill > 0.9 &&
            share(column, (text) => /^\S*\d\S*$/.test(text)) > 0.5 &&
            (column.variety > 0.7 ||
              share(column, (text) => text.length > 3 && !/[ap]m|:/i.test(text)) > 0.9) &&
            namedElsewhere(columns, [column], rows, idKey) > 0.5;
    if (!fits) continue;
    const evidence = isKnown
      ? "Its cells are the ids of known people."
      : isTitled
        ? "Its heading says so."
        : "Other columns name people by it.";
    assign(column, "EXTERNAL_ID", evidence);
    return;
  }

  const pattern = (text: string): string => text.replace(/\d+/g, "0").replace(/\p{L}/gu, "a");
  const alike = codes.filter(
    (column) =>
      column.variety > 0.85 &&
      !OTHER_CODE.test(column.key) &&
      !HINTS.otherDate.test(column.key) &&
      !(isSurvey && HINTS.plainId.test(column.key)) &&
      share(
        column,
        (text) =>
          /^(?=.{5})[\p{L}/-]*\d{3,9}(?:[/-]?[\p{L}\d]{1,5})?$/u.test(text) &&
          !isDate(text) &&
          pattern(text) === pattern(column.cells[0]!.text),
      ) > 0.8,
  );
  // Ids that the known people do not have are another system's.
  if (!isOnlyKey && known.people.some(({ externalId }) => externalId)) return;
  for (const column of alike.slice(0, 3)) {
    const doubt = {
      kind: "ids",
      evidence: `it holds a different code in each row, such as ${examples(column)}.`,
      question: "Is this the student id?",
      roles: { EXTERNAL_ID: "Yes, the student id", IGNORE: "No, something else" },
      // A wrong id could join two people in a later round, and a missing one is asked about when it is needed.
      assume: alike.length === 1 || isOnlyKey ? ("EXTERNAL_ID" as const) : ("IGNORE" as const),
    };
    if (settleRole([column], doubt, readings) !== "IGNORE") return;
  }
}

/** Shirt numbers or places in a class list, by which another column names people. */
function findListNumbers(
  columns: readonly Column[],
  pool: readonly Column[],
  rows: readonly Row[],
  readings: Readings,
): void {
  const isNumber = (text: string): boolean => /^\d{1,3}$/.test(text);
  for (const column of pool.filter(
    (one) => one.fill === 1 && one.variety === 1 && share(one, isNumber) === 1,
  )) {
    const numbers = new Set(rows.map(({ cells }) => cells[column.index]));
    const namesOthers = (text: string, { cells }: Row): boolean =>
      text.split(/[ ,;/&+]+/).every((part) => numbers.has(part) && part !== cells[column.index]);
    const naming = unassigned(columns).filter(
      (other) => other.variety > 0.6 && share(other, namesOthers) === 1,
    );
    const lead = naming.find(({ cells }) => cells.length >= 4);
    // Any small number is among those that count the rows, as the ranks of a grid are.
    const countsRows = share(column, (text) => Number(text) <= rows.length + 1) === 1;
    const numeric = columns.filter((other) => share(other, isNumber) > 0.8);
    if (!lead || (countsRows && numeric.length > 5)) continue;
    const doubt = {
      kind: "ids",
      evidence: `column ${titleOf(lead)} holds the numbers that other rows have here.`,
      question: "Are people named by these numbers?",
      roles: { EXTERNAL_ID: "Yes, they are their ids", IGNORE: "No, something else" },
      assume: countsRows ? ("IGNORE" as const) : undefined,
    };
    const role = settleRole([column], doubt, readings);
    if (role === "IGNORE") continue;
    const use = {
      kind: "people",
      evidence: "it names people by their numbers.",
      question: "What does it hold?",
    };
    for (const other of role ? naming : []) settleRole([other], { ...use, roles: ROLES_OF_PEOPLE }, readings);
    return;
  }
}

/** Whether the known people with these ids are the people whom the rows name. */
function agrees(column: Column, columns: readonly Column[], known: Directory): boolean {
  const identity = identityReader(columns);
  const contradicts = (text: string, row: Row): boolean => {
    const { name, email } = identity(row);
    const [holder] = known.byId(text);
    return holder !== undefined && ![...known.byName(name), ...known.byEmail(email)].includes(holder);
  };
  return share(column, contradicts) < 0.3;
}
