import { MAX_OPTIONS } from "../../preferences/limits.js";
import type { ImportQuestion, QuestionOffer } from "../import-types.js";
import { looseKey, tidy } from "../people/keys.js";
import { columnLetter } from "../problems.js";
import { isBlankAnswer } from "./answer-cells.js";
import { type Column, share, tally } from "./column.js";
import type { Row } from "./find-header.js";
import { HINTS, words } from "./headings.js";
import { asScale, NO, statedScale, YES } from "./scales.js";
import { isDate } from "./timestamps.js";

/** A column is suggested for what it is known to be about, so personal data in an unknown wording is not. */
const HABIT = words(
  "bed(?: ?times?)?|sleep\\w*|wake\\w*|get up|alarm|snor\\w+|morning|night|owl|naps?|tid(?:y|iness)|clean\\w*|neat\\w*|mess\\w*|chores|dishes|nois\\w+|quiet|loud|music|smok\\w+|vap\\w+|guests?|visitors?|friends over|overnight|part(?:y|ies)|sociali[sz]\\w+|sociable|stud(?:y|ying) (?:in|with|habits?|style|time)|where do you study|temperature|warm|window|lights?|shar\\w+|borrow\\w*|hobb\\w+|interests?|enjoy|free time|weekends?|gam(?:es|ing)|cook\\w*|pets?|schlaf\\w*|bett|aufsteh\\w*|rauch\\w*|ordentlich|ordnung|sauber\\w*|larm|besuch|couche\\w*|fum\\w+|bruit|proprete|dormir|acuestas?|ruido|limpi\\w+|ordenad[oa]|slapen|bedtijd|rook|roken|netjes",
);
const PERSONAL = words(
  "birth\\w*|dob|born|age|how old|ethnic\\w*|race|racial|nationalit\\w+|citizen\\w*|origin|immigra\\w+|visa|caste|religio\\w+|faith|pray\\w*|church|worship|halal|kosher|politic\\w+|union|health\\w*|medic\\w+|medik\\w+|disab\\w+|disorders?|conditions?|diagnos\\w+|illness\\w*|allerg\\w+|asthma|apn(?:o)?ea|cpap|insomnia|anxi\\w+|depress\\w+|panic|adhd|autis\\w+|neuro\\w+|mental|therap\\w+|counsel\\w+|wheelchair|access\\w*|accommodations?|(?:special|support) needs|assistance|service animal|emotional|pregnan\\w+|drugs?|recovery|diet\\w*|gender|sex\\w*|orientation|lgbt\\w*|trans\\w*|pronouns?|marital|income|financ\\w+|aid|scholarship|criminal|convict\\w+|veteran|gesund\\w+|krank\\w+|behinder\\w+|geburt\\w*|sante|handicap|salud|discapacidad|gezond\\w+",
);
const PERSONAL_VALUE = words(
  "asian|black|white|hispanic|latin[oax]|christian|muslim|jewish|hindu|catholic|gay|lesbian|bisexual|female|male|asthma|diabetes|adhd",
);
const OFFICE = words(
  "agree to|consent\\w*|terms|confirm|privacy|permission|contact\\w*|town|city|country|state|level|class|section|year|term|plan|fee|paid|payment|deposit|quiz|grade|gpa|comments?|notes?|anything else|department|faculty|programm?e?|degree|school|college|parking|shirt|vegetar\\w+|vegan\\w*|gluten|meals?|lunch|dinner|breakfast|swim\\w*|photo\\w*|newsletter|insur\\w+|passport|returning|international|athlete|honou?rs",
);

/** Whether the heading is about something that is no part of who takes part. */
export function isKnownTopic(key: string): boolean {
  return HABIT.test(key) || PERSONAL.test(key) || OFFICE.test(key);
}

function distinct(texts: readonly string[]): string[] {
  const byKey = new Map<string, string>();
  for (const text of texts) {
    const key = looseKey(text).replace(/\.$/, "");
    if (key && !byKey.has(key)) byKey.set(key, tidy(text));
  }
  return [...byKey.values()];
}

/** Several ticks are written in one cell. Pieces that never part are one option with a comma in it. */
function ticked(cells: readonly string[]): string[] | undefined {
  const separator = [";", "\n", "|", ","].find((one) => cells.some((cell) => cell.includes(one)));
  if (!separator) return undefined;
  const lists = cells.map((cell) => cell.split(separator).map(tidy).filter(Boolean));
  const sides = new Map<string, Set<string | undefined>>();
  for (const list of lists) {
    for (const [i, piece] of list.entries()) {
      for (const step of [-1, 1])
        sides.set(step + piece, (sides.get(step + piece) ?? new Set()).add(list[i + step]));
    }
  }
  const isBound = (piece: string, step: number): boolean => sides.get(step + piece)!.size === 1;
  if (distinct(lists.flat()).length > 2 * MAX_OPTIONS) return undefined;
  const joined = lists.map((list) => {
    const options: string[] = [];
    for (const [i, piece] of list.entries()) {
      const clings =
        separator === "," &&
        i > 0 &&
        ((/^\p{Ll}/u.test(piece) && /^\p{Lu}/u.test(list[0]!)) ||
          (isBound(piece, -1) && isBound(list[i - 1]!, 1)));
      options.push(clings ? `${options.pop()}, ${piece}` : piece);
    }
    return options;
  });
  return joined.some((list) => list.length > 1) ? distinct(joined.flat()) : undefined;
}

/** The scale that a heading states, or that all but a stray cell or two lie on. Those are asked about when they are read. */
function scaleOf(heading: string, counts: readonly [string, number][]): string[] | undefined {
  const sum = (own: typeof counts): number => own.reduce((total, [, count]) => total + count, 0);
  const answered = sum(counts);
  const stated = statedScale(heading);
  const isOnStated = ([text]: [string, number]): boolean => stated!.includes(text.replace(/\.0$/, ""));
  if (stated && sum(counts.filter(isOnStated)) >= 0.75 * answered) return stated;
  const scaleFor = (own: typeof counts): string[] | undefined => asScale(distinct(own.map(([text]) => text)));
  const numbers = counts.filter(([text]) => /^\d{1,2}(\.0)?$/.test(text));
  const isMostlyNumbers =
    numbers.length > 1 && answered >= 5 && answered - sum(numbers) <= Math.max(1, answered / 10);
  // "3+" or "none" continues a scale, where "about 4" repeats a point of it.
  const repeatsPoint = counts.some(
    ([text]) =>
      /^\D+ \d+$|^\d+ ?(-|or|to|\/) ?\d+$/.test(text) && !/^(more|over|less|under|fewer|up to)/i.test(text),
  );
  const whole = isMostlyNumbers && repeatsPoint ? undefined : scaleFor(counts);
  if (whole || isMostlyNumbers) return whole ?? scaleFor(numbers);
  if (answered < 8 || counts.length < 4 || counts.length > MAX_OPTIONS) return undefined;
  return counts
    .filter(([, count]) => count === 1)
    .map((odd) => scaleFor(counts.filter((other) => other !== odd)))
    .find(Boolean);
}

function questionFrom(
  heading: string,
  counts: readonly [string, number][],
): Pick<ImportQuestion, "kind" | "options"> {
  const cells = counts.map(([text]) => text);
  const values = distinct(cells);
  const [yes, no] = [YES, NO].map((word) => values.filter((value) => word.test(looseKey(value))));
  if (yes!.length + no!.length === values.length)
    return { kind: "SINGLE", options: [no![0] ?? "No", yes![0] ?? "Yes"] };
  const scale = scaleOf(heading, counts);
  if (scale) return { kind: "SCALE", options: scale };
  const several = ticked(cells);
  const options = (several ?? values).sort((a, b) => a.localeCompare(b, "en"));
  return { kind: several ? "MULTIPLE" : "SINGLE", options };
}

/** The question that a column answers, as its cells show it. Nothing if they are too many, too few or too long to be options. */
export function offerOf(column: Column, rows: readonly Row[], taken: Set<string>): QuestionOffer | undefined {
  if (
    HINTS.metadata.test(column.key) ||
    (share(column, isDate) > 0.5 && !/^1899|^1900/.test(column.cells[0]!.text))
  )
    return undefined;
  const counts = [...(tally(column, rows, 2000) ?? [])].filter(([text]) => !isBlankAnswer(text));
  if (counts.length === 0 || counts.some(([text]) => text.length > 1000)) return undefined;
  const { kind, options } = questionFrom(column.header, counts);
  if (options.length < 2 || options.length > MAX_OPTIONS || options.some(({ length }) => length > 200))
    return undefined;

  const answered = counts.reduce((sum, [, count]) => sum + count, 0);
  const isFree =
    kind !== "SCALE" &&
    options.length > 2 &&
    (options.length > (kind === "MULTIPLE" ? 1 : 0.6) * answered || options.length > 15);
  const isSentence = /\b(you|your|i|my)\b/.test(column.key);
  const caution =
    PERSONAL.test(column.key) || options.filter((option) => PERSONAL_VALUE.test(looseKey(option))).length > 1
      ? "It may be personal data, which should not decide who shares a room."
      : isFree ||
          options.some(({ length }) => length > 80) ||
          (/comment|anything else|describe|tell us/.test(column.key) && options.length > 0.5 * answered)
        ? "It looks like free text."
        : (HABIT.test(column.key) && !/agree to|consent|contact|details/.test(column.key)) ||
            (isSentence && kind === "SCALE" && !OFFICE.test(column.key))
          ? null
          : "Its heading does not show that it is about living together.";

  const stem =
    column.key
      .replace(/[^a-z0-9]+/g, "-")
      .slice(0, 50)
      .replace(/^-|-$/g, "") || `column-${column.index + 1}`;
  let key = stem;
  for (let n = 2; taken.has(key); n++) key = `${stem}-${n}`;
  taken.add(key);
  const text = column.header.slice(0, 500) || `Column ${columnLetter(column.index + 1)}`;
  return { column: column.index + 1, key, text, kind, options, suggested: caution === null, caution };
}
