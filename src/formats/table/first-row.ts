import { fold } from "../people/keys.js";
import { quote } from "../problems.js";
import { keyOf, possible, type Readings } from "../readings.js";
import { kindOf, kindsOf } from "./blocks.js";
import type { Row } from "./find-header.js";
import { HINTS, headingKey, isCommonHeading } from "./headings.js";

const isNumber = (cell: string): boolean => /^\d+$/.test(cell);
/** The same for "Cabin 1" and "Cabin 2". */
const patternOf = (cell: string): string => fold(cell).replace(/\d+/g, "#");

/** Whether the first row holds headings. One that is like the rest does not. Without `readings`, the likelier is taken. */
export function settleFirstRow([first, ...rest]: readonly Row[], readings: Readings | undefined): boolean {
  if (!first || rest.length === 0) return true;
  const cells = first.cells.slice(0, 60);
  const kinds = kindsOf(rest.slice(0, 20));
  // Headings such as 1, 2 and 3 can stand above numbers.
  const numbers = cells.filter(isNumber).map(Number);
  const isSeries = numbers.length > 1 && numbers.every((number, i) => number === numbers[0]! + i);
  // Joined exports repeat their headings, and that is no sign of data.
  const isEchoed = rest.some((row) => cells.every((own, at) => own === (row.cells[at] ?? "")));
  const signs = cells.map((cell, i): "same" | "alike" | "unlike" | undefined => {
    if (cell === "") return i === 0 && kinds[0] ? "unlike" : undefined;
    const below = rest.flatMap((row) => row.cells[i] || []).map(patternOf);
    const repeats = below.filter((pattern) => pattern === patternOf(cell)).length;
    if (repeats > 0 && !isEchoed && !(isSeries && isNumber(cell))) return "same";
    const key = headingKey(cell);
    if (isCommonHeading(key) && !(kindOf(cell) === "name" && HINTS.place.test(key))) return "unlike";
    if (!kinds[i] || (kinds[i] === "word" && kindOf(cell) !== "number")) return undefined;
    return kinds[i] !== kindOf(cell) ? "unlike" : isSeries && isNumber(cell) ? undefined : "alike";
  });
  if (signs.includes("unlike") || !signs.some(Boolean)) return true;
  const isPlain = signs.includes("same");
  if (!readings) return !isPlain;
  const text = cells.filter(Boolean).join(", ");
  const answer = readings.settle({
    key: keyOf("row", "first", text),
    code: isPlain ? "ASSUMPTION" : "BAD_MAPPING",
    place: { row: first.number },
    evidence: `the first row, ${quote(text)}, is like the rows under it.`,
    question: "Does it hold headings?",
    answers: possible({ data: "No, the file has no headings", headings: "Yes, headings" }),
    assume: isPlain ? "data" : undefined,
  });
  return answer === "headings";
}

/** A line of numbers, such as the sizes of the rooms, above rows that each start with a name. */
export function countsWhatFollows([first, ...rest]: readonly Row[]): boolean {
  const isNumeric = ({ cells }: Row): boolean => cells.every((cell) => cell === "" || isNumber(cell));
  const later = rest.slice(rest.findIndex((row) => !isNumeric(row)));
  return (
    isNumeric(first!) && later.length > 2 && later.every(({ cells }) => /^\p{L}\D*$/u.test(cells[0] ?? ""))
  );
}
