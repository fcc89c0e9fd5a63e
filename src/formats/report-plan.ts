import { InputError } from "../solver/input-error.js";
import type { ImportPlan, ImportProblem, ImportReading } from "./import-types.js";
import { MAX_LISTED_PROBLEMS } from "./limits.js";
import { listed, quote } from "./problems.js";

const MAX_ERRORS_SHOWN = 20;

type Report = Pick<ImportPlan, "problems" | "errorCount" | "noticeCount" | "readings"> &
  Partial<Pick<ImportPlan, "sheets">>;

function flag(key: string, value: string): string {
  const text = `${key}=${value}`;
  if (/^[\w:=@.-]+$/.test(text)) return `--answer ${text}`;
  return /["$`\\!]/.test(text) ? `--answer '${text.replaceAll("'", "'\\''")}'` : `--answer "${text}"`;
}

/** A plan's notices in the command's words. Its errors are an `InputError`, with the flag for each possible answer. */
export function reportProblems(
  { problems, errorCount, noticeCount, readings, sheets = [] }: Report,
  prefix = "",
): string[] {
  const unshown = new Map(readings.map((reading) => [reading.key, reading]));
  const take = ({ reading = "" }: ImportProblem): ImportReading | undefined => {
    const found = unshown.get(reading);
    unshown.delete(reading);
    return found;
  };
  if (errorCount > 0) {
    // One answer settles a word such as "Studio" in every row, so the first of them stands for all.
    const asked = new Set<string>();
    const errors = problems.slice(0, Math.min(errorCount, MAX_LISTED_PROBLEMS));
    const distinct = errors.filter(
      ({ code, reading }) => code !== "BAD_DETAIL" || !reading || asked.size < asked.add(reading).size,
    );
    const shown = distinct.slice(0, MAX_ERRORS_SHOWN);
    const more = errorCount - shown.length - (errors.length - distinct.length);
    const lines = shown.flatMap((problem) => {
      // With nobody to suggest, an unknown name's message has the flags already.
      const hasFlags = problem.message.endsWith("--skip-unknown.") && problem.suggestions.length === 0;
      const { key = "", answers = [] } = (hasFlags ? undefined : take(problem)) ?? {};
      return [
        prefix + problem.message,
        ...answers.map(({ value, label }) => `  ${label}: ${flag(key, value)}`),
      ];
    });
    if (more > 0) lines.push(`There are ${more} more errors.`);
    const read = sheets.filter((sheet) => sheet.read);
    if (read.length === 1 && sheets.length > 1) {
      const others = sheets.filter((sheet) => !sheet.read).map(({ name }) => quote(name));
      lines.push(`${prefix}The sheet ${quote(read[0]!.name)} was read, and not ${listed(others)}.`);
    }
    throw new InputError(lines.map((line) => line.replace(/\p{Cc}/gu, " ")).join("\n"));
  }
  const isMinor = ({ code }: ImportProblem): number => Number(code === "IGNORED_COLUMN");
  const notices = problems
    .toSorted((a, b) => isMinor(a) - isMinor(b))
    .map((problem) => {
      const { key = "", answers = [], answer } = take(problem) ?? {};
      const others = answers.filter(({ value }) => value !== answer).map(({ value }) => flag(key, value));
      return (
        prefix + problem.message + (others.length > 0 ? ` Otherwise: ${others.slice(0, 5).join(" or ")}` : "")
      );
    });
  if (noticeCount > notices.length) notices.push(`There are ${noticeCount - notices.length} more notices.`);
  return notices;
}
