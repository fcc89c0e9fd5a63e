import { MAX_OPTIONS } from "../../preferences/limits.js";
import type { ImportQuestion, PossibleAnswer } from "../import-types.js";
import { tidy } from "../people/keys.js";
import { quote } from "../problems.js";
import type { Options } from "./answer-cells.js";
import { asScale } from "./scales.js";

const MOST_PLACES_OFFERED = 10;

/** One way in which a question can grow to take a cell. Its old options keep their wording and their order. */
export interface Growth extends PossibleAnswer {
  question: ImportQuestion;
  /** The cell itself shows that this is the way. */
  isPlain?: boolean;
}

export function piecesOf(text: string): string[] {
  return text.split(/[;|\n]/.test(text) ? /[;|\n]/ : ",").map(tidy);
}

/** The ways for a cell that is none of the options. */
export function growthsFor(options: Options, cell: string): Growth[] {
  const { question } = options;
  const { kind, options: labels } = question;
  const text = tidy(cell);
  const ways: Growth[] = [];
  const pieces = kind === "SINGLE" ? piecesOf(cell).filter(Boolean) : [];
  const known = pieces.filter((piece) => options.byText(piece) >= 0);
  if (pieces.length > 1 && known.length > 0) {
    ways.push({
      value: "(several)",
      label: "Several at once: let the question take more than one",
      question: { ...question, kind: "MULTIPLE" },
      isPlain: known.length === pieces.length,
    });
  }
  if (labels.length >= MAX_OPTIONS || text.length > 200) return ways;
  const at = (place: number): ImportQuestion => ({ ...question, options: labels.toSpliced(place, 0, text) });
  if (kind !== "SCALE")
    return [...ways, { value: "(add)", label: "Add it as an option", question: at(labels.length) }];

  const scale = widened(labels, text);
  if (scale) {
    const label = `Add it to the scale, which then runs from ${quote(scale[0]!)} to ${quote(scale.at(-1)!)}`;
    // A 9 on a scale of 1 to 5 may as well be a slip.
    return [
      { value: "(add)", label, question: { ...question, options: scale }, isPlain: !/^\d+$/.test(text) },
    ];
  }
  const before = labels.slice(0, labels.length > MOST_PLACES_OFFERED ? 1 : undefined).map((next, place) => ({
    value: `(before) ${next}`,
    label: `Add it before ${quote(next)}`,
    question: at(place),
  }));
  return [
    ...before,
    { value: "(last)", label: `Add it after ${quote(labels.at(-1)!)}`, question: at(labels.length) },
  ];
}

/** The scale with the new point in its place, whichever way it runs; or nothing if the words do not show a place. */
function widened(labels: readonly string[], text: string): string[] | undefined {
  const scale = asScale([...labels, text]) ?? [];
  const keepsOrder = (order: string[]): boolean =>
    order.filter((label) => labels.includes(label)).join("\n") === labels.join("\n");
  return scale.length > labels.length && scale.length <= MAX_OPTIONS
    ? [scale, scale.toReversed()].find(keepsOrder)
    : undefined;
}
