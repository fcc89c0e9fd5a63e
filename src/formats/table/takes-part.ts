import { NO as CROSS, YES as TICK } from "../inventory/tags.js";
import { looseKey } from "../people/keys.js";
import { counted, listed, quote } from "../problems.js";
import { keyOf, possible, type Readings } from "../readings.js";
import type { ReadContext } from "../source.js";
import { type Column, tally, withRole } from "./column.js";
import type { Row } from "./find-header.js";
import { HINTS, isNegative, words } from "./headings.js";
import { isKnownTopic } from "./offers.js";
import { assign, columnKey } from "./roles.js";
import { NO, YES } from "./scales.js";
import { knownVerdict } from "./status.js";

/** A heading with one of these, and no other topic, is asked about even in a form full of habits. */
const STAY = new RegExp(
  words(
    "(?:need|requir|want|book)\\w* (?:an? )?(?:\\w+ )?(?:room|bed)|(?:room|bed) (?:need|requir|want|book)\\w*|housing|accommodation|lodging|hotel|stay(?:s|ing)?|overnight|nights|sleep(?:s|ing)? (?:over|on site)|attend\\w*|coming|going|joining|participat\\w+|tak\\w+ part|confirmed|rsvp|residential|board(?:er|ing)|commut\\w+|day (?:camper|student|visitor|only)|wait(?:ing)? ?list\\w*|ubernacht\\w*|unterkunft|teiln\\w+|hebergement|alojamiento|overnacht\\w*",
  ).source,
  "gu",
);
/** These say under any heading that someone may need no bed among the others. */
const ABSENT = words(
  "(?:not|no longer|\\w+n't) (?:be )?(?:coming|going|attend\\w*|stay\\w*|join\\w*)|no (?:bed|room) (?:needed|required)|day (?:camp\\w*|student|pupil|visitor|only|trip)|commuter|wait(?:ing)? ?list\\w*|own (?:room|accommodation|tent|hotel)|left (?:the )?school|warteliste",
);
const STAFF =
  /^(staff|teacher|leader|counsell?or|chaperone|driver|adult|lehrer(in)?|betreuer(in)?|accompagnateur|monitor)$/;
const MOST_VALUES = 8;
const MOST_NOTES = 200;

const isYes = (key: string): boolean => YES.test(key) || TICK.test(key);
const isNo = (key: string): boolean => NO.test(key) || CROSS.test(key);

/** Leaves out those whom a column says take no part. A column of yes and no that may say so is asked about. */
export function keepThoseWhoTakePart(
  columns: readonly Column[],
  rows: readonly Row[],
  context: ReadContext,
): { kept: readonly Row[]; gone: Row[] } {
  const tests = columns.flatMap((column) => {
    const isChosen = column.mapping?.role === "TAKES_PART";
    if (!isChosen && (column.mapping || column.added)) return [];
    const counts = tally(column, rows, isChosen ? Number.POSITIVE_INFINITY : MOST_VALUES);
    const answer = isChosen ? "yes" : counts && askAboutColumn(column, counts, columns, rows, context);
    if (!isChosen && !column.ground) return askAboutMarks(column, columns, rows, context);
    if (answer !== "yes" && answer !== "no") return [];
    if (!isChosen) assign(column, "TAKES_PART", "You said so.");
    return { column, out: valuesLeftOut(column, counts!, answer === "yes", rows.length, context) };
  });
  if (tests.length === 0) return { kept: rows, gone: [] };
  const gone: Row[] = [];
  const kept = rows.filter((row) => {
    const test = tests.find(({ column, out }) => out.has(row.cells[column.index] ?? ""));
    if (!test) return true;
    const cell = row.cells[test.column.index];
    const text = `the row is skipped, since it is ${cell ? `marked ${quote(cell)}` : "not marked"}.`;
    context.problems.notice("SKIPPED_ROW", { row: row.number, column: test.column.index + 1 }, text);
    gone.push(row);
    return false;
  });
  return { kept, gone };
}

/** Asks about values such as "Day camp" or "not coming", whatever their heading. */
function askAboutMarks(
  column: Column,
  columns: readonly Column[],
  rows: readonly Row[],
  { options, readings }: ReadContext,
): { column: Column; out: Set<string> }[] {
  if (HINTS.metadata.test(column.key) || column.key.endsWith("?")) return [];
  const counts = [...(tally(column, rows, MOST_NOTES) ?? [])];
  const marks = counts.filter(([text, count]) => {
    const key = text.length <= 60 && count < rows.length ? looseKey(text) : "";
    return ABSENT.test(key) || (options.forRooms && STAFF.test(key));
  });
  const out = new Set(marks.filter((mark) => isLeftOut(column, mark, readings)).map(([text]) => text));
  const why = " Unlike most, they name nobody.";
  for (const mark of marks.length > 0 ? [] : marksOfTheSilent(column, counts, columns, rows))
    if (isLeftOut(column, mark, readings, { why, assume: "keep" })) out.add(mark[0]);
  if (out.size === 0) return [];
  assign(column, "STATUS", "You said so.");
  return [{ column, out }];
}

/** Short exceptions in a column that only rows without wishes have, as a cancellation is in any language. */
function marksOfTheSilent(
  column: Column,
  counts: readonly [string, number][],
  columns: readonly Column[],
  rows: readonly Row[],
): [string, number][] {
  const wishes = withRole(columns, "CHOICE", "CANDIDATE", "MUST_SHARE");
  const isUniform = column.fill < 0.5 || counts.some(([, count]) => count > 0.7 * rows.length);
  if (wishes.length === 0 || counts.length === 0 || !isUniform) return [];
  const wishing = rows.filter(({ cells }) => wishes.some(({ index }) => cells[index]));
  if (wishing.length <= rows.length / 2) return [];
  const theirs = tally(column, wishing, MOST_NOTES)!;
  const marks = counts.filter(([text]) => !theirs.has(text) && /^\p{L}[\p{L}\p{M} .!-]{1,29}$/u.test(text));
  return marks.length <= MOST_VALUES ? marks : [];
}

function isLeftOut(
  column: Column,
  [text, count]: readonly [string, number],
  readings: Readings,
  { why = "", assume }: { why?: string; assume?: "keep" } = {},
): boolean {
  const answer = readings.settle({
    key: keyOf("status", column.header, text || "blank"),
    code: assume ? "ASSUMPTION" : "BAD_MAPPING",
    place: { column: column.index + 1 },
    evidence: `${counted(count, "row is", "rows are")} ${text ? `marked ${quote(text)}` : "not marked"}.${why}`,
    assume,
    question: "Do they take part?",
    answers: possible({ keep: "Yes, they take part", skip: "No, leave them out" }),
  });
  return answer === "skip";
}

function askAboutColumn(
  column: Column,
  counts: ReadonlyMap<string, number>,
  columns: readonly Column[],
  rows: readonly Row[],
  { options, readings }: ReadContext,
): string | undefined {
  const { key, index } = column;
  const keys = [...counts.keys()].map(looseKey);
  const blanks = [...counts.values()].reduce((rest, count) => rest - count, rows.length);
  const rest = key.replace(STAY, "");
  const isAboutStay =
    rest !== key && !isKnownTopic(rest) && !HINTS.thing.test(rest) && !HINTS.choice.test(rest);
  const isFlag =
    keys.some(isYes) &&
    (keys.some(isNo) || blanks > 0) &&
    keys.filter((one) => !isYes(one) && !isNo(one)).length <= Number(isAboutStay);
  const hasRefusals =
    keys.length + Math.sign(blanks) > 1 &&
    keys.some((one) => isNo(one) || isNegative(one) || one.search(STAY) >= 0);
  const isUnknown =
    !isKnownTopic(key) && !HINTS.metadata.test(key) && !/\b(you|your|i|my)\b/.test(key) && !column.inSeries;
  if (!(isAboutStay ? isFlag || hasRefusals : isFlag && isUnknown && options.forRooms)) return undefined;

  // Someone who names a roommate takes part. If rows of every mark do, the column is about something else.
  const wishes = withRole(columns, "CHOICE", "CANDIDATE");
  const wishing = rows.filter(({ cells }) => wishes.some((one) => cells[one.index]));
  const wishesBy = tally(column, wishing, MOST_VALUES)!;
  const isHarmless =
    !isAboutStay &&
    [...counts].every(([text, count]) => (wishesBy.get(text) ?? 0) >= count / 2) &&
    wishing.filter(({ cells }) => !cells[index]).length >= blanks / 2;
  const held = [...counts].map(([text, count]) => `${quote(text)} in ${counted(count, "row")}`);
  const answer = readings.settle({
    key: columnKey("takes-part", column),
    code: isHarmless ? "IGNORED_COLUMN" : "BAD_MAPPING",
    place: { column: index + 1 },
    evidence: `it holds ${listed([...held, ...(blanks > 0 ? [`nothing in ${blanks}`] : [])])}.`,
    question: "Does it say who needs a bed?",
    answers: possible({
      yes: isFlag ? "Yes, only those with a yes take part" : "Yes, ask me about each answer",
      ...(isFlag && { no: "Yes, those with a yes take no part" }),
      ignore: "No, everyone takes part",
    }),
    assume: isHarmless ? "ignore" : undefined,
  });
  // It keeps no role, so that it can still be offered as a question.
  column.ground = {
    certainty: !answer ? "OPEN" : isHarmless ? "ASSUMED" : "SURE",
    evidence: "It may say who takes part.",
  };
  return answer;
}

function valuesLeftOut(
  column: Column,
  counts: ReadonlyMap<string, number>,
  yesIsIn: boolean,
  rowCount: number,
  { readings }: ReadContext,
): Set<string> {
  const keys = [...counts.keys()].map(looseKey);
  const blanks = [...counts.values()].reduce((rest, count) => rest - count, rowCount);
  // Beside ticks alone a blank is a no, and beside crosses alone a yes.
  const blank = keys.every(isYes) ? "no" : keys.every(isNo) ? "yes" : "";
  const out = [...counts, ...(blanks > 0 ? [["", blanks] as const] : [])].filter(([text, count]) => {
    const key = text ? looseKey(text) : blank;
    if (isYes(key) || isNo(key)) return isYes(key) !== yesIsIn;
    const verdict = knownVerdict(key);
    return verdict ? verdict !== "keep" : isLeftOut(column, [text, count], readings);
  });
  return new Set(out.map(([text]) => text));
}
