import { isEmail, looksLikeName, meansNothing, nameKey, tidy } from "../people/keys.js";
import { listed, quote } from "../problems.js";
import { keyOf, possible } from "../readings.js";
import type { ReadContext, Response } from "../source.js";
import { type Column, share, unassigned, withRole } from "./column.js";
import type { Row } from "./find-header.js";
import { asksWhomToAvoid, HINTS } from "./headings.js";
import { sexOf } from "./pools.js";
import { assign, columnKey, titleOf } from "./roles.js";

// Tables in which a row holds several people, and none of them is a wish.

/** Asks about columns of names in which nobody comes up twice, where no column is plainly the rows' own names. True while that is open. */
export function findParties(columns: readonly Column[], { readings }: ReadContext): boolean {
  if (withRole(columns, "NAME", "FIRST_NAME", "LAST_NAME", "NAME_LIST").length > 0) return false;
  const open = unassigned(columns);
  const namesOwner = ({ key, inSeries }: Column): boolean =>
    !inSeries && [HINTS.name, HINTS.firstName, HINTS.lastName].some((hint) => hint.test(key));
  if (open.some(namesOwner)) return false;
  const hasKeys = open.some((column) => HINTS.id.test(column.key) || share(column, isEmail) > 0.5);
  const lists = open.filter((column) => {
    const { key, header, inSeries } = column;
    if (
      asksWhomToAvoid(key) ||
      HINTS.metadata.test(key) ||
      (HINTS.choice.test(key) && (hasKeys || !/mate/.test(key)))
    )
      return false;
    const isName = (text: string): boolean =>
      (looksLikeName(text) && !isEmail(text)) ||
      ((inSeries || sexOf(header) !== undefined) && /^\p{Lu}\p{Ll}+$/u.test(text));
    return share(column, isName) > 0.7;
  });
  const names = lists.flatMap(({ cells }) => cells.map(({ text }) => nameKey(text)));
  const areSiblings =
    lists.every(({ stem }) => stem === lists[0]!.stem) || lists.every(({ header }) => sexOf(header));
  if (lists.length < 2 || !areSiblings || new Set(names).size < 0.9 * names.length) return false;
  if (lists[0]!.header === "" && open[0] !== lists[0]) return false;
  const answer = readings.settle({
    key: columnKey("party", lists[0]!),
    code: "BAD_MAPPING",
    place: { column: lists[0]!.index + 1 },
    evidence: `with ${listed(lists.slice(1).map(titleOf))}, it holds different people in each row.`,
    question: "What is a row?",
    answers: possible({
      group: "A group, whose members must share",
      lists: "Nothing: each column is a list of people",
      other: "One person, and others whom they name",
    }),
  });
  for (const column of answer === "other" ? [] : lists) {
    const role = answer === "lists" ? "NAME_LIST" : column === lists[0] ? "NAME" : "MUST_SHARE";
    assign(
      column,
      answer ? role : "IGNORE",
      answer ? "You said so." : "It holds different people in each row.",
    );
    if (!answer) column.ground!.certainty = "OPEN";
  }
  return answer === undefined;
}

/** The people of columns such as "Girls" and "Boys", each of which is a list of its own. */
export function readNameLists(
  columns: readonly Column[],
  rows: readonly Row[],
  { readings }: ReadContext,
): Response[] {
  const lists = withRole(columns, "NAME_LIST");
  const labelOf = (column: Column): string => column.header || `Column ${titleOf(column)}`;
  const answer =
    lists.length > 1 &&
    readings.settle({
      key: columnKey("lists", lists[0]!),
      code: "BAD_MAPPING",
      evidence: `People are listed under ${listed(lists.map(labelOf).map(quote))}.`,
      question: "What is each list?",
      answers: possible({
        pool: "A pool, which is matched apart",
        group: "A group, whose members must share",
        none: "Neither: anyone can share with anyone",
      }),
    });
  return lists.flatMap((column) => {
    const names = rows.filter(({ cells }) => !meansNothing(cells[column.index] ?? ""));
    return names.map(
      ({ number, cells }): Response => ({
        row: number,
        name: tidy(cells[column.index]!),
        email: "",
        externalId: "",
        pool: answer === "pool" ? labelOf(column) : "",
        details: answer === "group" ? { GROUP: labelOf(column) } : undefined,
        time: "",
        choices: null,
        avoids: null,
        answers: null,
      }),
    );
  });
}

/** The people in a name such as "Nora Vale & Tess Imber" or "Nora and Ivo Vale". */
function peopleIn(name: string): string[] | undefined {
  if (!/[&+;,/]| (and|und|et) /.test(name)) return undefined;
  const parts = name.split(/ ?[&+;/] ?|,? (?:and|und|et) |(?<=\S \S+), (?=\S+ \S)/);
  const surname = parts.at(-1)!.replace(/^\S+/, "");
  const names = parts.map((part) => (part.includes(" ") ? part : part + surname));
  // "van der Berg, Anna Maria" is one person.
  const isInverted = parts.length === 2 && /^[^&+;/]*,[^&+;/]*$/.test(name) && !/ (and|und|et) /.test(name);
  return parts.length > 1 && !isInverted && names.every(looksLikeName) ? names : undefined;
}

/** Asks about cells that hold several people where one name should be, and gives each of them a response. */
export function withCouplesParted(responses: Response[], { readings }: ReadContext): Response[] {
  if (!responses.some(({ name }) => peopleIn(name))) return responses;
  return responses.flatMap((response): Response | Response[] => {
    const { name, row } = response;
    const names = peopleIn(name);
    const answer =
      names &&
      readings.settle({
        key: keyOf("row", "several", name),
        code: "MISSING_IDENTITY",
        place: { row },
        evidence: `${quote(name)} may be ${listed(names.map(quote))}.`,
        question: "Is it several people?",
        answers: possible({
          group: "Yes, and they must share",
          each: "Yes, and they need not share",
          one: "No, one person",
        }),
      });
    if (!names || answer === "one") return response;
    const [first, ...others] = names;
    const bound = answer === "group" ? others.map((text) => ({ text, row, whole: true })) : [];
    return [
      { ...response, name: first!, shares: [...(response.shares ?? []), ...bound] },
      ...others.map((other) => ({
        ...response,
        name: other,
        email: "",
        externalId: "",
        aliases: undefined,
        details: response.details && { ...response.details },
      })),
    ];
  });
}
