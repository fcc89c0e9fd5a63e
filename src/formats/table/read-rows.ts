import type { ImportPlan, ImportShape } from "../import-types.js";
import { fold, isEmail, meansNothing, nameKey } from "../people/keys.js";
import { type Problems, quote } from "../problems.js";
import { keyOf, possible } from "../readings.js";
import type { Mention, ReadContext, Response } from "../source.js";
import { answerReader } from "./answers.js";
import { type Column, share, withRole } from "./column.js";
import { detailsReader } from "./details.js";
import type { Direction } from "./direction.js";
import type { Row } from "./find-header.js";
import { HINTS } from "./headings.js";
import { isFootnote, personTest } from "./odd-rows.js";
import { poolReader } from "./pools.js";
import { isTick, parseRank } from "./ranks.js";
import { cellReader, identityReader } from "./read-identity.js";

export function shapeOf(columns: readonly Column[], rows: readonly Row[]): ImportShape {
  if (withRole(columns, "CANDIDATE").length > 0) return "GRID";
  const choices = withRole(columns, "CHOICE");
  if (choices.length === 0) return "ROSTER";
  if (withRole(columns, "RANK", "SCORE").length > 0) return "LONG";
  if (choices.length > 1 || withRole(columns, "TIMESTAMP").length > 0) return "CHOICES";
  // With one name a row and no times, a person's further rows are further choices and not new responses.
  const identity = identityReader(columns);
  const people = new Set(rows.map((row) => Object.values(identity(row)).join("\n")));
  return !choices[0]!.tied &&
    people.size < rows.length &&
    share(choices[0]!, (text) => /[;\n]|,.*,|\w \w.*, .*\w \w/.test(text)) < 0.1
    ? "LONG"
    : "CHOICES";
}

/** Reads each row by the columns' roles. */
export function readRows(
  columns: readonly Column[],
  rows: readonly Row[],
  { direction, questions }: { direction: Direction; questions: ImportPlan["questions"] },
  context: ReadContext,
): Response[] {
  const { problems, readings } = context;
  const identity = mergedIdentityReader(columns, problems);
  const noted = columns.filter(({ notes }) => notes);
  const partners = withRole(columns, "MUST_SHARE");
  const [pool, time] = [poolReader(withRole(columns, "POOL")), cellReader(columns, "TIMESTAMP")];
  const ranking = rankingReader(columns, direction, context);
  const details = detailsReader(columns);
  const isPerson = personTest(columns, rows, identityReader(columns), context);
  // A form's rows are typed by students, and correct no roster, even where none of their answers is used.
  const isForm = withRole(columns, "TIMESTAMP").some(
    ({ key }) => HINTS.time.test(key) && !/modif|updat|creat/.test(key),
  );
  const answers = answerReader(columns, questions, context) ?? (() => (isForm ? [] : null));
  const emailColumn = (withRole(columns, "EMAIL")[0]?.index ?? 0) + 1;
  const responses: Response[] = [];
  for (const row of rows) {
    const place = { row: row.number };
    const own = identity(row);
    const { choices, avoids } = ranking(row, own.name);
    const response: Response = {
      row: row.number,
      name: own.name,
      email: own.email,
      externalId: meansNothing(own.externalId) ? "" : own.externalId,
      aliases: own.aliases,
      details: details(row),
      pool: pool(row),
      time: time(row),
      choices,
      avoids,
      answers: answers(row),
      shares: partners.length > 0 ? mentionsIn(row, partners) : undefined,
      cells: row.cells,
    };
    for (const { notes } of noted) addNotes(response, notes!(row));
    const says =
      response.shares?.length ||
      response.choices?.length ||
      response.avoids?.length ||
      response.answers?.length;
    if (!says && isFootnote(row, columns.length)) {
      problems.notice(
        "SKIPPED_ROW",
        place,
        `${quote(row.cells.find(Boolean)!)} is taken for a note, and is skipped.`,
      );
      continue;
    }
    if (!says && own.name && !isPerson(row, own)) continue;
    if (own.email && !isEmail(own.email) && !settleEmail(response, emailColumn, context)) continue;
    if (response.name || response.email || response.externalId) responses.push(response);
    else if (!says) problems.notice("SKIPPED_ROW", place, "the row names nobody, and is skipped.");
    else {
      readings.settle({
        key: keyOf("row", row.cells.join(" ")),
        code: "MISSING_IDENTITY",
        place,
        evidence: "the row has no name, email or id.",
        question: "Go on without it?",
        answers: possible({ skip: "Skip the row" }),
      });
    }
  }
  return responses;
}

function addNotes(response: Response, notes: readonly { role: string; mention: Mention }[]): void {
  const fields = { choice: "choices", avoid: "avoids", "must-share": "shares" } as const;
  for (const { role, mention } of notes) {
    const field = fields[role as keyof typeof fields];
    if (field) response[field] = [...(response[field] ?? []), mention];
  }
}

function mentionsIn({ number, cells }: Row, columns: readonly Column[]): Mention[] {
  return columns.flatMap(({ index, short, joins }) =>
    cells[index] ? { text: cells[index], row: number, column: index + 1, short, joins } : [],
  );
}

/** Clears or corrects an address that is none, and says whether the row still counts. */
function settleEmail(response: Response, column: number, { readings }: ReadContext): boolean {
  const { email, row } = response;
  response.email = "";
  // Microsoft Forms writes "anonymous" when it collects no addresses.
  if (meansNothing(email) || /^anon[iy]m/i.test(email)) return true;
  const answer = readings.settle({
    key: keyOf("email", email),
    code: "INVALID_EMAIL",
    place: { row, column },
    evidence: `${quote(email)} is not an email address.`,
    question: "What should become of the row?",
    answers: possible({ blank: "Import it without an address", skip: "Skip the row" }),
    accepts: isEmail,
  });
  if (answer?.includes("@")) response.email = answer;
  return answer !== "skip";
}

/** With a row a choice, a name is often written once, and the rows under it go on with later ranks. */
function mergedIdentityReader(
  columns: readonly Column[],
  problems: Problems,
): ReturnType<typeof identityReader> {
  const identity = identityReader(columns);
  const [order] = withRole(columns, "RANK");
  if (!order) return identity;
  let last: { row: Row; owner: Row; rank: number } | undefined;
  let noted = false;
  return (row) => {
    const rank = Number(parseRank(row.cells[order.index] ?? ""));
    const own = identity(row);
    const goesOn =
      last?.row.number === row.number - 1 && rank > last.rank && !Object.values(own).some(Boolean);
    last = { row, rank, owner: last && goesOn ? last.owner : row };
    if (!goesOn) return own;
    if (!noted) {
      const text = "this row and others like it have no name, and go on with the list above them.";
      problems.notice("ASSUMPTION", { row: row.number }, text);
    }
    noted = true;
    return identity(last.owner);
  };
}

function rankingReader(
  columns: readonly Column[],
  direction: Direction,
  { problems, readings }: ReadContext,
): (row: Row, name: string) => Pick<Response, "choices" | "avoids"> {
  const [wishes, candidates, vetoes] = [
    withRole(columns, "CHOICE"),
    withRole(columns, "CANDIDATE"),
    withRole(columns, "AVOID").filter(({ vetoMarks }) => !vetoMarks),
  ];
  const kinds = columns.filter(({ vetoMarks }) => vetoMarks);
  const [order] = withRole(columns, "RANK", "SCORE");
  const ranked = wishes.length + candidates.length > 0;

  const holdsNumbers = candidates.some((column) => share(column, (text) => Number(parseRank(text)) > 1) > 0);

  function rankOf(
    text: string,
    mention: Mention,
    column: number,
    owner: string,
  ): ReturnType<typeof parseRank> {
    const rank = parseRank(text);
    if (rank !== undefined) return rank;
    // A grid's diagonal is often crossed out.
    if (nameKey(mention.text) === nameKey(owner)) return undefined;
    if (mention.whole && !holdsNumbers && (isTick(text) || fold(text) === fold(mention.text))) return 1;
    const places = [1, 2, 3, 4, 5].map((place) => ({
      value: String(place),
      label: place === 1 && direction === "low" ? "As 1, the best" : `As ${place}`,
    }));
    const answer = readings.settle({
      key: keyOf("mark", text),
      code: "BAD_RANK",
      place: { row: mention.row, column },
      evidence: `${quote(text)} is not a rank.`,
      question: "How does it count?",
      answers: [...places, ...possible({ none: "As a blank", avoid: "As someone to avoid" })],
      accepts: (value) => Number(value) > 0,
    });
    return answer === undefined ? undefined : parseRank(answer);
  }

  return ({ number: row, cells }, name) => {
    const choices: Mention[] = [];
    const avoids: Mention[] = [];
    const addRanked = (mention: Mention, { index }: Column, sign: number): void => {
      const rank = rankOf(cells[index] ?? "", mention, index + 1, name);
      if (typeof rank === "number") choices.push({ ...mention, rank: sign * rank });
      else if (rank === "avoid") avoids.push(mention);
      else if (rank === "none" && !mention.whole && !meansNothing(mention.text)) {
        problems.notice(
          "SKIPPED_ROW",
          { row, column: index + 1 },
          `${quote(mention.text)} has no rank, and is left out.`,
        );
      }
    };
    for (const { index, mapping, tied, short } of wishes) {
      const text = cells[index];
      if (!text) continue;
      const mention = {
        text,
        row,
        column: index + 1,
        short,
        rank: wishes.length > 1 ? mapping!.rank! : tied ? 1 : undefined,
      };
      if (kinds.some((kind) => kind.vetoMarks!.has(cells[kind.index] ?? ""))) avoids.push(mention);
      else if (order) addRanked(mention, order, order.mapping!.role === "SCORE" ? -1 : 1);
      else choices.push(mention);
    }
    for (const column of candidates) {
      if (cells[column.index])
        addRanked(
          { text: column.mapping!.person!, row, column: column.index + 1, whole: true },
          column,
          direction === "high" ? -1 : 1,
        );
    }
    for (const { index, mapping, short } of vetoes) {
      const [text, place] = [cells[index], { row, column: index + 1 }];
      if (!text) continue;
      if (!mapping!.person) avoids.push({ text, short, ...place });
      else if (!meansNothing(text) && !/^(0|false|n|not selected|unchecked|nein|non)$/i.test(text))
        avoids.push({ text: mapping!.person, whole: true, ...place });
    }
    return { choices: ranked ? choices : null, avoids: vetoes.length + avoids.length > 0 ? avoids : null };
  };
}
