import { tagOf, tagsInCell } from "../inventory/tags.js";
import { splitWishes } from "../inventory/wishes.js";
import { fold } from "../people/keys.js";
import type { ReadContext } from "../source.js";
import { type Column, unassigned } from "./column.js";
import { HINTS } from "./headings.js";
import { assign, examples, settleRole } from "./roles.js";
import { wholeNumber } from "./whole-number.js";

const PRIORITY = /\b(priority|seniority|prioritat|(lottery|draw|selection|pick) (number|no|order|rank))\b/;
const WISH = /\b(prefer\w*|wish\w*|want\w*)\b/;

/** In a round with an inventory: columns of its kinds and tags, and of priorities. */
export function findHousingColumns(
  columns: readonly Column[],
  { options: { inventory }, readings }: ReadContext,
): void {
  if (!inventory) return;
  const kinds = new Set(inventory.kinds.map(fold));
  const tags = new Set(inventory.tags.map(tagOf));
  const mostly = ({ cells }: Column, test: (text: string) => boolean): boolean =>
    cells.length > 0 && cells.filter(({ text }) => test(text)).length > cells.length / 2;

  for (const column of unassigned(columns)) {
    const { key, header } = column;
    const evidence = `it holds ${examples(column)}.`;
    if (
      mostly(column, (text) =>
        splitWishes(text, (name) => kinds.has(fold(name))).some((wish) => kinds.has(fold(wish))),
      )
    ) {
      // A column of kinds could as well say where people live now.
      if (HINTS.choice.test(key) || WISH.test(key))
        assign(column, "WISHES", "Its heading asks for a wish, and its cells are kinds.");
      else
        settleRole(
          [column],
          {
            kind: "wishes",
            evidence,
            question: "Are these the kinds that people wish for?",
            roles: { WISHES: "Yes, best first", IGNORE: "No, leave it out" },
          },
          readings,
        );
    } else if (mostly(column, (text) => tagsInCell(text, header).some((tag) => tags.has(tag)))) {
      settleRole(
        [column],
        {
          kind: "needs",
          evidence,
          question: "Must each person's unit have what it says?",
          roles: { NEEDS: "Yes, these are needs", IGNORE: "No, leave it out" },
        },
        readings,
      );
    } else if (PRIORITY.test(key) && mostly(column, (text) => wholeNumber(text) !== undefined)) {
      const roles = {
        PRIORITY: "The order of choosing kinds, lowest first",
        ...(HINTS.rank.test(key) && { RANK: "The rank of the roommate in the same row" }),
        IGNORE: "Something else, leave it out",
      };
      settleRole(
        [column],
        { kind: "priority", evidence, question: "What are these numbers?", roles },
        readings,
      );
    }
  }
}
