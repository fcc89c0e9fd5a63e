import { listed, quote } from "../problems.js";
import { possible } from "../readings.js";
import type { FileContext } from "../source.js";
import type { Table } from "../table/find-header.js";
import { headingKey } from "../table/headings.js";
import { wholeNumber } from "../table/whole-number.js";
import { bedsInKind, roleByHeading } from "./roles.js";

// Inventories that are laid out in other ways than a row a unit, a bed or a kind.

/** A grid with a column a unit, such as "Room, 101, 102" above "Beds, 2, 3", turned to have a row a unit. */
export function withRowAUnit(grid: string[][], { problems, options }: FileContext): string[][] {
  const rows = grid.filter((cells) => cells.some(Boolean));
  if (rows.length > 12 || options.headerRow !== undefined) return grid;
  const roleOf = ([first = ""]: string[]): string | undefined => roleByHeading(headingKey(first));
  const counts =
    rows
      .find((cells) => roleOf(cells) === "beds")
      ?.slice(1)
      .filter(Boolean) ?? [];
  const isNamed = rows.some((cells) => roleOf(cells) === "unit" || roleOf(cells) === "flat");
  if (!isNamed || counts.length === 0 || counts.some((text) => wholeNumber(text) === undefined)) return grid;
  problems.notice("ASSUMPTION", {}, "The headings are in the first column, so each column is read as a row.");
  const width = Math.max(...rows.map(({ length }) => length));
  return Array.from({ length: width }, (_, index) => rows.map((cells) => cells[index] ?? ""));
}

/** Turns "Floor, Singles, Doubles" above counts into a row for each floor and size. */
export function withRowASize(table: Table, { readings }: FileContext): Table {
  const { labels, rows } = table;
  const headings = labels.map((own) => own.at(-1) ?? "");
  const roles = headings.map((heading) => roleByHeading(headingKey(heading)));
  const sizes = [...headings.keys()].filter(
    (index) =>
      bedsInKind(headings[index]!) !== undefined &&
      rows.every(({ cells }) => /^(\d*|-)$/.test(cells[index] ?? "")),
  );
  if (sizes.length < 2 || roles.includes("unit") || roles.includes("flat")) return table;
  const answer = readings.settle({
    key: "sizes",
    code: "ASSUMPTION",
    evidence: `${listed(sizes.map((index) => quote(headings[index]!)))} stand above numbers.`,
    question: "What do those count?",
    answers: possible({ rooms: "Rooms of that size", other: "Something else, such as beds" }),
    assume: "rooms",
  });
  if (answer !== "rooms") return table;
  // The row's own sums would count for each of its sizes.
  const kept = [...headings.keys()].filter(
    (index) => !sizes.includes(index) && roles[index] !== "beds" && !/total/i.test(headings[index]!),
  );
  return {
    headerRow: table.headerRow,
    labels: [...kept.map((index) => labels[index]!), ["Type"], ["Quantity"]],
    rows: rows.flatMap(({ number, cells }) =>
      sizes
        .filter((index) => Number(cells[index]) > 0)
        .map((index) => ({
          number,
          cells: [...kept.map((at) => cells[at] ?? ""), headings[index]!.replace(/s$/, ""), cells[index]!],
        })),
    ),
  };
}
