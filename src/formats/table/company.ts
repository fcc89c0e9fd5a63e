import { looksLikeName, meansNothing } from "../people/keys.js";
import { counted } from "../problems.js";
import type { ReadContext } from "../source.js";
import { type Column, share, tally, unassigned, withRole } from "./column.js";
import type { Row } from "./find-header.js";
import { HINTS, words } from "./headings.js";
import { LIKELY_GROUP } from "./labels.js";
import { isKnownTopic } from "./offers.js";
import { examples, settleRole } from "./roles.js";

const COMPANION = words(
  "spouse|wife|husband|partner|companion|guest|plus one|accompan\\w+|with|child(?:ren)?|begleit\\w+|conjointe?|acompanante",
);
const TOGETHER =
  /^(family|household|couple|booking|room|cabin|tent|zimmer|familie|chambre|famille|habitacion|familia|kamer)( (id|code|number|no|ref))?$/;
const PARTY_SIZE =
  /^((party|group) size|(number|no\.?) of (people|persons|guests|beds)( needed)?|beds needed|pax|persons|personen)$/;

/** With rooms of any size: columns that may bring more people, or say who already belongs together. */
export function askAboutCompany(
  columns: readonly Column[],
  rows: readonly Row[],
  { readings, problems, known }: ReadContext,
): void {
  for (const column of unassigned(columns).filter(({ added, key }) => !added && !HINTS.metadata.test(key))) {
    const { key } = column;
    const isCompanion = COMPANION.test(key);
    const holdsNames =
      share(column, (text) => looksLikeName(text) && !text.includes("@")) > 0.7 && column.variety > 0.7;
    if (holdsNames && (isCompanion || (!isKnownTopic(key) && !HINTS.thing.test(key)))) {
      const doubt = {
        kind: "people",
        evidence: `it holds names such as ${examples(column)}, who have no row.`,
        question: "Do they need a bed too?",
        roles: { MUST_SHARE: "Yes, with the row's person", NAME_LIST: "Yes, with anyone", IGNORE: "No" },
        assume: isCompanion ? undefined : ("IGNORE" as const),
      };
      column.joins = settleRole([column], doubt, readings) === "MUST_SHARE" && known.people.length === 0;
    } else if (TOGETHER.test(key) && withRole(columns, "GROUP").length === 0) {
      const sizes = [...tally(column, rows, rows.length)!].flatMap(([text, count]) =>
        meansNothing(text) ? [] : count,
      );
      if (!sizes.some((size) => size > 1) || sizes.some((size) => size > LIKELY_GROUP)) continue;
      const doubt = {
        kind: "group",
        evidence: `a few rows at a time have the same in it, such as ${examples(column)}.`,
        question: "Must those with one label share a unit?",
        roles: { GROUP: "Yes, they share", IGNORE: "No, it is not used" },
        assume: "IGNORE" as const,
      };
      settleRole([column], doubt, readings);
    } else if (PARTY_SIZE.test(key)) {
      const several = rows.filter(({ cells }) => Number(cells[column.index]) > 1).length;
      const text = `${counted(several, "row counts", "rows count")} more than one, but only people who are named get a bed.`;
      if (several > 0) problems.notice("LOOKS_WRONG", { column: column.index + 1 }, text);
    }
  }
}
