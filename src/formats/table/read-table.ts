import { PEOPLE_ROLES } from "../import-types.js";
import { fold, meansNothing } from "../people/keys.js";
import { FileError } from "../problems.js";
import { listResponse, listSource, type ReadContext, type Response, type Source } from "../source.js";
import { findAnswersByCells, findAnswersByHeading, offerQuestions } from "./answers.js";
import { Cast } from "./cast.js";
import { type Column, sampleColumns, withRole } from "./column.js";
import { askAboutCompany } from "./company.js";
import { askAboutPools, findDetails } from "./details.js";
import { settleErrorCells } from "./error-cells.js";
import type { Row } from "./find-header.js";
import { findIdentity, IDENTITY_ROLES, withRowNumbers } from "./find-identity.js";
import { findRankings } from "./find-rankings.js";
import { asksWhomToAvoid, HINTS } from "./headings.js";
import { findHousingColumns } from "./housing-columns.js";
import { settleGroups, settlePools } from "./labels.js";
import { findParties, readNameLists, withCouplesParted } from "./name-lists.js";
import { headsPeople, traitsOf, withoutTotals } from "./odd-rows.js";
import { type Grid, openColumns, openTable, reportColumns } from "./open-table.js";
import { applyOverrides } from "./overrides.js";
import { withColumnAQuestion } from "./pivot.js";
import { identityReader } from "./read-identity.js";
import { readRows, shapeOf } from "./read-rows.js";
import { assign } from "./roles.js";
import { withBlocksStacked, withSections } from "./sections.js";
import { keepRealRows } from "./status.js";
import { keepThoseWhoTakePart } from "./takes-part.js";
import { noteUnused } from "./unused.js";

/** Gives each column a role, the user's or else the one that its heading and cells show, and reads the rows by them. */
export function readTable(sheets: readonly Grid[], context: ReadContext): Source {
  const { options, problems, readings } = context;
  const isPlain =
    sheets.length === 1 && !(options.mapping?.length || options.values?.length || options.skipRows?.length);
  const transposed = isPlain ? readColumnLists(sheets[0]!.rows) : undefined;
  if (transposed) return transposed;

  const table = withColumnAQuestion(
    withSections(withBlocksStacked(openTable(sheets, context), context), headsPeople, context),
    context,
  );
  const { columns, rows: mapped } = openColumns(withRowNumbers(table, readings), context);
  applyOverrides(columns, PEOPLE_ROLES, context);
  findAnswersByHeading(columns, options.questions ?? []);
  const all = joinSplitChoices(columns, withoutTotals(mapped, context));
  sampleColumns(columns, all);
  findDetails(columns, all, context);
  findHousingColumns(columns, context);
  const { kept: real, gone } = keepRealRows(columns, all, context);
  if (real.length === 0) throw new FileError("The table has headings, but no rows that count.");
  if (real.length < all.length) sampleColumns(columns, real);
  findAnswersByCells(columns, real, context);
  if (!findParties(columns, context)) findIdentity(columns, real, context);

  // Until it is known whose the rows are, every other question would be idle.
  const isAsking = columns.some(({ ground }) => ground?.certainty === "OPEN");
  const isIdentified = !isAsking && withRole(columns, ...IDENTITY_ROLES).length > 0;
  if (!isIdentified) {
    if (!isAsking) noteUnused(columns, problems);
    reportColumns(columns, real, context);
    const responses = isAsking ? [] : readNameLists(columns, real, context);
    return { shape: shapeOf(columns, real), responses: withLabelsSettled(responses, context) };
  }
  let cast: Cast | undefined;
  const castOf = (): Cast => (cast ??= new Cast(columns, real, context.known));
  const direction = findRankings(columns, real, castOf, context);
  askAboutPools(columns, real, castOf, context);
  if (options.forRooms) askAboutCompany(columns, real, context);
  const { kept, gone: absent } = keepThoseWhoTakePart(columns, real, context);
  const { offers, questions } = offerQuestions(columns, kept, context);
  noteUnused(
    columns,
    problems,
    offers.flatMap(({ column, suggested }) => (suggested ? column : [])),
  );
  reportColumns(columns, kept, context);
  const rows = settleErrorCells(columns, kept, context);
  const responses = withCouplesParted(
    readRows(columns, rows, { direction, questions }, context),
    context,
  ).concat(readNameLists(columns, rows, context));
  const identity = identityReader(columns);
  const shape = shapeOf(columns, rows);
  return {
    shape,
    responses: withLabelsSettled(responses, context),
    leftOut: [...gone, ...absent].map((row) => ({ ...identity(row), row: row.number })),
    traits: traitsOf(columns, shape),
    offers,
    questions,
  };
}

function withLabelsSettled(responses: Response[], context: ReadContext): Response[] {
  if (responses.some(({ pool }) => pool)) {
    const poolOf = settlePools(
      responses.map(({ pool, row }) => [pool, row]),
      "rooms",
      context,
    );
    for (const response of responses) response.pool = poolOf(response.pool);
  }
  if (context.options.forRooms && responses.some(({ details }) => details?.GROUP)) {
    const groupOf = settleGroups(
      responses.map(({ details, row }) => [details?.GROUP ?? "", row]),
      context,
    );
    for (const { details } of responses) if (details?.GROUP) details.GROUP = groupOf(details.GROUP);
  }
  return responses;
}

/** Moves "Roommate last name" into "Roommate first name", which then holds a whole name. */
function joinSplitChoices(columns: readonly Column[], rows: Row[]): Row[] {
  const pairs = columns.flatMap((first): [number, number][] => {
    const isChoice =
      first.key.includes("first name") && (HINTS.choice.test(first.key) || asksWhomToAvoid(first.key));
    const last = isChoice && columns.find(({ key }) => key === first.key.replace("first name", "last name"));
    if (!last || (last.mapping && last.mapping.role !== "IGNORE")) return [];
    assign(last, "IGNORE", "It is read with the column of first names.");
    return [[first.index, last.index]];
  });
  if (pairs.length === 0) return rows;
  return rows.map((row) => {
    const cells = [...row.cells];
    for (const [first, last] of pairs) cells[first] = `${cells[first] ?? ""} ${cells[last] ?? ""}`.trim();
    return { ...row, cells };
  });
}

/** A table with one column a person: their name on top, and their choices under it. */
function readColumnLists(grid: readonly string[][]): Source | undefined {
  const start = grid.findIndex((cells) => cells.some(Boolean));
  const names = grid[start] ?? [];
  const keys = new Set(names.filter(Boolean).map(fold));
  if (keys.size < 2 || keys.size < names.filter(Boolean).length) return undefined;
  const body = grid.slice(start + 1);
  const responses = [];
  for (const [index, name] of names.entries()) {
    if (!name) continue;
    const seen = new Set([fold(name)]);
    const choices = [];
    for (const [i, cells] of body.entries()) {
      const text = cells[index];
      if (!text || (meansNothing(text) && !keys.has(fold(text)))) continue;
      if (!keys.has(fold(text)) || seen.size === seen.add(fold(text)).size) return undefined;
      choices.push({ text, row: start + i + 2, column: index + 1, whole: true });
    }
    responses.push(listResponse(name, start + 1, choices));
  }
  // If the rows read as lists too, the first column holds everyone; rows are then the usual meaning.
  const readsByRow =
    names[0] !== "" &&
    responses[0]!.choices!.length === keys.size - 1 &&
    body.every((cells) => new Set(cells.filter(Boolean)).size === cells.filter(Boolean).length);
  return readsByRow || responses.every(({ choices }) => choices!.length === 0)
    ? undefined
    : listSource(responses);
}
