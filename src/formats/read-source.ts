import { readDelimited } from "./bytes/read-delimited.js";
import type { Sheet } from "./bytes/read-workbook.js";
import { refuseForeign } from "./foreign-formats.js";
import { looksLikeJson, readJson } from "./lists/read-json.js";
import { readNumberLists } from "./lists/read-number-lists.js";
import { readTextLists, uncommentedLines } from "./lists/read-text-lists.js";
import { FileError, Problems, StoppedToAsk } from "./problems.js";
import { chooseSheets, openFile } from "./read-grid.js";
import { Readings } from "./readings.js";
import { emptyLayout, type ReadContext, type Source } from "./source.js";
import { readTable } from "./table/read-table.js";

/** Tells the format from the content, and reads it. */
export async function readSource(bytes: Uint8Array, context: ReadContext): Promise<Source> {
  const { problems, layout } = context;
  const text = await openFile(bytes, context);
  if (Array.isArray(text)) {
    layout.format = "XLSX";
    const doubt = { key: "sheet", worth: (one: Sheet) => worth(one, context), hasCopies: true };
    const sheets = chooseSheets(text, doubt, context);
    return sheets.length > 1 ? readTable(sheets, context) : readSheet(sheets[0]!, context);
  }
  refuseForeign(text);
  const json = text.replace(/^(\s*\/\/.*)+/, (comments) => comments.replace(/.+/g, ""));
  if (looksLikeJson(json)) {
    const content = readJson(json, problems, context.options.forRooms);
    layout.format = "JSON";
    return Array.isArray(content) ? readTable([{ name: "", rows: content }], context) : content;
  }
  const lists = wantsTable(context) ? undefined : readLists(text, problems);
  if (lists) {
    layout.format = "TEXT";
    return lists;
  }
  const rows = readSpaced(text) ?? readDelimited(text);
  layout.format = "CSV";
  return readTable([{ name: "", rows }], context);
}

function wantsTable({ options: { mapping, values, skipRows, headerRow } }: ReadContext): boolean {
  return Boolean(mapping?.length || values?.length || skipRows?.length) || headerRow !== undefined;
}

function readLists(text: string, problems: Problems): Source | undefined {
  const lines = uncommentedLines(text);
  return readNumberLists(lines, problems) ?? readTextLists(lines, problems);
}

/** Lines such as "A B C D": a person and then their choices, with only spaces between. */
function readSpaced(text: string): string[][] | undefined {
  if (/[,;\t|"]/.test(text)) return undefined;
  const rows = text.split("\n").map((line) => line.trim().split(/\s+/));
  const people = new Set(rows.map(([name]) => name));
  const choices = rows.flatMap((cells) => cells.slice(1));
  return choices.filter((name) => people.has(name)).length > 0.7 * choices.length ? rows : undefined;
}

function readSheet({ name, rows }: Sheet, context: ReadContext): Source {
  // Numbers alone, or one column of typed lists, read as they do in a text file.
  const isText =
    rows[0]?.length === 1 || rows.every((cells) => cells.every((cell) => /^(\d*|NA)$/.test(cell)));
  const text = isText && !wantsTable(context) ? rows.map((cells) => cells.join(",")).join("\n") : "";
  return readLists(text, context.problems) ?? readTable([{ name, rows }], context);
}

/** The number of rankings or answers, or less than 1 for a roster. */
function worth(sheet: Sheet, context: ReadContext): number {
  try {
    const problems = new Problems();
    const readings = new Readings(problems, context.options.answers, context.options.remembered);
    const { responses } = readSheet(sheet, { ...context, problems, readings, layout: emptyLayout() });
    const answered = responses.filter(({ choices, answers }) => choices?.length || answers?.length);
    return answered.length > 0 ? answered.length : responses.length / (responses.length + 1);
  } catch (error) {
    if (error instanceof FileError || error instanceof StoppedToAsk) return -1;
    throw error;
  }
}
