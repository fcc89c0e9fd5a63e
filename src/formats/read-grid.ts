import { decodeText } from "./bytes/decode-text.js";
import type { Sheet } from "./bytes/read-workbook.js";
import { FILE_TOO_LARGE, MAX_FILE_BYTES } from "./limits.js";
import { fold } from "./people/keys.js";
import { FileError, listed, quote, StoppedToAsk } from "./problems.js";
import type { FileContext } from "./source.js";
import { findHeader, type Table } from "./table/find-header.js";

const ZIP = "504b";
/** Excel 97's workbooks, and any workbook with a password. */
const COMPOUND_FILE = "d0cf11e0";

/** Tells text from a workbook by the content, and takes either out of a zip archive. */
export async function openFile(
  bytes: Uint8Array,
  context: FileContext,
  isPacked = false,
): Promise<string | Sheet[]> {
  if (bytes.length > MAX_FILE_BYTES) throw new FileError(FILE_TOO_LARGE, "LIMIT_EXCEEDED");
  const signature = Buffer.from(bytes.subarray(0, 4)).toString("hex");
  if (signature === COMPOUND_FILE) {
    throw new FileError(
      "The workbook is in the old XLS format or has a password. Save it as XLSX or CSV, with no password.",
    );
  }
  if (signature.startsWith(`${ZIP}0`) && bytes[2]! < 8) {
    const { readArchive } = await import("./bytes/read-archive.js");
    const content = await readArchive(bytes, isPacked ? undefined : context.readings);
    return Array.isArray(content) ? content : openFile(content, context, true);
  }
  const text = await decodeText(bytes, context.options.encoding, context.problems);
  if (text.trim() === "") throw new FileError("The file is empty.");
  return text;
}

const ALL = "*";
const TOP_ROWS = 300;

interface SheetDoubt {
  key: string;
  worth: (sheet: Sheet) => number;
  /** Whether a sheet that names the same people as another is a copy. Two halls can have the same rooms. */
  hasCopies: boolean;
}

/** The sheets that were asked for, or else the visible one that is worth most. Others like it are a question. */
export function chooseSheets(all: readonly Sheet[], doubt: SheetDoubt, context: FileContext): Sheet[] {
  const { options, problems, layout } = context;
  const filled = all.filter(({ rows }) => rows.some((cells) => cells.some(Boolean)));
  if (filled.length === 0) throw new FileError("The workbook is empty.");
  layout.sheets = filled.map(({ name }) => ({ name, read: false }));
  const visible = filled.some(({ hidden }) => !hidden) ? filled.filter(({ hidden }) => !hidden) : filled;
  const wanted = (options.sheets?.length ? options.sheets : options.sheet ? [options.sheet] : []).flatMap(
    (text) => {
      const sheet = all.find(({ name }) => fold(name) === fold(text)) ?? all[Number(text) - 1];
      if (sheet || text === ALL) return sheet ?? visible;
      throw new FileError(`There is no sheet ${quote(text)}. The sheets are ${namesOf(all)}.`, "BAD_MAPPING");
    },
  );
  const hidden = filled.filter((sheet) => !visible.includes(sheet));
  if (wanted.length === 0 && hidden.length > 0)
    problems.notice("ASSUMPTION", {}, `Hidden sheets are not read: ${namesOf(hidden)}.`, [], "sheet");
  const chosen = wanted.length > 0 ? [...new Set(wanted)] : settleSheets(visible, doubt, context);
  layout.sheet = chosen[0]!.name;
  layout.sheets = filled.map((sheet) => ({ name: sheet.name, read: chosen.includes(sheet) }));
  return chosen;
}

function namesOf(sheets: readonly Sheet[]): string {
  return listed(
    sheets.map(({ name }) => quote(name)),
    20,
  );
}

function settleSheets(
  sheets: Sheet[],
  { key, worth, hasCopies }: SheetDoubt,
  { readings }: FileContext,
): Sheet[] {
  if (sheets.length === 1) return sheets;
  const worths = sheets.map(worth);
  const at = worths.indexOf(Math.max(...worths));
  const tables = sheets.map(topOf);
  const alike = sheets.filter(
    (_, i) =>
      i === at || (areAlike(tables[at], tables[i]) && !(hasCopies && isCopy(tables[at]!, tables[i]!))),
  );
  const together = alike.length > 1 ? alike : sheets;
  const answer = readings.settle({
    key,
    code: alike.length > 1 ? "BAD_MAPPING" : "ASSUMPTION",
    evidence:
      alike.length > 1
        ? `The sheets ${namesOf(alike)} have the same columns.`
        : `The workbook has the sheets ${namesOf(sheets)}, and only one is read.`,
    question:
      alike.length > 1 ? `Read ${alike.length > 2 ? "all the sheets" : "both"}, or one?` : "Which is it?",
    answers: [
      ...sheets.map(({ name }) => ({ value: name, label: `The sheet ${quote(name)}` })),
      { value: ALL, label: `${namesOf(together)} as one table` },
    ].sort((a, b) => (alike.length > 1 ? Number(b.value === ALL) - Number(a.value === ALL) : 0)),
    assume: alike.length > 1 ? undefined : sheets[at]!.name,
    remedy: alike.length > 1 ? undefined : "sheet",
  });
  if (answer === undefined) throw new StoppedToAsk();
  return answer === ALL ? together : sheets.filter(({ name }) => name === answer);
}

function topOf({ rows }: Sheet): Table | undefined {
  try {
    return findHeader(rows.slice(0, TOP_ROWS), undefined);
  } catch (error) {
    if (error instanceof FileError) return undefined;
    throw error;
  }
}

function areAlike(one: Table | undefined, other: Table | undefined): boolean {
  if (!one || !other || other.rows.length === 0) return false;
  const [a, b] = [one, other].map(({ labels }) => labels.map((own) => fold(own.at(-1) ?? ""))) as [
    string[],
    string[],
  ];
  if (one.headerRow === null || other.headerRow === null)
    return one.headerRow === other.headerRow && a.length === b.length;
  return a.filter((key) => b.includes(key)).length >= 0.6 * Math.max(a.length, b.length);
}

/** Whether most rows of `other` are also in `one`, going by the first column in which rows differ by their words. */
function isCopy(one: Table, other: Table): boolean {
  const cellsOf = (index: number): string[] => one.rows.map(({ cells }) => fold(cells[index] ?? ""));
  const own = one.labels
    .map((_, index) => new Set(cellsOf(index).filter((text) => /\p{L}{2}/u.test(text))))
    .find(({ size }) => size > 0.7 * one.rows.length);
  return (
    other.rows.filter(({ cells }) => cells.some((text) => own?.has(fold(text)))).length >
    0.8 * other.rows.length
  );
}
