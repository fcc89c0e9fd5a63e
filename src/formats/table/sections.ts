import { listed, quote, StoppedToAsk } from "../problems.js";
import { possible, type Readings } from "../readings.js";
import type { Row, Table } from "./find-header.js";
import { withColumn } from "./open-table.js";

export const SECTION_HEADING = "Section";

/** Turns lines such as "Girls" or "North Hall", which stand alone above their rows, into a column. */
export function withSections(table: Table, isTitle: (text: string) => boolean, readings: Readings): Table {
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
    const title = titleOf(row);
    if (title && rows[i + 1] && !titleOf(rows[i + 1]!)) heads.set(row, title);
  }
  const above =
    heads.has(rows[0]!) || !table.title || !isTitle(table.title) ? "" : table.title.replace(/:$/, "");
  const titles = [above, ...heads.values()].filter(Boolean);
  if (titles.length < 2 || (!above && !heads.has(rows[0]!))) return table;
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
  let current = above;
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
