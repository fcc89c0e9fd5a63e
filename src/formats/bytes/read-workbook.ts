import { zipSync } from "fflate";
import readXlsxFile from "read-excel-file/universal";
import { MAX_CELLS } from "../limits.js";
import { columnLetter, FileError } from "../problems.js";
import { unzip } from "./unzip.js";

export interface Sheet {
  name: string;
  hidden: boolean;
  rows: string[][];
}

/** Reads every sheet of an XLSX file as text. Dates become ISO 8601. */
export async function readWorkbook(bytes: Uint8Array): Promise<Sheet[]> {
  const parts: Record<string, Uint8Array> = Object.fromEntries(
    unzip(bytes, (name) => /\.(xml|rels)$/.test(name)),
  );
  for (const [name, part] of Object.entries(parts))
    if (name.includes("worksheets/")) parts[name] = withErrorsAsText(withAddresses(part));
  checkExtent(parts);
  const book = withoutCharts(latin1(parts["xl/workbook.xml"]!), parts["xl/_rels/workbook.xml.rels"]);
  parts["xl/workbook.xml"] = Buffer.from(book, "latin1");
  const tags = book.match(/<(\w+:)?sheet\s[^<]*/g) ?? [];
  // The reader takes only an archive. It gets the parts that were checked, stored uncompressed.
  const sheets = await readXlsxFile(zipSync(parts, { level: 0 }).buffer as ArrayBuffer);
  return sheets.map(({ sheet, data }, i) => ({
    name: sheet,
    hidden: tags.length === sheets.length && /\sstate=["'](very)?hidden/i.test(tags[i]!),
    rows: data.map((row) => row.map(cellText)),
  }));
}

function latin1(part: Uint8Array): string {
  return Buffer.from(part.buffer, part.byteOffset, part.byteLength).toString("latin1");
}

/** A tab can hold a chart, a dialog or macros in place of cells. The reader takes every tab for a worksheet. */
function withoutCharts(book: string, relations: Uint8Array | undefined): string {
  const tags = (relations && latin1(relations).match(/<(\w+:)?Relationship\s[^<]*/g)) ?? [];
  const others = new Set(
    tags
      .filter((tag) => /(chart|dialog|macro)sheet["']/i.test(tag))
      .map((tag) => /\sId=["']([^"']*)/.exec(tag)?.[1]),
  );
  return book.replace(/<(?:\w+:)?sheet\s[^<]*(?:<\/(?:\w+:)?sheet>)?/g, (tag) =>
    others.has(/\s\w+:id=["']([^"']*)/.exec(tag)?.[1]) ? "" : tag,
  );
}

/** The reader makes a blank of "#REF!". As text it is named, as it is in a CSV file. */
function withErrorsAsText(part: Uint8Array): Uint8Array {
  const bytes = Buffer.from(part.buffer, part.byteOffset, part.byteLength);
  if (!bytes.includes('t="e"') && !bytes.includes("t='e'")) return part;
  return Buffer.from(latin1(part).replace(/(<(?:\w+:)?c\s(?:[^<>]*\s)?t=)["']e["']/g, '$1"str"'), "latin1");
}

/** The format lets a cell leave out its address when it follows the last one. The reader needs it. */
function withAddresses(part: Uint8Array): Uint8Array {
  const xml = latin1(part);
  if (!/<(\w+:)?c(?=[\s>/])(?![^<>]*\sr=)/.test(xml)) return part;
  let [row, column] = [0, 0];
  const addressed = xml.replace(/(<(?:\w+:)?(row|c))(?=[\s>/])([^<>]*)/g, (tag, start, kind, rest) => {
    const [, letters, number] = /\sr=["']([A-Z]*)(\d+)/.exec(rest) ?? [];
    if (kind === "row") [row, column] = [number ? Number(number) : row + 1, 0];
    else column = letters ? columnNumber(letters) : column + 1;
    return number ? tag : `${start} r="${kind === "c" ? columnLetter(column) : ""}${row}"${rest}`;
  });
  return Buffer.from(addressed, "latin1");
}

function columnNumber(letters: string): number {
  let column = 0;
  for (const letter of letters.slice(0, 6)) column = column * 26 + letter.charCodeAt(0) - 64;
  return column;
}

/** The reader fills in every blank cell up to the last one with a value, however far away that is. */
function checkExtent(parts: Record<string, Uint8Array>): void {
  let cells = 0;
  for (const part of Object.values(parts)) {
    const xml = latin1(part);
    let [rows, columns] = [0, 1];
    for (const [, letters, row, end] of xml.matchAll(/\sr=["']([A-Z]*)(\d+)["'][^<>/]*(\/?)>/g)) {
      if (letters && end) continue;
      if (!letters && Number(row) <= 2 ** 20) continue;

      rows = Math.max(rows, Number(row));
      columns = Math.max(columns, columnNumber(letters!));
    }
    cells += rows * columns;
  }
  if (cells > MAX_CELLS) {
    const text = `The workbook spans more than the limit of ${MAX_CELLS.toLocaleString("en")} cells. Delete stray cells far from the table.`;
    throw new FileError(text, "LIMIT_EXCEEDED");
  }
}

function cellText(cell: unknown): string {
  if (cell instanceof Date) return Number.isNaN(cell.getTime()) ? "" : cell.toISOString();
  return cell === null ? "" : String(cell).trim();
}
