import { type Advice, EDIT_THE_FILE, OPTION_OF } from "./advice.js";
import type { ImportPlan, ImportProblem, ProblemCode } from "./import-types.js";
import { MAX_LISTED_PROBLEMS } from "./limits.js";

export interface Place {
  row?: number | null;
  column?: number;
}

/** A fault after which nothing more can be read. */
export class FileError extends Error {
  constructor(
    message: string,
    readonly code: ProblemCode = "UNREADABLE_FILE",
    readonly place: Place = {},
  ) {
    super(message);
  }
}

/** Nothing more can be read until an open question, which is among the problems, is answered. */
export class StoppedToAsk extends Error {}

/** Quotes a user's text on one short line. */
export function quote(text: string): string {
  const line = text.slice(0, 200).replace(/[\s\p{Cc}]+/gu, " ");
  return `"${line.length > 80 ? `${line.slice(0, 38)}…${line.slice(-38)}` : line}"`;
}

export function columnLetter(column: number): string {
  const rest = Math.floor((column - 1) / 26);
  return (rest > 0 ? columnLetter(rest) : "") + String.fromCharCode(65 + ((column - 1) % 26));
}

export function didYouMean(suggestions: readonly string[]): string {
  return suggestions.length > 0 ? ` Did you mean ${suggestions.map(quote).join(" or ")}?` : "";
}

/** Collects errors and notices, and words their places. */
export class Problems {
  unit: "Row" | "Line" = "Row";
  headers: readonly string[] = [];
  /** Sheets that are read as one table, each with the number of rows before it. */
  sheets: readonly { name: string; offset: number }[] = [];
  private readonly listed = { ERROR: [] as ImportProblem[], NOTICE: [] as ImportProblem[] };
  private readonly counts = { ERROR: 0, NOTICE: 0 };

  constructor(private readonly advice: Advice = EDIT_THE_FILE) {}

  error(
    code: ProblemCode,
    place: Place,
    text: string,
    suggestions: string[] = [],
    remedy?: keyof Advice,
    reading?: string,
  ): void {
    this.add({ code, severity: "ERROR", suggestions, reading }, place, text, remedy);
  }

  notice(
    code: ProblemCode,
    place: Place,
    text: string,
    suggestions: string[] = [],
    remedy?: keyof Advice,
    reading?: string,
  ): void {
    this.add({ code, severity: "NOTICE", suggestions, reading }, place, text, remedy);
  }

  /** Takes back the notice that a row is skipped, where a later step found a use for it. */
  unskip(row: number): void {
    const at = this.listed.NOTICE.findIndex((notice) => notice.code === "SKIPPED_ROW" && notice.row === row);
    if (at >= 0) this.counts.NOTICE -= this.listed.NOTICE.splice(at, 1).length;
  }

  summary(): Pick<ImportPlan, "problems" | "errorCount" | "noticeCount"> {
    const byPlace = (a: ImportProblem, b: ImportProblem): number =>
      (a.row ?? 0) - (b.row ?? 0) || (a.column ?? 0) - (b.column ?? 0);
    return {
      problems: [...this.listed.ERROR.sort(byPlace), ...this.listed.NOTICE.sort(byPlace)],
      errorCount: this.counts.ERROR,
      noticeCount: this.counts.NOTICE,
    };
  }

  /** The text as a sentence that starts with its place. */
  placed({ row, column }: Place, text: string): string {
    const sheet = row ? this.sheets.findLast(({ offset }) => offset < row) : undefined;
    const parts = row ? [`${this.unit} ${row}`] : [];
    if (row && sheet?.offset) parts[0] += ` (row ${row - sheet.offset} of the sheet ${quote(sheet.name)})`;
    if (column) {
      const header = this.headers[column - 1];
      parts.push(`${row ? "column" : "Column"} ${columnLetter(column)}${header ? ` ${quote(header)}` : ""}`);
    }
    return parts.length > 0 ? `${parts.join(", ")}: ${text}` : text.charAt(0).toUpperCase() + text.slice(1);
  }

  private add(
    problem: Pick<ImportProblem, "code" | "severity" | "suggestions" | "reading">,
    place: Place,
    fact: string,
    remedy?: keyof Advice,
  ): void {
    if (++this.counts[problem.severity] > MAX_LISTED_PROBLEMS) return;
    this.listed[problem.severity].push({
      ...problem,
      row: place.row ?? null,
      column: place.column ?? null,
      message: this.placed(place, remedy ? `${fact} ${this.advice[remedy]}` : fact),
      option: remedy
        ? OPTION_OF[remedy]
        : problem.reading && (problem.code === "IGNORED_COLUMN" ? "mapping" : "answers"),
    });
  }
}

/** "a", "b" and "c"; a long list ends in a count. */
export function listed(texts: readonly string[], most = 4): string {
  const shown = texts.length > most ? [...texts.slice(0, most), `${texts.length - most} more`] : texts;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}
