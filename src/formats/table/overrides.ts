import {
  type ColumnOverride,
  type ColumnRole,
  type GivenAnswer,
  spelt,
  UNIT_ROLES,
} from "../import-types.js";
import { fold } from "../people/keys.js";
import { columnLetter, FileError, quote } from "../problems.js";
import type { ReadContext } from "../source.js";
import type { Column } from "./column.js";
import { headingSubjects } from "./headings.js";
import { assign, columnKey } from "./roles.js";

/** Gives columns the roles that the user chose, now or for an earlier file, before any detection. */
export function applyOverrides(
  columns: readonly Column[],
  roles: readonly ColumnRole[],
  { options, readings }: Pick<ReadContext, "options" | "readings">,
): void {
  const { mapping = [], questions = [] } = options;
  const exists = (question: string): boolean => questions.some(({ key }) => key === question);
  for (const column of rememberable(columns)) {
    const [name, detail] = readings.answerTo(columnKey("role", column))?.split(":") ?? [];
    const role = roles.find((one) => spelt(one) === name);
    if (!role || (role === "ANSWER" && !exists(detail!))) continue;
    // A column that was of no use then may since have become a question.
    if (
      role === "IGNORE" &&
      questions.some(({ key, text }) => [key, text].map(fold).includes(fold(column.header)))
    )
      continue;
    const more =
      role === "ANSWER"
        ? { question: detail }
        : detail
          ? { [role === "BEDS" ? "weight" : "rank"]: Number(detail) }
          : {};
    give(column, { role, ...more }, "You said so for an earlier file.");
  }
  for (const { column: wanted, ...given } of mapping) {
    const found = findColumns(columns, wanted);
    if (!roles.includes(given.role)) {
      const text = `this file has no use for the role ${spelt(given.role)}. Its roles are ${roles.map(spelt).join(", ")}.`;
      throw new FileError(text, "BAD_MAPPING", { column: found[0]!.index + 1 });
    }
    if (given.role === "ANSWER" && given.question && !exists(given.question)) {
      const text = `there is no question with the key ${quote(given.question)}.`;
      throw new FileError(text, "BAD_MAPPING", { column: found[0]!.index + 1 });
    }
    for (const column of found) give(column, given, "You said so.");
  }
}

function give(column: Column, given: Omit<ColumnOverride, "column">, evidence: string): void {
  const { role, rank, person, question, kind, options, weight } = given;
  const mapping: Column["mapping"] =
    role === "ANSWER" ? { role, question, ...(!question && { kind, options, weight }) } : { role };
  if (role === "CHOICE" && typeof rank === "number") mapping.rank = rank;
  if (role === "BEDS" && typeof weight === "number") mapping.weight = weight;
  if (role === "AVOID" && person) mapping.person = person;
  if (role === "CANDIDATE") {
    mapping.person = person ?? headingSubjects(column.header)[0]?.subject;
    if (!mapping.person)
      throw new FileError("say whom this column stands for.", "BAD_MAPPING", { column: column.index + 1 });
  }
  assign(column, mapping, evidence);
  column.chosen = true;
}

/** Only a heading of its own finds a column again in another file. */
export function rememberable(columns: readonly Column[]): Column[] {
  const counts = new Map<string, number>();
  for (const { key } of columns) counts.set(key, (counts.get(key) ?? 0) + 1);
  return columns.filter(({ key }) => key !== "" && counts.get(key) === 1);
}

/** The values of these roles say nothing of any one person, so they are remembered when someone is erased. */
const IMPERSONAL: readonly (ColumnRole | undefined)[] = [
  ...UNIT_ROLES.filter((role) => role !== "IGNORE"),
  "TAKES_PART",
  "STATUS",
  "ANSWER",
  "WISHES",
];

/** The roles and values that the user chose, for the next export of the form. Columns that stand for a person are found anew. */
export function chosenRoles(columns: readonly Column[]): GivenAnswer[] {
  return rememberable(columns).flatMap((column) => {
    const { role, rank, question, person, weight } = column.mapping ?? {};
    const learnt: GivenAnswer[] = [];
    if (column.chosen && role && !person)
      learnt.push({
        key: columnKey("role", column),
        value: [spelt(role), question ?? rank ?? weight ?? []].flat().join(":"),
      });
    if (column.mapped) {
      const key = columnKey(IMPERSONAL.includes(role) ? "values" : "cells", column);
      learnt.push({ key, value: JSON.stringify(Object.fromEntries(column.mapped)) });
    }
    return learnt;
  });
}

/** The columns with this number, heading or letter. It is an error if there are none. */
export function findColumns(columns: readonly Column[], wanted: number | string): Column[] {
  const text = String(wanted);
  if (typeof wanted === "number" && columns[wanted - 1]) return [columns[wanted - 1]!];
  const headed =
    typeof wanted === "number"
      ? []
      : columns.filter(({ labels }) => labels.some((label) => fold(label) === fold(text)));
  const found =
    headed.length > 0
      ? headed
      : columns.filter(({ index }) => [columnLetter(index + 1), `${index + 1}`].includes(text.toUpperCase()));
  if (found.length > 0) return found;
  const headers = columns
    .slice(0, 12)
    .map(({ header, index }) => (header ? quote(header) : columnLetter(index + 1)));
  throw new FileError(
    `There is no column ${quote(text)}. The columns start with ${headers.join(", ")}.`,
    "BAD_MAPPING",
  );
}
