import { fold } from "../people/keys.js";
import { columnLetter, listed, quote, StoppedToAsk } from "../problems.js";
import { possible } from "../readings.js";
import type { FileContext } from "../source.js";
import type { Row, Table } from "./find-header.js";
import { withColumn } from "./open-table.js";
import { sexOf } from "./pools.js";

const SECTION_HEADING = "Section";

/** Turns lines such as "Girls" or "North Hall", which stand alone above their rows, into a column. */
export function withSections(
  table: Table,
  isTitle: (text: string) => boolean,
  { readings, problems }: FileContext,
): Table {
  const width = table.labels.length - (table.added ?? 0);
  const titleOf = ({ cells }: Row): string => {
    // Most rows are told by their first two cells.
    if (width > 1 && cells[0] && cells[1]) return "";
    const [text = "", other] = cells.slice(0, width).filter(Boolean);
    return !other && isTitle(text) ? text.replace(/:$/, "") : "";
  };
  const { rows } = table;
  const heads = new Map<Row, string>();
  for (const [i, row] of rows.entries()) {
    const own = titleOf(row);
    if (own && rows[i + 1] && !titleOf(rows[i + 1]!)) heads.set(row, own);
  }
  const title = table.above && !heads.has(rows[0]!) ? titleOf(table.above) : "";
  const titles = [title, ...heads.values()].filter(Boolean);
  if (titles.length < 2 || (!title && !heads.has(rows[0]!))) return table;
  const answer = readings.settle({
    key: "sections",
    code: "ASSUMPTION",
    place: { row: [...heads.keys()][0]!.number },
    evidence: `${listed(titles.map(quote))} each stand alone above some rows.`,
    question: "Do they head those rows?",
    answers: possible({
      titles: `Yes, read them as a column ${quote(SECTION_HEADING)}`,
      rows: "No, they are rows like the others",
    }),
    assume: "titles",
  });
  if (answer === undefined) throw new StoppedToAsk();
  if (answer === "rows") return table;
  if (title) problems.unskip(table.above!.number);
  let current = title;
  const sections = rows.map((row) => {
    current = heads.get(row) ?? current;
    return [row, current] as const;
  });
  const sectionOf = new Map(sections);
  return withColumn(
    { ...table, rows: rows.filter((row) => !heads.has(row)) },
    SECTION_HEADING,
    (row) => sectionOf.get(row)!,
  );
}

interface SideBySide {
  /** Each table's columns. */
  blocks: number[][];
  headings: string[];
  /** The words that only one table has in its first heading, as "Girls" in "Girls cabins". */
  names: string[];
}

const MOST_BLOCKS = 100;

/** Cuts the headed columns into tables of `size` columns, if their headings show them to be such. */
function blocksOf(labels: Table["labels"], headed: number[], size: number): SideBySide | undefined {
  const blocks = Array.from({ length: headed.length / size }, (_, at) =>
    headed.slice(at * size, (at + 1) * size),
  );
  const wordsOf = (index: number): string[] => labels[index]!.at(-1)!.split(" ");
  const firsts = blocks.map(([first]) => wordsOf(first!));
  const has = (words: string[], word: string): boolean => words.some((one) => fold(one) === fold(word));
  const own = firsts.map((words) => words.filter((word) => !firsts.every((other) => has(other, word))));
  const headings = blocks.map((block, at) =>
    block.map(
      (index) =>
        wordsOf(index)
          .filter((word) => !has(own[at]!, word))
          .join(" ") || "Name",
    ),
  );
  const areSame = new Set(headings.map((texts) => fold(texts.join("|")))).size === 1;
  const names = own.map((words) => words.join(" "));
  const found = { blocks, headings: headings[0]!, names };
  if (!names.some(Boolean)) return areSame ? found : undefined;
  // "Student, Email, Roommate, Email" is one table, so it takes two signs.
  const haveGaps = blocks.every(([first], at) => at === 0 || first! > blocks[at - 1]!.at(-1)! + 1);
  const signs = [areSame, haveGaps, own.every((words) => words.some(sexOf))].filter(Boolean);
  return size > 1 && names.every(Boolean) && signs.length > 1 ? found : undefined;
}

/** Puts tables that stand side by side, under like headings, under one another. */
export function withBlocksStacked(table: Table, { readings, problems }: FileContext): Table {
  const { labels, rows, above, added = 0 } = table;
  const width = labels.length - added;
  const headed = [...labels.keys()].filter((index) => index < width && labels[index]!.length > 0);
  let found: SideBySide | undefined;
  for (let count = MOST_BLOCKS; count > 1 && headed.length > 0; count--)
    if (headed.length % count === 0) found ??= blocksOf(labels, headed, headed.length / count);
  if (!found) return table;
  const { blocks, headings, names } = found;
  // A student and their roommate can stand under the same headings too.
  const [left, right] = blocks.map((block) =>
    rows
      .slice(0, 300)
      .flatMap(
        ({ cells }) =>
          block.flatMap((index) => (/\p{L}{3}/u.test(cells[index] ?? "") ? cells[index]! : []))[0] ?? [],
      ),
  );
  if (right!.filter((text) => left!.includes(text)).length > right!.length / 2) return table;
  const answer = readings.settle({
    key: "side-by-side",
    code: "BAD_MAPPING",
    evidence: `Headings like ${listed(blocks[0]!.map((index) => quote(labels[index]!.at(-1)!)))} start again in column ${columnLetter(blocks[1]![0]! + 1)}.`,
    question: "Are these tables side by side?",
    answers: possible({ tables: "Yes, read them as one table", row: "No, each row belongs together" }),
  });
  if (answer === undefined) throw new StoppedToAsk();
  if (answer === "row") return table;
  const titles = blocks.map(
    ([first], at) =>
      names[at] || ((labels[first!]!.length > 1 ? labels[first!]![0] : above?.cells[first!]) ?? ""),
  );
  const isTitled = titles.every(Boolean);
  if (isTitled && above && !names[0]) problems.unskip(above.number);
  const stacked = blocks.flatMap((block, at) =>
    rows.flatMap(({ number, cells }) => {
      const own = block.map((index) => cells[index] ?? "");
      return own.some(Boolean)
        ? {
            number,
            cells: [...own, ...cells.slice(width, labels.length), ...(isTitled ? [titles[at]!] : [])],
          }
        : [];
    }),
  );
  return {
    headerRow: table.headerRow,
    labels: [
      ...headings.map((heading) => [heading]),
      ...labels.slice(width),
      ...(isTitled ? [[SECTION_HEADING]] : []),
    ],
    rows: stacked,
    added: added + Number(isTitled),
  };
}
