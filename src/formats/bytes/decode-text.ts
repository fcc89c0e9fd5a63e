import { isUtf8 } from "node:buffer";
import { FileError, type Problems, quote } from "../problems.js";

/** What Excel writes on Western Windows, on a Mac and for MS-DOS, then on Central and East European Windows. */
const LEGACY_ENCODINGS = ["windows-1252", "macintosh", "cp850", "windows-1250", "windows-1251"];

/** Decodes a text file, with "\n" for every line end. */
export async function decodeText(
  bytes: Uint8Array,
  encoding: string | undefined,
  problems: Problems,
): Promise<string> {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const chosen = encoding ?? wideEncoding(buffer);
  const stated = chosen ? await decodeAs(buffer, chosen) : undefined;
  requireText(stated?.slice(0, 1000) ?? buffer.toString("latin1", 0, 1000));
  const text = stated ?? (isUtf8(buffer) ? buffer.toString() : await decodeByGuess(buffer, problems));
  // MS-DOS ends a file with Ctrl-Z, joined files have byte-order marks inside, and pasted text has a code fence.
  const clean = ["\0", "\x1a", "\uFEFF"]
    .reduce((rest, char) => rest.replaceAll(char, ""), text)
    .replace(/\r\r?\n|\r/g, "\n");
  return /^\s*```/.test(clean) ? clean.replace(/^```\w*$/gm, "") : clean;
}

function wideEncoding(buffer: Buffer): string | undefined {
  const start = buffer.toString("hex", 0, 4);
  if (start === "fffe0000") return "utf-32le";
  if (start === "0000feff") return "utf-32be";
  if (start.startsWith("fffe")) return "utf-16le";
  if (start.startsWith("feff")) return "utf-16be";
  // Without a mark, UTF-16 shows in the zero half of each digit, space and separator.
  const sample = buffer.subarray(0, 2000);
  const zeros = (parity: number): number => sample.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if (zeros(1) > sample.length / 16 + zeros(0) * 10) return "utf-16le";
  if (zeros(0) > sample.length / 16 + zeros(1) * 10) return "utf-16be";
  return undefined;
}

/** Fixed-width exports pad with NUL, but only binary files have the other control characters. */
function requireText(start: string): void {
  if ([...start].some((char) => char > "\0" && char < "\b") || /^%PDF|^.PNG|^\0/.test(start)) {
    throw new FileError("The file is not text or a workbook. Save it as CSV or XLSX.");
  }
}

async function decodeAs(buffer: Buffer, encoding: string): Promise<string> {
  const { default: iconv } = await import("iconv-lite");
  const unknown = `There is no encoding ${quote(encoding)}. Try utf-8, utf-16le or windows-1252.`;
  if (!iconv.encodingExists(encoding)) throw new FileError(unknown);
  const text = iconv.decode(buffer, encoding);
  if (text.includes("\uFFFD")) throw new FileError(`The file is not valid ${encoding}.`);
  return text;
}

async function decodeByGuess(buffer: Buffer, problems: Problems): Promise<string> {
  const { default: iconv } = await import("iconv-lite");
  // Text in one encoding gets pasted into a file in another, so valid UTF-8 is kept: by line, or by
  // letter if most of the file's other letters are valid.
  const raw = buffer.toString("latin1");
  const isValid = (piece: string): boolean => isUtf8(Buffer.from(piece, "latin1"));
  const runs = raw.slice(0, 1_000_000).match(/[\x80-\xff]+/g) ?? [];
  const isMostlyValid = runs.filter(isValid).length > runs.length / 2;
  const pieces = raw
    .split(isMostlyValid ? /([a-z]{0,20}[\x80-\xff]+)/i : /(?<=\n)/)
    .map((piece) => Buffer.from(piece, "latin1"));
  const sample = Buffer.concat(pieces.filter((piece) => !isUtf8(piece)).slice(0, 500)).subarray(0, 100_000);
  // Two bytes of such a text can be valid UTF-8 by chance, so it is read whole.
  const isCyrillic = oddness(iconv.decode(sample, "windows-1251")) === 0;
  const asian = isMostlyValid || isCyrillic ? undefined : await asianEncoding(buffer);
  const guess =
    asian ??
    LEGACY_ENCODINGS.map((name) => ({ name, odd: oddness(iconv.decode(sample, name)) })).sort(
      (a, b) => a.odd - b.odd,
    )[0]!.name;
  const example =
    iconv
      .decode(asian ? buffer.subarray(0, 100_000) : sample, guess)
      .match(/\p{L}{0,20}[^\0-\x7f]\p{L}{0,20}/u)?.[0] ?? "";
  problems.notice(
    "ASSUMPTION",
    {},
    `The file is not UTF-8 and was read as ${guess}. If ${quote(example)} looks wrong,`,
    [],
    "encoding",
  );
  if (asian) return iconv.decode(buffer, asian);
  return pieces.map((piece) => (isUtf8(piece) ? piece.toString() : iconv.decode(piece, guess))).join("");
}

/** By chardet's names. `rare` matches what comes of reading another of them in this one. */
const ASIAN_ENCODINGS = [
  { name: "euc-kr", detected: "EUC-KR", rare: /[^\0-\x7f\p{Script=Hangul}\p{P}\p{Z}]/gu },
  { name: "gbk", detected: "GB18030", rare: /[^\0-\x7f\p{Script=Han}\p{P}\p{Z}]/gu },
  { name: "big5", detected: "Big5", rare: /[^\0-\x7f\p{Script=Han}\p{P}\p{Z}]/gu },
  { name: "shift_jis", detected: "Shift_JIS", rare: /[\uff61-\uff9f\p{Co}]/gu },
];

/**
 * The Chinese, Japanese or Korean encoding of a file, if it has one. chardet goes by the commonest characters of prose,
 * which a short list of names lacks, so it only ranks the encodings in which the file reads as words.
 */
async function asianEncoding(buffer: Buffer): Promise<string | undefined> {
  const [{ default: iconv }, { analyse }] = await Promise.all([import("iconv-lite"), import("chardet")]);
  const end = buffer.length > 100_000 ? buffer.lastIndexOf("\n", 100_000) : -1;
  const sample = buffer.subarray(0, end > 0 ? end : 100_000);
  const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  // Which bytes are usual differs too: GBK's everyday characters have two high bytes, and Big5's often do not.
  const pairs = sample.toString("latin1").match(/[\x81-\xfe][\s\S]/g) ?? [];
  const lowShare = pairs.filter((pair) => pair[0]! < "\xa1" || pair[1]! < "\xa1").length / pairs.length;
  const fitting = ASIAN_ENCODINGS.filter(({ name, rare }) => {
    const text = iconv.decode(sample, name);
    const letters = count(text, /[^\0-\x7f]/g);
    // An accent in a Western name makes one character of itself and the next letter.
    const isWords = count(text, /[a-z][^\0-\x7f]|[^\0-\x7f][a-z]/g) <= letters / 10 && letters > 3;
    const isUsual = name === "shift_jis" || (name === "big5" ? lowShare > 0.1 : lowShare <= 0.1);
    return (
      !text.includes("\uFFFD") &&
      isWords &&
      isUsual &&
      count(text, rare) <= letters / (name === "shift_jis" ? 2 : 10)
    );
  });
  if (fitting.length < 2) return fitting[0]?.name;
  const matches = analyse(sample);
  const confidence = ({ detected }: (typeof fitting)[number]): number =>
    matches.find(({ name }) => name === detected)?.confidence ?? 0;
  // Chinese names hardly ever all read as Hangul, so that stands against a close count.
  const lead = (one: (typeof fitting)[number]): number => confidence(one) + (one.name === "euc-kr" ? 50 : 0);
  return fitting.sort((a, b) => lead(b) - lead(a))[0]!.name;
}

/** Counts what names do not hold: symbols, capitals inside words, mixed scripts, runs of accents. */
function oddness(text: string): number {
  const signs = [
    /[^\0-\x7f\p{L}\u00a0’‘“”„–—…€°ºª«»¿¡]/gu,
    /\p{Ll}(?![A-Z])\p{Lu}|[A-Z](?![A-Z])\p{Lu}\p{Ll}|[a-z][‘“”„…€][a-z]|[ƒˆ]/gu,
    /[a-z]\p{Script=Cyrillic}|\p{Script=Cyrillic}[a-z]/giu,
    /[À-ž]{4}/gu,
  ];
  return signs.reduce((sum, sign) => sum + (text.match(sign)?.length ?? 0), 0);
}
