import { type ColumnRole, spelt } from "../import-types.js";
import { columnLetter, listed, quote } from "../problems.js";
import { keyOf, type Readings } from "../readings.js";
import type { Column } from "./column.js";

/** Gives a column a role that is sure. */
export function assign(
  column: Column | undefined,
  mapping: ColumnRole | Column["mapping"],
  evidence: string,
): void {
  if (!column) return;
  column.mapping = typeof mapping === "string" ? { role: mapping } : mapping;
  column.ground = { certainty: "SURE", evidence };
}

/** A key for a question about a column. */
export function columnKey(kind: string, { header, index }: Column): string {
  return keyOf(kind, header || columnLetter(index + 1));
}

export function titleOf({ header, index }: Column): string {
  return header ? `${columnLetter(index + 1)} ${quote(header)}` : columnLetter(index + 1);
}

export function examples({ cells }: Column): string {
  return listed([...new Set(cells.map(({ text }) => text))].slice(0, 2).map(quote));
}

interface RoleDoubt {
  /** Tells this question from others about the same column. */
  kind: string;
  evidence: string;
  question: string;
  roles: Partial<Record<ColumnRole, string>>;
  assume?: ColumnRole | undefined;
}

/** Settles the role of columns that belong together. While that is open, they are not read. */
export function settleRole(
  group: readonly Column[],
  { kind, roles, assume, ...doubt }: RoleDoubt,
  readings: Readings,
): ColumnRole | undefined {
  const key = columnKey(kind, group[0]!);
  const answer = readings.settle({
    ...doubt,
    key,
    code: assume === "IGNORE" ? "IGNORED_COLUMN" : assume ? "ASSUMPTION" : "BAD_MAPPING",
    place: { column: group[0]!.index + 1 },
    answers: Object.entries(roles).map(([role, label]) => ({ value: spelt(role), label })),
    assume: assume && spelt(assume),
    suggestions: Object.keys(roles).filter((role) => role !== assume),
  });
  const role = (Object.keys(roles) as ColumnRole[]).find((one) => spelt(one) === answer);
  const certainty = !role ? "OPEN" : readings.answerTo(key) ? "SURE" : "ASSUMED";
  const evidence =
    certainty === "SURE" ? "You said so." : doubt.evidence.replace(/^./, (first) => first.toUpperCase());
  for (const column of group) {
    column.mapping = { role: role ?? "IGNORE" };
    column.ground = { certainty, evidence };
  }
  return role;
}
