import { fold, tidy } from "../people/keys.js";
import { FileError, type Problems, quote } from "../problems.js";
import { listResponse, listSource, type Source } from "../source.js";

export interface Line {
  row: number;
  text: string;
}

/** A name, which may be "Last, First", and then a colon or an arrow. */
const HEAD = /^((?:"[^":]{1,100}"|[^:,;|\t"]{1,100}?(?:, [^:,;|\t"]{1,60}?)?))\s*(?::|->|=>|→)/;
/** The first colon of a table's row may be that of a time or a link. */
const TIME_OR_LINK = /^[^:]*(?:(?:\d[-/.]\d|\d{4})[^:]*[ T]\d\d?:\d\d|\d:\d\d(?::\d\d|\s?[ap]m)|https?:)/i;
/** A choice on a line of its own, under the person. */
const ITEM = /^(?:[-•*]|\d+[.)])\s+/;
const DASH = / [-–—](?= |$)/;
/** Where the next person starts, on a line that holds several. */
const NEXT_PERSON = /(?:(?<=[)\]])[,;]?|;|\s\/)(?=[^:,;/()[\]]{1,100}:)/;

/** The lines of a text without its comments. A line that is only a comment is left out; a blank one stays. */
export function uncommentedLines(text: string): Line[] {
  return text.split("\n").flatMap((line, i) => {
    if (/^\s*(\/\/|%|sep=|#(?!\d+\s*:))/.test(line)) return [];
    return { row: i + 1, text: line.replace(/(?<!\b(?:https?|ftp):)\/\/.*|\s#\s.*/i, "").trim() };
  });
}

function headOf(text: string): RegExpExecArray | undefined {
  const head = HEAD.exec(text);
  return head && !TIME_OR_LINK.test(text.slice(0, 200)) ? head : undefined;
}

/** Rewrites `1. Ada - Ben, Cy` as `Ada: Ben, Cy`, if what follows the dashes are the names before them. */
function withColons(lines: Line[]): Line[] {
  const partsOf = ({ text }: Line): string[] => text.replace(ITEM, "").split(DASH, 2);
  const sample = lines.slice(0, 200);
  const dashed = sample.filter(({ text }) => DASH.test(text) && !/[:\t]/.test(text));
  if (dashed.length <= sample.length / 2) return lines;
  const people = new Set(lines.map((line) => fold(partsOf(line)[0]!)));
  const namesSomeone = (line: Line): boolean =>
    (partsOf(line)[1] ?? "").split(/[,;/&]| and /).some((name) => name !== "" && people.has(fold(name)));
  if (dashed.filter(namesSomeone).length <= dashed.length / 2) return lines;
  const [first, second] = lines;
  const hasTitle =
    !ITEM.test(first!.text) &&
    !namesSomeone(first!) &&
    (ITEM.test(second!.text) || second!.row > first!.row + 1);
  return lines.map((line) => {
    if (hasTitle && line === first) return line;
    const text = line.text.replace(ITEM, "");
    return { ...line, text: DASH.test(text) ? text.replace(DASH, ":") : headOf(text) ? text : `${text}:` };
  });
}

/** Reads `1 : 3 4 2`, `Ada: Ben, Cy` and `A:(B,C), B:(C,A)`. Returns nothing if the text is not in that form. */
export function readTextLists(all: readonly Line[], problems: Problems): Source | undefined {
  const filled = withColons(all.filter(({ text }) => text !== ""));
  const sample = filled.slice(0, 200).filter(({ text }) => headOf(text) || !ITEM.test(text));
  if (sample.filter(({ text }) => headOf(text)).length <= sample.length / 2) return undefined;
  problems.unit = "Line";

  const entries: (Line & { name: string })[] = [];
  for (const { row, text: line } of filled) {
    const parts = line.indexOf(":") === line.lastIndexOf(":") ? [line] : line.split(NEXT_PERSON);
    for (const part of parts.map((text) => text.trim())) {
      const head = headOf(part);
      const last = entries.at(-1);
      if (head) {
        const name = tidy(head[1]!.replace(/^"(.*)"$|^'(.*)'$|^[-•*] /, "$1$2"));
        entries.push({ row, name, text: part.slice(head[0].length).trim() });
      } else if (!last) {
        if (!/^\d+$/.test(part))
          problems.notice("SKIPPED_ROW", { row }, `${quote(part)} is taken for a title.`);
      } else if (ITEM.test(part)) {
        last.text += `\n${part.replace(ITEM, "")}`;
      } else if (/[,;]$/.test(last.text.slice(-1))) {
        last.text += ` ${part}`;
      } else {
        const text = `${quote(part)} has no colon. Write each person as "Name: first choice, second choice".`;
        throw new FileError(text, "UNREADABLE_FILE", { row });
      }
    }
  }

  const [first, second] = entries;
  if (first?.text === "" && second && /\b(preferences|rankings|choices|lists|wishes)$/i.test(first.name)) {
    problems.notice("SKIPPED_ROW", first, `${quote(first.name)} is taken for a title.`);
    entries.shift();
  }

  // Round brackets around every list only enclose it. Around some lists, or as in "1: (2 3)", they are ties.
  const lists = entries.map(({ text }) => text.replace(/[,;]$/, "").replace(/^\[(.*)\]$/, "$1"));
  const enclosed =
    lists.every((list) => list === "" || isEnclosed(list)) &&
    (lists.some((list) => list.includes(",")) || filled.some(({ text }) => text.includes(":(")));
  if (enclosed) {
    const text = "Every list is in round brackets, so each is read as a ranking. Write a tie in {braces}.";
    problems.notice("ASSUMPTION", {}, text);
  }
  return listSource(
    entries.map(({ name, row }, i) =>
      listResponse(name, row, [{ row, text: enclosed ? lists[i]!.replace(/^\(|\)\.?$/g, "") : lists[i]! }]),
    ),
  );
}

function isEnclosed(list: string): boolean {
  return /^\([^()]*(?:\([^()]*\)[^()]*)*\)\.?$/.test(list);
}
