import { quote } from "../problems.js";
import type { Readings } from "../readings.js";
import type { Cast } from "./cast.js";
import { type Column, share, unassigned, withRole } from "./column.js";
import { asksWhomToAvoid, CUES, HINTS, headingKey, isNegative } from "./headings.js";
import { isKnownTopic } from "./offers.js";
import { settleRole } from "./roles.js";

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
    if (!isTitled && (HINTS.metadata.test(key) || isKnownTopic(key))) continue;
    const whole = share(column, (_, row) => cast.named(row, { index }).length > 0);
    if (whole > 0.7) continue;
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

/** Asks about a column, such as one of notes, whose sentences name other people. */
export function askAboutNotes(
  columns: readonly Column[],
  { directory, owners }: Cast,
  readings: Readings,
): void {
  const hasWishes = withRole(columns, "CHOICE", "CANDIDATE").length > 0;
  for (const column of unassigned(columns).filter(({ key, added }) => !added && !HINTS.metadata.test(key))) {
    const naming = column.cells.filter(({ text, row }) => {
      if (!/\p{L} +\p{L}/u.test(text)) return false;
      // A first name alone shows a person only in a sentence about sharing.
      const isAboutSharing = /\b(with|from|mit|avec|con|met)\b/i.test(text) && owners.size < 1000;
      return directory.namesWithin(text).some((name) => {
        const whole = directory.byName(name);
        const people = whole.length > 0 || !isAboutSharing ? whole : directory.byShortName(name);
        return (
          people.length > 0 && !people.includes(owners.get(row)!) && (isAboutSharing || name.includes(" "))
        );
      });
    });
    if (naming.length === 0) continue;
    const rule = naming.find(({ text }) =>
      [isNegative, asksWhomToAvoid, (key: string) => CUES.must.test(key)].some((test) =>
        test(headingKey(text)),
      ),
    );
    // A teacher or a contact can have a student's name by chance.
    const isChance = naming.every(({ text }) => directory.find(text).length > 0);
    const { text, row } = rule ?? naming[0]!;
    const role = settleRole(
      [column],
      {
        kind: "people",
        evidence: `some of its cells name people, as ${quote(text)} does in row ${row.number}.`,
        question: "What does it hold?",
        roles: ROLES_OF_PEOPLE,
        assume: !rule && (hasWishes || isChance) ? "IGNORE" : undefined,
      },
      readings,
    );
    column.short = role !== "IGNORE";
  }
}
