import type { Directory } from "./directory.js";
import { meansNothing, tidy } from "./keys.js";

const MAX_DEPTH = 12;
const GROUP = /(\{[^{}]*\}|\([^()]*\)|\[[^[\]]*\])/;
const NUMBERING = /^(#?\d{1,3}[.):]\s*(?=\D)|[-•*]\s+|(and|&)\s+)/;
const CONJUNCTION = /\s(?:and|or|then|und|oder|et|ou|y|o|e|en|og|och)\s|[&/+]/i;

const PLACE = /(?:^|[\s,;]+)(?:[#(]?\d{1,3}[.):]|#\d{1,3} |\d(?:st|nd|rd|th)\b:?)\s*(?=\p{L})/u;

/** Whether the text gives its own order, as "1. Ann 2. Bo" does. */
export function isNumbered(text: string): boolean {
  return /^(?:[#(]?1[.):]|#1 |1st\b:?)\s*\p{L}/u.test(text);
}

/**
 * Splits text into tiers of names. Who exists decides where it splits, so that "Müller, Ada" is one
 * person and "Ada, Ben" two. Brackets and "=" mark ties. With `short`, first names exist too.
 */
export function splitNames(text: string, directory: Directory, short = false): string[][] {
  const exists = (name: string): boolean =>
    directory.find(name).length > 0 || (short && directory.byShortName(name).length > 0);

  let depth = 0;

  function split(raw: string): string[][] {
    const piece = raw.trim();
    if (exists(piece)) return [[piece]];
    if (meansNothing(piece)) return [];
    depth++;
    const tiers =
      depth < MAX_DEPTH
        ? (splitNumbered(piece) ?? splitTies(piece) ?? splitList(piece) ?? splitWords(piece))
        : undefined;
    depth--;
    return tiers ?? [[tidy(piece)]];
  }

  function splitNumbered(piece: string): string[][] | undefined {
    const parts = isNumbered(piece) ? piece.split(PLACE).filter((part) => part !== "") : [];
    return parts.length > 1 ? parts.flatMap(split) : undefined;
  }

  function splitTies(piece: string): string[][] | undefined {
    const parts = piece.split(GROUP);
    if (parts.length === 1) return undefined;
    // After a full name, "(ada@example.edu)" or "(my cousin)" is a remark on it and no tie.
    const isTie = (i: number): boolean =>
      !directory.hasFullNames || parts[i]![0] === "{" || /(^|[,;\n>|])$/.test(parts[i - 1]!.trimEnd());
    const tiers: string[][][] = [];
    let plain = "";
    for (const [i, part] of parts.entries()) {
      if (i % 2 === 0 || !isTie(i)) plain += part;
      else {
        tiers.push(split(plain), [split(part.slice(1, -1)).flat()]);
        plain = "";
      }
    }
    return tiers.length > 0
      ? [...tiers.flat(), ...split(plain)].filter((tier) => tier.length > 0)
      : undefined;
  }

  function splitList(piece: string): string[][] | undefined {
    const parts = piece.split(/[;\n\t|、，；≻]|\s>\s/);
    if (parts.length > 1) return parts.flatMap(split);
    if (piece.includes(",")) return joinInverted(piece.split(",").map((part) => part.trim()));
    if (piece.includes(">") && !piece.includes("<")) return piece.split(">").flatMap(split);
    const tied = piece.split(/[=~]/);
    if (tied.length > 1) return [tied.flatMap(split).flat()].filter((tier) => tier.length > 0);
    const bare = piece.replace(NUMBERING, "").replace(/^["'“](.*)["'”]$|(?<!^#.*)[.!]$/, "$1");
    return bare === piece || (piece.endsWith(".") && !exists(bare)) ? undefined : split(bare);
  }

  function joinInverted(parts: string[]): string[][] {
    const isStrayWord = (part: string): boolean =>
      directory.hasFullNames && /^\p{L}[\p{L}'’-]*$/u.test(part) && !exists(part) && !meansNothing(part);
    const tiers: string[][][] = [];
    for (let i = 0; i < parts.length; i++) {
      const [last, first] = [parts[i]!, parts[i + 1]];
      const both = `${last}, ${first}`;
      const inverted =
        last &&
        first &&
        !(exists(last) && exists(first)) &&
        (exists(both) || (isStrayWord(last) && isStrayWord(first)));
      tiers.push(inverted ? [[both]] : split(last));
      if (inverted) i++;
    }
    return tiers.flat();
  }

  function splitWords(piece: string): string[][] | undefined {
    const words = piece.split(/\s+/);
    if (words.length > 1 && words.every(exists)) return words.map((word) => [word]);
    const joined = piece.split(CONJUNCTION).map((part) => part.trim());
    if (joined.length > 1 && (joined.some(exists) || joined.every((part) => part.includes(" ")))) {
      return joined.flatMap(split);
    }
    if (words.length === 1) return undefined;
    const areLabels = words.every((word) => word.length < 3 || /[\d@]/.test(word));
    return areLabels || (!directory.hasFullNames && words.some(exists)) ? words.flatMap(split) : undefined;
  }

  return split(text);
}
