import { meansNothing } from "../people/keys.js";
import { quote } from "../problems.js";
import { keyOf, possible, type Readings } from "../readings.js";
import type { Column } from "../table/column.js";
import type { Row } from "../table/find-header.js";
import { wholeNumber } from "../table/whole-number.js";
import { bedsInCell, bedsInKind } from "./roles.js";
import { NO } from "./tags.js";

const USUAL_BEDS = possible(Object.fromEntries([1, 2, 3, 4, 5, 6, 7, 8].map((beds) => [beds, `${beds}`])));

/** Asks how many beds a word such as "Studio" or "DZ" stands for. "4-Bett-Zimmer" shows it by itself. */
export function askAboutSize(word: string, row: Row, readings: Readings): number | undefined {
  const digits = /\b(double|bunk|queen|king|twin|doppel|etagen|stock|litera|m2|m²|sq)/i.test(word)
    ? undefined
    : /^(\d{1,2})[ -]?\p{L}{2}[\p{L} .-]*$/u.exec(word)?.[1];
  // "2 x single" and "1 bunk + 1 single" count beds, and are no single rooms.
  const isSum = /(^| )\d+( ?[x×] ?| )(?!persons?|people)\p{L}|\+/iu.test(word);
  const likely = (digits ?? (isSum ? undefined : bedsInKind(word)))?.toString();
  const answer = readings.settle({
    key: keyOf("unit-beds", word || `row ${row.number}`),
    code: likely ? "ASSUMPTION" : "BAD_DETAIL",
    place: { row: row.number },
    evidence: `no number gives the beds of ${word ? quote(word) : "its units"}.`,
    question: "How many has each?",
    answers:
      likely && Number(likely) > 8
        ? [...USUAL_BEDS, { value: likely, label: likely }]
        : likely === "0"
          ? [{ value: "0", label: "0" }, ...USUAL_BEDS]
          : USUAL_BEDS,
    accepts: (value) => /^\d{1,2}$/.test(value),
    assume: likely,
  });
  return answer === undefined ? undefined : Number(answer);
}

/** The sum of a row's cells of beds. A text is one that is no count, and nothing means that a question is open. */
export function sumOfBeds(
  texts: readonly string[],
  columns: readonly Column[],
  row: Row,
  readings: Readings,
): number | string | undefined {
  if (texts.every((text) => meansNothing(text))) return texts[0]!;
  let sum = 0;
  for (const [at, text] of texts.entries()) {
    let beds = meansNothing(text) ? 0 : bedsInCell(text);
    if (beds === undefined && !/^[^#]*[\p{L}+]/u.test(text)) return text;
    beds ??= askAboutSize(text, row, readings);
    if (beds === undefined) return undefined;
    sum += beds * (columns[at]!.mapping?.weight ?? 1);
  }
  return sum;
}

/** How many beds a cell says are taken: a number, or the people whom it names. */
export function bedsTakenIn(cell: string): number {
  if (
    meansNothing(cell) ||
    NO.test(cell.toLowerCase()) ||
    /^(free|vacant|empty|available|frei|libre|vrij)$/i.test(cell)
  )
    return 0;
  // "Vale, Nora" is one person.
  return (
    wholeNumber(cell) ??
    cell.split(/[;\n&+/]| and |(?<=\S \S+),(?= ?\S)/).filter((name) => name.trim()).length
  );
}
