import { countBits } from "../../allocator/count-bits.js";
import type { KnownPerson } from "../import-types.js";
import type { Directory } from "./directory.js";
import { looseKey, nameKey } from "./keys.js";

/** Steps for one file. Past it, unknown names are still reported, without suggestions. */
const BUDGET = 60_000_000;
/** A word that more people than this share narrows nothing down. */
const COMMON_WORD = 1000;

interface Entry {
  person: number;
  key: string;
  letters: number;
}

/** Finds the people whom a misspelt name, email or id may mean. */
export class Suggester {
  private entries: Entry[] | undefined;
  private readonly byWord = new Map<string, Entry[]>();
  private readonly answers = new Map<string, string[]>();
  private budget = BUDGET;

  constructor(
    private readonly directory: Directory,
    private readonly candidates: () => Iterable<number>,
  ) {}

  suggest(text: string): string[] {
    let answer = this.answers.get(text);
    if (!answer) {
      answer = this.budget > 0 && text.length < 100 ? this.search(looseKey(nameKey(text))) : [];
      this.answers.set(text, answer);
    }
    return answer;
  }

  private search(key: string): string[] {
    this.entries ??= this.index();
    const distances = new Map<number, number>();
    const limit = key.length < 3 ? 0 : key.length < 7 ? 1 : key.length < 16 ? 2 : 3;
    const letters = letterSet(key);
    const compare = (entries: readonly Entry[]): void => {
      this.budget -= entries.length;
      for (const entry of entries) {
        if (Math.abs(entry.key.length - key.length) > limit) continue;
        if (countBits(entry.letters ^ letters) > 2 * limit) continue;
        this.budget -= 10 * 3 ** limit;
        const distance = editDistance(key, entry.key, limit);
        if (distance <= limit) distances.set(entry.person, distance);
      }
    };
    // Most misspelt names have one word right, so everyone is compared only when that finds nobody.
    const words = key.split(" ");
    const sharers = words
      .map((word) => this.byWord.get(word) ?? [])
      .filter(({ length }) => length <= COMMON_WORD)
      .flat();
    compare(sharers);
    if (distances.size === 0) {
      // A first name alone, swapped names, or a middle name too many.
      this.budget -= 30 * sharers.length;
      for (const entry of sharers) {
        const theirs = entry.key.split(" ");
        const isPart =
          words.every((word) => theirs.includes(word)) || theirs.every((word) => words.includes(word));
        if (isPart) distances.set(entry.person, 0);
      }
    }
    if (distances.size === 0) compare(this.entries);
    if (distances.size === 0 && words.length > 1) {
      // A preferred name in place of the legal one leaves only the surname.
      const kin = sharers.filter((entry) => entry.key.endsWith(` ${words.at(-1)}`));
      if (kin.length <= 3) for (const { person } of kin) distances.set(person, 0);
    }
    const ranked = [...distances].sort((a, b) => a[1] - b[1]).slice(0, 3);
    return ranked.map(([person]) => this.directory.label(person));
  }

  private index(): Entry[] {
    const entries: Entry[] = [];
    for (const person of this.candidates()) {
      const { name, email, externalId } = this.directory.people[person]!;
      for (const text of [name, email, externalId]) {
        if (!text) continue;
        const key = looseKey(nameKey(text));
        const entry = { person, key, letters: letterSet(key) };
        entries.push(entry);
        for (const word of text === name ? key.split(" ") : []) {
          if (!this.byWord.get(word)?.push(entry)) this.byWord.set(word, [entry]);
        }
      }
    }
    return entries;
  }
}

/** Whether two names can be one person's own spellings: with a word more, a shorter first name or a slip. */
export function areSpellingsOfOne(one: string, other: string): boolean {
  const [few, many] = [one, other]
    .map((name): string[] => looseKey(nameKey(name)).match(/[\p{L}\d]+/gu) ?? [])
    .sort((a, b) => a.length - b.length) as [string[], string[]];
  const isLike = (a: string, b: string): boolean =>
    a.startsWith(b) || b.startsWith(a) || (Math.max(a.length, b.length) > 5 && editDistance(a, b, 1) <= 1);
  return few.every((word) => many.some((theirs) => isLike(word, theirs)));
}

/** Whether the text is a slip or a short form of the person's name or address. Ids that differ by a digit are other people's. */
export function isNearMiss(text: string, person: KnownPerson | undefined): boolean {
  const key = looseKey(nameKey(text));
  return [person?.name, person?.email].some(
    (own) =>
      own &&
      /\p{L}/u.test(own) &&
      (areSpellingsOfOne(text, own) || editDistance(key, looseKey(nameKey(own)), 2) <= 2),
  );
}

function letterSet(key: string): number {
  let set = 0;
  for (let i = 0; i < key.length; i++) set |= 1 << (key.charCodeAt(i) & 31);
  return set;
}

/** Insertions, deletions, changes and swaps from `a[i..]` to `b[j..]`, or more than `limit`. */
export function editDistance(a: string, b: string, limit: number, i = 0, j = 0): number {
  while (i < a.length && a[i] === b[j]) {
    i++;
    j++;
  }
  const gap = Math.abs(a.length - i - (b.length - j));
  if (i === a.length || j === b.length || gap > limit) return gap;
  if (limit === 0) return 1;
  const swapped = a[i] === b[j + 1] && a[i + 1] === b[j];
  const step = swapped ? 2 : 1;
  return (
    1 +
    Math.min(
      editDistance(a, b, limit - 1, i + step, j + step),
      editDistance(a, b, limit - 1, i + 1, j),
      editDistance(a, b, limit - 1, i, j + 1),
    )
  );
}
