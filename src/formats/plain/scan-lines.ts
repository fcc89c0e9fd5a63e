import { checkLimit, LIMITS } from "../../solver/limits.js";
import { BLANK, byteSet, Entries, NotPlain, SEPARATES, type Words } from "./entries.js";
import { Names } from "./names.js";
import { Numbers } from "./numbers.js";

const NEWLINE = 10;
const LONGEST_LINE = 2 ** 27;
/** The labels that R's write.csv puts on a matrix's columns. */
const R_LABELS = /^[\s,;"]*(?:[VX]\d+[\s,;"]*)+$/;
const CLOSING: Record<string, string> = { "(": ")", "{": "}" };

const IN_CELL = byteSet(/\w/);

/** Whether `NA` stands alone at `at`. In `4NA2`, a separator or a line's end was lost. */
function isNA(bytes: Buffer, at: number, lineStart: number): boolean {
  return bytes[at + 1] === 65 && !IN_CELL[bytes[at + 2]!] && (at === lineStart || !IN_CELL[bytes[at - 1]!]);
}

/** Reads a text a piece at a time into rows of ids. It knows words, ties and comments, and not whose list a row is. */
export class Scan {
  readonly entries: Entries;
  words: Words = new Numbers();
  /** Row `i` is `entries[starts[i] .. starts[i + 1])`, from line `lines[i]`. */
  readonly starts = [0];
  readonly lines: number[] = [];
  /** The word before each row's colon, if rows have one. */
  heads: number[] | undefined;
  line = 0;
  columnLabels = 0;
  /** What tells one layout from another. */
  readonly seen = { cells: false, gap: false, bracket: false, bracketFirst: false, unenclosed: false };
  private hasBegun = false;
  private partial: Buffer[] = [];
  private partialBytes = 0;

  constructor(expectedBytes: number) {
    this.entries = new Entries(Math.min(Math.ceil(expectedBytes / 2), LIMITS.entries.most) + 1024);
  }

  /** The caller may reuse `piece`. */
  add(piece: Buffer): void {
    let start = 0;
    for (let end = piece.indexOf(NEWLINE); end >= 0; end = piece.indexOf(NEWLINE, start)) {
      if (this.partialBytes > 0) {
        const whole = Buffer.concat([...this.partial.splice(0), piece.subarray(0, end + 1)]);
        this.partialBytes = 0;
        this.readLine(whole, 0, whole.length - 1);
      } else this.readLine(piece, start, end);
      start = end + 1;
    }
    if (start === piece.length) return;
    this.partial.push(Buffer.from(piece.subarray(start)));
    this.partialBytes += piece.length - start;
    if (this.partialBytes > LONGEST_LINE) throw new NotPlain("the next line is too long");
  }

  end(): void {
    this.add(Buffer.of(NEWLINE));
    if (!this.hasBegun) throw new NotPlain("there are no lists");
  }

  private readLine(bytes: Buffer, start: number, end: number): void {
    let at = ++this.line === 1 && bytes.toString("hex", start, start + 3) === "efbbbf" ? start + 3 : start;
    while (bytes[at] === 32 || bytes[at] === 9) at++;
    const first = String.fromCharCode(bytes[at]!);
    if (first === "/" || first === "#") {
      // With a colon, a line that starts with # may be a list, or the heading of another format.
      if (/^(\/\/.*|#[^:\r]*)\r?$/.test(bytes.toString("latin1", at, end))) return;
    }
    const isBlank = at === end || (first === "\r" && at + 1 === end);
    if (isBlank && (this.heads || !this.hasBegun)) return;
    if (!this.hasBegun && !this.begin(bytes.toString("latin1", at, end))) return;

    const { entries } = this;
    entries.reserve((end - at + 1) >> 1);
    if (this.heads) at = this.readHead(bytes, at, this.heads);
    this.readList(bytes, at, end);
    checkLimit("entries", entries.length);
    this.starts.push(entries.length);
    this.lines.push(this.line);
  }

  /** Takes the layout from the first line, and says whether that line is a row. */
  private begin(line: string): boolean {
    this.hasBegun = true;
    const text = line.replace(/\/\/.*/s, "");
    this.seen.cells = /[,;\t]/.test(text.trimEnd());
    if (text.includes(":")) {
      this.heads = [];
      const hasFullNames = /^[^:]*[^\s:] +[^\s:]/.test(text.slice(0, 200));
      if (!/^[01]\s*:[\d\s,;(){}]*$/.test(text)) this.words = new Names(hasFullNames);
    } else if (R_LABELS.test(text.slice(0, 1000).replace(/[VX]$/, ""))) {
      this.columnLabels = text.match(/\d+/g)!.length;
    }
    return this.columnLabels === 0;
  }

  private readHead(bytes: Buffer, from: number, heads: number[]): number {
    const { entries } = this;
    const before = entries.length;
    const at = this.words.read(bytes, from, entries);
    if (bytes[at] !== 58 || entries.length !== before + 1) {
      throw new NotPlain("it does not start with one name and a colon");
    }
    heads.push(entries.ids[--entries.length]!);
    checkLimit("people", heads.length);
    return at + 1;
  }

  private readList(bytes: Buffer, from: number, end: number): void {
    const { entries, words, seen } = this;
    const first = entries.length;
    let tie = first;
    let closing = "";
    let enclosed = first;
    for (let at = words.read(bytes, from, entries); at < end; at = words.read(bytes, at + 1, entries)) {
      const sign = String.fromCharCode(bytes[at]!);
      const isRemark = sign === "(" && words instanceof Names && words.areFull;
      if (sign === closing) {
        if (entries.length === tie) throw new NotPlain("a tie is empty");
        entries.tieFrom(tie);
        if (tie === first && sign === ")") enclosed = entries.length;
        closing = "";
      } else if (CLOSING[sign] && !closing && !isRemark) {
        [closing, tie] = [CLOSING[sign], entries.length];
        seen.bracket = true;
        seen.bracketFirst ||= tie === first;
      } else if (sign === "," || sign === ";" || sign === "\t") {
        seen.gap = true;
      } else if (sign === "N" && isNA(bytes, at, from) && !this.heads && !closing) {
        entries.ids[entries.length++] = BLANK;
        at += 1 + SEPARATES[bytes[at + 2]!]!;
      } else if (sign === '"' && this.columnLabels > 0) {
        at += SEPARATES[bytes[at + 1]!]!;
      } else if ((sign === "\r" && at + 1 === end) || (sign === "/" && bytes[at + 1] === 47)) {
        break;
      } else throw new NotPlain(`it holds ${JSON.stringify(sign)}`);
    }
    if (closing) throw new NotPlain("a bracket is not closed");
    seen.unenclosed ||= entries.length > enclosed;
  }
}
