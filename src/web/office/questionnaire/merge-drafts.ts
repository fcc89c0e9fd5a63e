import type { Draft } from "./drafts.js";

const PARTS = ["text", "kind", "lines", "weight"] as const;

/**
 * My edits of `base`, made again on what a colleague has since saved. `clashes` has the questions in which we both
 * changed the same thing, or one changed what the other deleted. There my version stands.
 */
export function mergeDrafts(
  base: Draft[],
  mine: Draft[],
  theirs: Draft[],
): { drafts: Draft[]; clashes: string[] } {
  const find = (drafts: Draft[], key: string): Draft | undefined => drafts.find((draft) => draft.key === key);
  const differs = (a: Draft, b: Draft): boolean => PARTS.some((part) => a[part] !== b[part]);
  const orderIn = (drafts: Draft[]): string =>
    drafts.flatMap(({ key }) => (find(base, key) && find(mine, key) ? key : [])).join();
  const inOrder = orderIn(mine) === orderIn(base) ? [...theirs, ...mine] : [...mine, ...theirs];
  const clashes: string[] = [];
  const drafts = [...new Set(inOrder.map(({ key }) => key))].flatMap((key): Draft | [] => {
    const [was, my, their] = [base, mine, theirs].map((each) => find(each, key));
    if (!my || !their) {
      const kept = (my ?? their)!;
      if (!was) return kept;
      if (!differs(was, kept)) return [];
      clashes.push(kept.text);
      return my ?? [];
    }
    const untouched = PARTS.filter((part) => my[part] === was?.[part]);
    const clash = (part: (typeof PARTS)[number]): boolean =>
      !untouched.includes(part) && their[part] !== was?.[part] && their[part] !== my[part];
    if (PARTS.some(clash)) clashes.push(my.text);
    return { ...my, ...Object.fromEntries(untouched.map((part) => [part, their[part]])) };
  });
  return { drafts, clashes };
}
