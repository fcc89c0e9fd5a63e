import { isNumbered } from "../people/split-names.js";
import { quote } from "../problems.js";
import { keyOf, possible, type Readings } from "../readings.js";
import type { Cast } from "./cast.js";
import { type Column, share, unassigned, withRole } from "./column.js";
import type { Row } from "./find-header.js";
import { asksWhomToAvoid, CUES, HINTS, headingKey, isNegative } from "./headings.js";
import { isKnownTopic } from "./offers.js";
import { columnKey } from "./roles.js";

// Columns that name people in other ways than their rows do.

export const ROLES_OF_PEOPLE = {
  CHOICE: "People they would like to room with",
  AVOID: "People they want to avoid",
  MUST_SHARE: "People they must share with, as one group",
  IGNORE: "Something else",
};

/** Marks the columns of first names. */
export function markLooseNames(columns: readonly Column[], cast: Cast): void {
  const { directory, owners } = cast;
  for (const column of [...unassigned(columns), ...withRole(columns, "CHOICE", "AVOID", "MUST_SHARE")]) {
    const { key, index, mapping } = column;
    if (column.added || mapping?.person) continue;
    const isTitled = mapping || HINTS.choice.test(key) || asksWhomToAvoid(key);
    // Parents and towns have first names too, but seldom one that fits just one other row.
    if (
      !isTitled &&
      (HINTS.metadata.test(key) ||
        column.variety < 0.4 ||
        (isKnownTopic(key) && !/\b(with|from)\b/.test(key)))
    )
      continue;
    const whole = share(column, (_, row) => cast.named(row, { index }).length > 0);
    // Looking a short name up indexes everyone, so cells that cannot be one are passed over.
    if (whole > 0.7 || share(column, (text) => /^\p{L}\D*$/u.test(text) || isNumbered(text)) === 0) continue;
    const short = share(column, (text, row) => {
      const fits = directory.byShortName(text);
      if (!isTitled && (fits.length > 3 || fits.includes(owners.get(row)!))) return false;
      return cast.named(row, { index, short: true }).length > 0;
    });
    // One first name among whole ones is a slip, and is asked about as such.
    const isStray = whole > 0 && (short - whole) * column.cells.length < 1.5;
    column.short = !isStray && short - whole >= (isTitled ? 0.3 : 0.6);
  }
}

/** Asks about a column, such as one of notes, whose sentences name other people. Each may mean something else. */
export function askAboutNotes(
  columns: readonly Column[],
  { directory, owners }: Cast,
  readings: Readings,
): void {
  const hasWishes = withRole(columns, "CHOICE", "CANDIDATE").length > 0;
  const namesIn = (text: string, row: Row): string[] => {
    if (!/\p{L} +\p{L}/u.test(text)) return [];
    // A first name alone shows a person only in a sentence about sharing.
    const isAboutSharing = /\b(with|from|mit|avec|con|met)\b/i.test(text) && owners.size < 1000;
    return directory.namesWithin(text, isAboutSharing).filter((name) => {
      const whole = directory.byName(name);
      const people = whole.length > 0 ? whole : directory.byShortName(name);
      return !people.includes(owners.get(row)!) && (isAboutSharing || name.includes(" "));
    });
  };
  for (const column of unassigned(columns).filter(({ added }) => !added)) {
    const naming = column.cells.filter(({ text, row }) => namesIn(text, row).length > 0);
    if (naming.length === 0) continue;
    const isRule = (key: string): boolean => isNegative(key) || asksWhomToAvoid(key) || CUES.must.test(key);
    const rule = naming.find(({ text }) => isRule(headingKey(text)));
    // A parent can be anyone's namesake, but a parent's note can still hold a rule.
    if (!rule && HINTS.metadata.test(column.key)) continue;
    // A teacher or a contact can have a student's name by chance.
    const isChance = naming.every(({ text }) => directory.find(text).length > 0);
    const { text, row } = rule ?? naming[0]!;
    const key = columnKey("notes", column);
    const assume = !rule && (hasWishes || isChance) ? "ignore" : undefined;
    const answer = readings.settle({
      key,
      code: assume ? "IGNORED_COLUMN" : "BAD_MAPPING",
      place: { column: column.index + 1 },
      evidence: `some of its cells name people, as ${quote(text)} does in row ${row.number}.`,
      question: "Do they say who is to share?",
      answers: possible({ each: "Yes, ask me about each", ignore: "No, it is not used" }),
      assume,
    });
    column.mapping = { role: "IGNORE" };
    column.ground = {
      certainty: !answer ? "OPEN" : readings.answerTo(key) ? "SURE" : "ASSUMED",
      evidence:
        answer === "each"
          ? "Only the cells that name someone are read, each as you said."
          : "Some of its cells name people.",
    };
    if (answer !== "each") continue;
    column.notes = (own) => {
      const cell = own.cells[column.index] ?? "";
      return namesIn(cell, own).flatMap((name) => {
        const place = { row: own.number, column: column.index + 1 };
        const role = readings.settle({
          key: keyOf("name", "note", cell, name),
          code: "BAD_DETAIL",
          place,
          evidence: `it says ${quote(cell)}.`,
          question: `What of ${quote(name)}?`,
          answers: possible({
            choice: "It is a wish",
            "must-share": "They must share",
            avoid: "Keep them apart",
            ignore: "Nothing",
          }),
        });
        return role
          ? { role, mention: { ...place, text: name, short: true, rank: Number.MAX_SAFE_INTEGER } }
          : [];
      });
    };
  }
}
