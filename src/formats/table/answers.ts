import { MAX_OPTIONS, MAX_QUESTIONS } from "../../preferences/limits.js";
import type { ImportAnswer, ImportPlan, ImportQuestion } from "../import-types.js";
import { looseKey, tidy } from "../people/keys.js";
import { FileError, quote } from "../problems.js";
import { keyOf, possible } from "../readings.js";
import type { ReadContext } from "../source.js";
import { Options } from "./answer-cells.js";
import { type Column, unassigned, withRole } from "./column.js";
import type { Row } from "./find-header.js";
import { growthsFor, piecesOf } from "./growth.js";
import { headingKey, headingSubjects } from "./headings.js";
import { offerOf } from "./offers.js";
import { assign, settleRole } from "./roles.js";
import { NO, YES } from "./scales.js";

const NOT_TICKED = /^(|0|n|no|false|not selected|n\/a|-99)$/i;

const plain = (text: string): string =>
  headingKey(text)
    .replace(/[?!]+$/, "")
    .trim();

export function findAnswersByHeading(columns: readonly Column[], questions: readonly ImportQuestion[]): void {
  const chosen = new Set(withRole(columns, "ANSWER").map(({ mapping }) => mapping!.question));
  for (const question of questions.filter(({ key }) => !chosen.has(key))) {
    const [key, text] = [plain(question.key), plain(question.text)];
    const options = new Options(question);
    const isIt = (label: string): boolean => [key, text].includes(plain(label));
    const open = unassigned(columns);
    const ticks = open.filter(
      ({ header }) => tickedOption(header, options) >= 0 && isIt(headingSubjects(header)[0]!.stem),
    );
    const column =
      open.find(({ labels }) => labels.some(isIt)) ??
      open.find(({ header }) => headingSubjects(header).some(({ subject }) => isIt(subject))) ??
      open.find((other) => text.length > 12 && other.key.includes(text));
    for (const own of ticks.length > 0 ? ticks : column ? [column] : []) {
      assign(own, { role: "ANSWER", question: question.key }, "Its heading is the question.");
    }
  }
}

/** A column may belong to a question if its cells are that question's options, and no other column's are. */
export function findAnswersByCells(
  columns: readonly Column[],
  rows: readonly Row[],
  { options: { questions = [] }, readings }: ReadContext,
): void {
  const chosen = new Set(withRole(columns, "ANSWER").map(({ mapping }) => mapping!.question));
  const open = questions.filter(({ key }) => !chosen.has(key)).map((question) => new Options(question));
  if (open.length === 0) return;
  const isTitled = ({ key }: Column, { question }: Options): boolean =>
    key.includes(plain(question.key).replace(/(?<=\w{4})(ing|e|s)$/, ""));
  const fits = unassigned(columns).flatMap((column) => {
    const cells = rows.slice(0, 500).flatMap(({ cells }) => cells[column.index] || []);
    // Any file can have a column of "Yes" and "No", so those are no evidence.
    const isYesOrNo = cells.every((text) => YES.test(looseKey(text)) || NO.test(looseKey(text)));
    const isOption = (options: Options, text: string): boolean =>
      !/^[\d.,]+$/.test(text) && Boolean(options.read(text)?.length);
    const counts = open.map((options) =>
      isYesOrNo && !isTitled(column, options) ? 0 : cells.filter((text) => isOption(options, text)).length,
    );
    const most = Math.max(...counts);
    return open
      .filter((_, i) => counts[i] === most && most > 0.7 * cells.length)
      .map((options) => ({ column, options }));
  });
  for (const { column, options } of fits) {
    const rivals = fits.filter((fit) => fit.column === column || fit.options === options);
    // Among questions with the same options, a heading may still hold the key.
    const [only, other] =
      rivals.length > 1 ? rivals.filter((fit) => isTitled(fit.column, fit.options)) : rivals;
    if (other || only?.column !== column || only.options !== options) continue;
    const { key, text } = options.question;
    const doubt = {
      kind: "answers",
      evidence: `its cells are options of the question ${quote(text)}, but its heading is not that question.`,
      question: "Does it answer that question?",
      roles: { ANSWER: "Yes, the same question", IGNORE: "No, another one" },
      assume: "ANSWER" as const,
    };
    if (settleRole([column], doubt, readings) === "ANSWER") column.mapping!.question = key;
    else delete column.mapping;
  }
}

/** Offers the columns that nothing else uses as questions, and makes questions of those that the user took. */
export function offerQuestions(
  columns: readonly Column[],
  rows: readonly Row[],
  { options: { questions = [], addQuestions } }: ReadContext,
): Pick<ImportPlan, "offers" | "questions"> {
  const taken = new Set(questions.map(({ key }) => key));
  const found: Pick<ImportPlan, "offers" | "questions"> = { offers: [], questions: [] };
  for (const column of columns) {
    const { mapping } = column;
    const isAsked = mapping?.role === "ANSWER" && !questions.some(({ key }) => key === mapping.question);
    const isSpare = !mapping || (mapping.role === "IGNORE" && column.chosen);
    const offer =
      isAsked || (isSpare && found.offers.length < MAX_QUESTIONS) ? offerOf(column, rows, taken) : undefined;
    if (isAsked && !offer) {
      const text = `its cells cannot be the options of a question, which has 2 to ${MAX_OPTIONS} short ones.`;
      throw new FileError(text, "BAD_MAPPING", { column: column.index + 1 });
    }
    if (!offer) continue;
    found.offers.push(offer);
    if (!isAsked && !(addQuestions && offer.suggested && !mapping)) continue;
    const { key, text } = offer;
    const question = {
      key,
      text,
      kind: mapping?.kind ?? offer.kind,
      options: mapping?.options ?? offer.options,
    };
    found.questions.push({ ...question, weight: mapping?.weight ?? undefined });
    assign(column, { role: "ANSWER", question: key }, "It becomes a new question.");
  }
  return found;
}

/** The option that a column of ticks stands for, as in "Hobbies [Music]". */
function tickedOption(header: string, options: Options): number {
  const [first] = headingSubjects(header);
  return first?.stem && options.question.kind === "MULTIPLE" ? options.byText(first.subject) : -1;
}

/** `changed` holds the file's new questions, and takes those that grow to fit its cells. */
export function answerReader(
  columns: readonly Column[],
  changed: ImportPlan["questions"],
  context: ReadContext,
): ((row: Row) => ImportAnswer[]) | undefined {
  const questions = [...(context.options.questions ?? []), ...changed];
  const readers = questions.flatMap((question) => {
    const options = new Options(question);
    const own = withRole(columns, "ANSWER").filter(({ mapping }) => mapping!.question === question.key);
    // A new question is one column, whatever its heading ends in.
    const tickOf = (header: string): number =>
      header === question.text ? -1 : tickedOption(header, options);
    return own.length > 0
      ? {
          question,
          options,
          own: own.map(({ index, header }) => ({ index, header, tick: tickOf(header) })),
          given: [] as number[][],
        }
      : [];
  });
  if (readers.length === 0) return undefined;
  for (const { key, text } of questions.filter((one) => !readers.some(({ question }) => question === one))) {
    const fact = `No column was found for the question ${quote(text)}. Head one ${quote(key)}, or map it.`;
    context.problems.notice("IGNORED_COLUMN", {}, fact);
  }

  type Reader = (typeof readers)[number];

  function grow(reader: Reader, grown: ImportQuestion): void {
    const { key, options: labels } = reader.options.question;
    // A new point in the middle of a scale moves what earlier rows chose.
    for (const choices of reader.given)
      for (const [at, choice] of choices.entries()) choices[at] = grown.options.indexOf(labels[choice]!);
    const at = changed.findIndex((one) => one.key === key);
    changed[at < 0 ? changed.length : at] = grown;
    reader.options = new Options(grown);
  }

  function read(reader: Reader, text: string, row: number, column: Reader["own"][number]): number[] {
    const known = reader.options.read(text);
    if (known) return known;
    const { key, kind, options: labels } = reader.options.question;
    const pieces = kind === "MULTIPLE" ? piecesOf(text) : [];
    if (pieces.length > 1) return pieces.flatMap((piece) => read(reader, piece, row, column));
    const growths = growthsFor(reader.options, text);
    // A question that was made of this column has only the options that had come up by then.
    const isMadeOfIt = column.header === reader.question.text;
    const answer = context.readings.settle({
      key: keyOf("value", key, text),
      code: "BAD_ANSWER",
      place: { row, column: column.index + 1 },
      evidence: `${quote(text)} is not an answer to ${quote(reader.question.text)}.`,
      question: "Which option does it mean?",
      answers: [
        ...labels.map((label) => ({ value: label, label })),
        ...growths.map(({ value, label }) => ({ value, label })),
        ...possible({ "(skip)": "Leave it unanswered" }),
      ],
      assume: growths.find(({ isPlain }) => isPlain && isMadeOfIt)?.value,
      suggestions: labels.slice(0, 12),
    });
    const growth = growths.find(({ value }) => value === answer);
    if (!growth) return labels.includes(answer!) ? [labels.indexOf(answer!)] : [];
    grow(reader, growth.question);
    return answer === "(several)" ? read(reader, text, row, column) : (reader.options.read(tidy(text)) ?? []);
  }

  return ({ number, cells }) =>
    readers.flatMap((reader) => {
      const chosen: number[] = [];
      const takesSeveral = (): boolean => reader.options.question.kind === "MULTIPLE";
      for (const column of reader.own) {
        const text = cells[column.index] ?? "";
        if (column.tick < 0) chosen.push(...read(reader, text, number, column));
        else if (!NOT_TICKED.test(text)) chosen.push(column.tick);
        if (chosen.length > 0 && !takesSeveral()) break;
      }
      const choices = takesSeveral() ? [...new Set(chosen)].sort((a, b) => a - b) : chosen;
      if (reader.question.kind === "SCALE") reader.given.push(choices);
      return choices.length > 0 ? { key: reader.question.key, choices } : [];
    });
}
