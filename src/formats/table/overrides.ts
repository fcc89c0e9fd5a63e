import { COLUMN_ROLES, type ColumnOverride, type GivenAnswer, spelt } from "../import-types.js";
import { fold } from "../people/keys.js";
import { columnLetter, FileError, quote } from "../problems.js";
import type { ReadContext } from "../source.js";
import type { Column } from "./column.js";
import { headingSubjects } from "./headings.js";
import { assign, columnKey } from "./roles.js";

/** Gives columns the roles that the user chose, now or for an earlier file, before any detection. */
export function applyOverrides(columns: readonly Column[], { options, readings }: ReadContext): void {
  const { mapping = [], questions = [] } = options;
  const exists = (question: string): boolean => questions.some(({ key }) => key === question);
  for (const column of rememberable(columns)) {
    const [name, detail] = readings.answerTo(columnKey("role", column))?.split(":") ?? [];
    const role = COLUMN_ROLES.find((one) => spelt(one) === name);
    if (!role || (role === "ANSWER" && !exists(detail!))) continue;
    // A column that was of no use then may since have become a question.
    if (
      role === "IGNORE" &&
      questions.some(({ key, text }) => [key, text].map(fold).includes(fold(column.header)))
    )
      continue;
    const more = role === "ANSWER" ? { question: detail } : detail ? { rank: Number(detail) } : {};
    give(column, { role, ...more }, "You said so for an earlier file.");
  }
  for (const { column: wanted, ...given } of mapping) {
    const found = findColumns(columns, wanted);
    if (found.length === 0) {
      const headers = columns
        .slice(0, 12)
        .map(({ header, index }) => (header ? quote(header) : columnLetter(index + 1)));
      const text = `There is no column ${quote(String(wanted))}. The columns start with ${headers.join(", ")}.`;
      throw new FileError(text, "BAD_MAPPING");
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
function rememberable(columns: readonly Column[]): Column[] {
  const counts = new Map<string, number>();
  for (const { key } of columns) counts.set(key, (counts.get(key) ?? 0) + 1);
  return columns.filter(({ key }) => key !== "" && counts.get(key) === 1);
}

/** The roles that the user chose, for the next export of the form. Columns that stand for a person are found anew. */
export function chosenRoles(columns: readonly Column[]): GivenAnswer[] {
  return rememberable(columns).flatMap((column) => {
    const { role, rank, question, person } = column.mapping ?? {};
    if (!column.chosen || !role || person) return [];
    return { key: columnKey("role", column), value: [spelt(role), question ?? rank ?? []].flat().join(":") };
  });
}

function findColumns(columns: readonly Column[], wanted: number | string): Column[] {
  if (typeof wanted === "number") return columns[wanted - 1] ? [columns[wanted - 1]!] : [];
  const headed = columns.filter(({ labels }) => labels.some((label) => fold(label) === fold(wanted)));
  if (headed.length > 0) return headed;
  return columns.filter(({ index }) =>
    [columnLetter(index + 1), `${index + 1}`].includes(wanted.toUpperCase()),
  );
}
