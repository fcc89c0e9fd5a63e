import { fold, meansNothing } from "../people/keys.js";

export const YES = /^(y|yes|true|1|x|✓|✔|ja|j|oui|s[ií]|wahr)$/;
export const NO = /^(n|no|false|0|-|nein|nee|non|falsch)$/;

/** "Step free" and "step-free" are one tag, or a slip of the keyboard would leave a need unmet. */
export function tagOf(text: string): string {
  return fold(text).replace(/[ _\p{Pd}]+/gu, "-");
}

/** The tags in a cell such as "step-free; en suite". A tick stands for the column's heading. */
export function tagsInCell(cell: string, heading: string): string[] {
  if (YES.test(fold(cell))) return [tagOf(heading.replace(/[?:]+$/, ""))];
  return cell
    .split(/[,;|\n]/)
    .filter((part) => part.trim() !== "" && !NO.test(fold(part)) && !meansNothing(part))
    .map(tagOf);
}
