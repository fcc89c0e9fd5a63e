import { looseKey } from "../people/keys.js";
import { counted, listed, quote } from "../problems.js";
import { keyOf, possible } from "../readings.js";
import type { ReadContext } from "../source.js";
import { type Column, tally, unassigned, withRole } from "./column.js";
import type { Row } from "./find-header.js";
import { HINTS, headingKey, isCommonHeading, words } from "./headings.js";
import { isKnownTopic } from "./offers.js";
import { assign, settleRole } from "./roles.js";
import { YES } from "./scales.js";

const STATUS_HEADING =
  /^(((application|enroll?ment|housing|student|contract|booking|registration|record|assignment|reservation|resident|admission|offer|lease|current|participation|response) )?(status|stage)|(application|enroll?ment|contract|booking) state|(vertrags|buchungs|bewerbungs)?status|statut|estado|estatus|stato|response type|finished|role|distribution channel)$/;
/** These also head a state, a country or a year of study. */
const MAYBE_STATUS = /^(estado|stato|stage)$/;
const SUBMITTED_HEADING = /^(submitdate|date submitted)$/;
/** Headings over "Yes" and "No" that say who takes part. */
const IN_FLAG =
  /^(is |(are|do|will) you (be )?)?(still )?(finished|active|enrolled|attending|coming|participating|taking part|eligible|(need|require|want)s? ((on )?campus |student |university )?(housing|a (room|bed))|(housing|room|bed) (needed|required))( (for )?(this|next) (year|term|semester|fall))?\??$/;

/** Rows that are no response. Whoever wrote one may still take part. */
const NO_RESPONSE =
  /^(false|falsch|faux|(survey )?(preview|test)|.*spam|offline preview|incomplete|partial|unfinished)$/;
/** Qualtrics' statuses as numbers: preview, test and spam, also when imported or offline. */
const QUALTRICS_LEFT_OUT = /^(1|2|8|9|12|17)(\.0)?$/;
/** These say under any heading that something is off. */
const CANCELLED = words(
  "cancell?(?:ed|ation)|cancel|withdrawn|withdrew|gekundigt|withdrawal|no[ -]?show|dropped out|storniert|abgemeldet|zuruckgezogen|exmatrikuliert|annulee?|desiste\\w*|cancelad[oa]|anulad[oa]|geannuleerd|uitgeschreven|annullat[oa]|ritirat[oa]",
);
/** OneRoster's statuses and roles, and what offices write. */
const GONE =
  /^(tobedeleted|deleted|inactive|inaktiv|inactif|inactiv[oa]|baja|declined|rejected|denied|terminated|void|dropped|left|moved out|not (attending|coming|returning|enrolled)|teacher|instructor|(\w+ ?)?administrator|aide|guardian|parent|proctor|relative|staff|faculty|counselor|principal)$/;
const TAKES_PART =
  /^(true|wahr|vrai|ok|active|aktiv|actif|activ[oa]|actief|attiv[oa]|enrolled|confirmed|bestatigt|confirmee?|confirmad[oa]|eingeschrieben|inscrite?|accepted|admitted|approved|applied|assigned|unassigned|booked|reserved|registered|signed|paid|current|completed?|finished|submitted|received|checked in|in room|student|resident|learner|new|returning|returner|continuing|transfer|exchange|international|domestic|home|overseas|(in|out[ -]of)[ -]state|(full|part)[ -]time|(under|post)?graduate|freshman|first[ -]year|sophomore|junior|senior)( student)?$/;
/** These show a column to be a status under any heading. */
const ACTIVE = /^(active|aktiv|actif|activ[oa]|actief|attiv[oa]|enrolled|confirmed|accepted|admitted)$/;
const NO = /^(0|0\.0|no|n|false|nein|non|nee)$/;

/** "gone" rows are of people who take no part. */
type Verdict = "keep" | "skip" | "gone";

const headed = (column: Column, pattern: RegExp): boolean =>
  column.labels.some((label) => pattern.test(headingKey(label)));
const isCancelled = (key: string): boolean =>
  key.length <= 60 &&
  CANCELLED.test(key) &&
  !/\b(not|no|un|re\w+ed|pending|request\w*)\b(?![ -]?show)/.test(key);
const isOutFlag = ({ key }: Column): boolean =>
  (CANCELLED.test(key) || /^inactive\??$/.test(key)) &&
  /^(is |date (of )?)?\S+( out| show)?( date| on)?\??$/.test(key);

export function knownVerdict(key: string): Verdict | undefined {
  if (NO_RESPONSE.test(key)) return "skip";
  if (GONE.test(key) || isCancelled(key)) return "gone";
  return TAKES_PART.test(key) ? "keep" : undefined;
}

/** Drops previews, unfinished responses, staff and people who left, each with a notice. An unknown mark is a question. */
export function keepRealRows(
  columns: readonly Column[],
  rows: readonly Row[],
  context: ReadContext,
): { kept: Row[]; gone: Row[] } {
  const submitted = unassigned(columns).find(
    (column) => headed(column, SUBMITTED_HEADING) && column.cells.length > 0,
  );
  assign(submitted, "TIMESTAMP", "Its heading says so.");
  const isQualtrics = columns.some((column) => headed(column, /^response ?id$/));
  const tests = columns.flatMap((column) => {
    const role = column.mapping?.role;
    if (role === "TIMESTAMP" && headed(column, SUBMITTED_HEADING)) {
      return { column, verdicts: new Map<string, Verdict>([["", "skip"]]) };
    }
    const verdicts = (role ? role !== "STATUS" : column.added)
      ? undefined
      : judge(column, columns, rows, isQualtrics, context);
    return verdicts ? { column, verdicts } : [];
  });

  const gone: Row[] = [];
  const kept = rows.filter((row) => {
    for (const { column, verdicts } of tests) {
      const cell = row.cells[column.index] ?? "";
      const verdict = verdicts.get(cell) ?? "keep";
      if (verdict === "keep") continue;
      if (verdict === "gone") gone.push(row);
      const reason = cell ? `it is marked ${quote(cell)}` : "it was never submitted";
      const place = { row: row.number, column: column.index + 1 };
      context.problems.notice("SKIPPED_ROW", place, `the row is skipped, since ${reason}.`);
      return false;
    }
    return true;
  });
  return { kept, gone };
}

/** What each value of a column means for its row, if the column says anything about that. */
function judge(
  column: Column,
  columns: readonly Column[],
  rows: readonly Row[],
  isQualtrics: boolean,
  { readings }: ReadContext,
): Map<string, Verdict> | undefined {
  const isOtherSense =
    MAYBE_STATUS.test(column.key) && !column.cells.some(({ text }) => knownVerdict(looseKey(text)));
  const isTitled =
    (headed(column, STATUS_HEADING) && !isOtherSense) || headed(column, IN_FLAG) || isOutFlag(column);
  let isChosen = column.mapping !== undefined;
  if (!isTitled && !isChosen && column.fill > 0.3 && column.variety * column.cells.length > 12)
    return undefined;
  const counts = tally(column, rows, isTitled || isChosen ? Number.POSITIVE_INFINITY : 200);
  if (!counts) return undefined;
  const values = [...counts].map(([text, count]) => ({ text, count, key: looseKey(text) }));
  const verdicts = new Map<string, Verdict>();
  const ask = ({ text, count }: (typeof values)[number], assume?: string): void => {
    const answer = readings.settle({
      key: keyOf("status", column.header, text),
      code: assume ? "ASSUMPTION" : "BAD_MAPPING",
      place: { column: column.index + 1 },
      evidence: `${counted(count, "row is", "rows are")} marked ${quote(text)}.`,
      question: "Do they take part?",
      answers: possible({ keep: "Yes, they take part", skip: "No, leave them out" }),
      assume,
    });
    verdicts.set(text, answer === "skip" ? "gone" : "keep");
  };

  if (!isTitled && !isChosen) {
    const marks = values.filter(({ key }) => key.length <= 60 && CANCELLED.test(key));
    const isAboutElse = isCommonHeading(column.key) || isKnownTopic(column.key);
    const has = (word: RegExp): boolean => values.some(({ key }) => word.test(key));
    const isPlain =
      !isAboutElse &&
      values.length < 9 &&
      (has(ACTIVE) || (has(TAKES_PART) && (marks.length > 0 || has(GONE) || / status$/.test(column.key))));
    if (!isPlain && marks.length > 0) {
      // A cancelled meal plan is no cancelled student.
      for (const mark of marks) ask(mark);
      if ([...verdicts.values()].includes("gone")) assign(column, "STATUS", "You said so.");
      return verdicts;
    }
    if (!isPlain) {
      if (isAboutElse || !setsFewApart(column, columns, values, rows.length)) return undefined;
      const held = values.map(({ text, count }) => `${quote(text)} in ${counted(count, "row")}`);
      const doubt = {
        kind: "marks",
        evidence: `it holds ${listed(held)}.`,
        question: "Does it mark students who take no part?",
        roles: { STATUS: "Yes, ask me about each mark", IGNORE: "No, everyone takes part" },
        assume: "IGNORE" as const,
      };
      if (settleRole([column], doubt, readings) !== "STATUS") {
        // It may still be offered as a question.
        delete column.mapping;
        return undefined;
      }
      isChosen = true;
    }
  }
  if (!column.mapping)
    assign(column, "STATUS", isTitled ? "Its heading says so." : "Its cells say who takes part.");

  const isFlag = headed(column, IN_FLAG) || !headed(column, STATUS_HEADING);
  const unknown = values.filter(({ text, key }) => {
    const verdict = isOutFlag(column)
      ? NO.test(key) || /^[-–]$|^n\/a$/.test(key)
        ? "keep"
        : "gone"
      : isFlag && NO.test(key)
        ? headed(column, /^finished$/) || isChosen
          ? "skip"
          : "gone"
        : isFlag && /^(1|1\.0|yes|y|ja|oui|si)$/.test(key)
          ? "keep"
          : isQualtrics && QUALTRICS_LEFT_OUT.test(key)
            ? "skip"
            : (knownVerdict(key) ?? (isQualtrics && isTitled ? "keep" : undefined));
    if (verdict) verdicts.set(text, verdict);
    return !verdict;
  });
  // One mark on every row sets nobody apart, and many different ones are no status.
  if (unknown[0]?.count === rows.length || unknown.length > 12) return verdicts;
  const skipsSome = [...verdicts.values()].some((verdict) => verdict !== "keep");
  const most = Math.max(...values.map(({ count }) => count));
  for (const value of unknown) {
    const isUsual = value.count === most && value.count > rows.length / 2;
    ask(value, isUsual || (isChosen && skipsSome) ? "keep" : undefined);
  }
  return verdicts;
}

/** Whether one or two words mark a few rows, as a status does in any language. */
function setsFewApart(
  column: Column,
  columns: readonly Column[],
  values: readonly { text: string; key: string; count: number }[],
  rowCount: number,
): boolean {
  const blanks = values.reduce((rest, { count }) => rest - count, rowCount);
  const most = Math.max(blanks, ...values.map(({ count }) => count));
  const isWord = ({ text, key, count }: (typeof values)[number]): boolean =>
    /^\p{L}{3,}( \p{Ll}+)?$/u.test(text) &&
    !/^(false|none)$/.test(key) &&
    !YES.test(key) &&
    (count === most || !TAKES_PART.test(key)) &&
    !columns.some((other) => other !== column && other.cells.some((cell) => cell.text === text));
  return (
    rowCount >= 4 &&
    most >= 0.5 * rowCount &&
    values.length + Math.sign(blanks) >= 2 &&
    values.length <= 3 &&
    column.header !== "" &&
    !column.inSeries &&
    !column.key.endsWith("?") &&
    !HINTS.metadata.test(column.key) &&
    values.every(isWord) &&
    withRole(columns, "STATUS").length === 0
  );
}
