import { looseKey, nameKey } from "../people/keys.js";
import { isNumbered } from "../people/split-names.js";
import { possible, type Readings } from "../readings.js";
import type { Cast } from "./cast.js";
import type { Column } from "./column.js";
import { CUES } from "./headings.js";
import { columnKey } from "./roles.js";

/** Settles whether the names in one cell are a ranking or ticked boxes, which a form writes in its own order. */
export function areTied(column: Column, cast: Cast, readings: Readings): boolean {
  const lists = column.cells
    .map(({ row }) => [...new Set(cast.named(row, column))].slice(0, 30))
    .filter(({ length }) => length > 1);
  const saysTicks = CUES.ticks.test(column.key);
  const saysRanks = CUES.ordered.test(column.key.replace(/choices?|preferences?/g, ""));
  const isMarked = column.cells.some(({ text }) => /[{=>]|\n\s*1[.)]/.test(text) || isNumbered(text));
  if (lists.length === 0 || isMarked || (saysRanks && !saysTicks)) return false;
  const bits = sameOrderBits(lists, cast);
  if (saysTicks && !saysRanks && bits > 0) return true;
  const saysChoices = CUES.ordered.test(column.key);
  const isFixed = bits >= (saysChoices ? 12 : 5);
  if (saysChoices && !saysTicks && !isFixed) return false;

  const answer = readings.settle({
    key: columnKey("order", column),
    code: "ASSUMPTION",
    place: { column: column.index + 1 },
    evidence: isFixed
      ? "every cell has its names in one and the same order, as a form writes ticked boxes."
      : saysTicks
        ? "its heading asks for ticks, though its cells have their names in different orders."
        : "its cells name several people, and its heading does not say whether their order counts.",
    question: "Are the names in a cell tied?",
    answers: possible({ tied: "Yes, all are equally welcome", ranked: "No, the first is the first choice" }),
    assume: isFixed ? undefined : saysTicks && !saysRanks ? "tied" : "ranked",
  });
  return answer === "tied";
}

/** How unlikely it is, in bits, that free rankings would all keep to one order; 0 if they do not. */
function sameOrderBits(lists: readonly number[][], { directory }: Cast): number {
  const name = (person: number): string => looseKey(nameKey(directory.people[person]!.name));
  const orders = [name, (person: number) => name(person).split(" ").at(-1)!, (person: number) => person];
  const isSorted = orders.some((by) =>
    lists.every((list) => list.every((person, i) => i === 0 || by(list[i - 1]!) <= by(person))),
  );
  if (isSorted)
    return lists.reduce((bits, list) => list.reduce((sum, _, i) => sum + Math.log2(i + 1), bits), 0);

  // Any other order shows in the lack of a cycle. Pairs beyond those of a tree could each have closed one.
  let pairs = lists.flatMap((list) => list.slice(1).map((person, i) => [list[i]!, person] as const));
  const spare = pairs.length - new Set(lists.flat()).size + 1;
  while (pairs.length > 0) {
    const followers = new Set(pairs.map(([, later]) => later));
    const rest = pairs.filter(([earlier]) => followers.has(earlier));
    if (rest.length === pairs.length) return 0;
    pairs = rest;
  }
  return Math.max(1, spare / 2);
}
