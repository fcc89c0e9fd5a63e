import type { KnownPerson } from "../import-types.js";
import { fold, idKey, nameKey } from "./keys.js";

const NOBODY: readonly number[] = [];
const SHORT_NAME = /^(?:(\p{L})(?:\. ?| ))?(\p{L}[\p{L}\p{M}'-]+)(?: (\p{L}[\p{L}\p{M}'-]*)\.?)?$/u;
const SECOND_INITIAL = /(?<=(?:^| )\p{L}\.) ?\p{L}\./u;

class Index {
  private readonly entries = new Map<string, number[]>();

  add(key: string, person: number): void {
    const people = this.entries.get(key);
    if (!people) this.entries.set(key, [person]);
    else if (people.at(-1) !== person) people.push(person);
  }

  get(key: string): readonly number[] | undefined {
    return this.entries.get(key);
  }

  rekeyed(keyOf: (key: string) => string): Index {
    const index = new Index();
    for (const [key, people] of this.entries) for (const person of people) index.add(keyOf(key), person);
    return index;
  }
}

/** Finds people by id, email or name. Every search returns all who fit, so that nobody is guessed. */
export class Directory {
  readonly people: KnownPerson[] = [];
  /** Whether any name has a space in it. If none has, spaces separate names. */
  hasFullNames = false;
  private readonly ids = new Index();
  private readonly emails = new Index();
  private readonly names = new Index();
  private readonly aliases = new Index();
  /** Made when a name is first not found as it is written, which in a roster is never. */
  private unspaced: Index | undefined;
  /** Made when a short name is first looked for. */
  private words: { first: Index; last: Index } | undefined;
  /** Most names are asked for many times. */
  private readonly found = new Map<string, readonly number[]>();

  constructor(people: readonly KnownPerson[] = []) {
    for (const person of people) this.add(person);
  }

  add(person: KnownPerson): number {
    const index = this.people.push({ name: "" }) - 1;
    this.update(index, person);
    if (person.formerly?.length) this.people[index]!.formerly = person.formerly;
    for (const { name, email, externalId } of person.formerly ?? []) {
      this.indexName(name, index);
      if (email) this.emails.add(fold(email), index);
      if (externalId) this.ids.add(idKey(externalId), index);
    }
    return index;
  }

  /** Sets the details that are given. The old ones still find the person. */
  update(index: number, { name, email, externalId, pool, aliases }: Partial<KnownPerson>): void {
    const person = this.people[index]!;
    if (this.found.size > 0) this.found.clear();
    if (name && name !== person.name) {
      this.words = undefined;
      person.name = name;
      this.indexName(name, index);
    }
    for (const alias of aliases ?? []) {
      if (person.aliases?.includes(alias)) continue;
      person.aliases = [...(person.aliases ?? []), alias];
      this.aliases.add(nameKey(alias), index);
    }
    if (email && email !== person.email) {
      person.email = email;
      this.emails.add(fold(email), index);
    }
    if (externalId && externalId !== person.externalId) {
      person.externalId = externalId;
      this.ids.add(idKey(externalId), index);
    }
    if (pool) person.pool = pool;
  }

  byId(id: string): readonly number[] {
    return (id && this.ids.get(idKey(id))) || NOBODY;
  }

  byEmail(email: string): readonly number[] {
    return (email && this.emails.get(fold(email))) || NOBODY;
  }

  byName(name: string): readonly number[] {
    const key = nameKey(name);
    const [own = NOBODY, others] = [this.names.get(key), this.aliases.get(key)];
    const people = others ? [...new Set([...own, ...others])] : own;
    // Textbooks call two people "a" and "A".
    const isLetter = name.length <= 2 && /^[a-z]\d?$/i.test(name);
    if (!isLetter && (people.length < 2 || people.length > 50)) return people;
    const exact = people.filter((person) => this.people[person]!.name === name);
    const isBare = (person: number): boolean =>
      !this.people[person]!.email && !this.people[person]!.externalId;
    // Two people with nothing else to tell them apart are told apart by their spelling.
    return isLetter || (exact.length === 1 && people.every(isBare)) ? exact : people;
  }

  /** Everyone whom the text can mean. */
  find(text: string): readonly number[] {
    let people = this.found.get(text);
    if (!people) {
      people = text.length > 300 ? NOBODY : this.search(text);
      this.found.set(text, people);
    }
    return people;
  }

  /** A name that tells the person from their namesakes, and that `find` understands. */
  label(index: number): string {
    const { name, email, externalId, aliases } = this.people[index]!;
    if (this.byName(name).length < 2) return name;
    const detail = email ?? externalId;
    return detail ? `${name} (${detail})` : (aliases?.find((alias) => alias.startsWith(`${name} (`)) ?? name);
  }

  /** Everyone whom a part of a name can mean, such as "Lotte", "Lotte A.", "L. Abel", "Abel" or one surname of two. */
  byShortName(text: string): readonly number[] {
    const [, initial, word, start] =
      (this.hasFullNames && text.length < 40 && SHORT_NAME.exec(fold(text).replace(SECOND_INITIAL, ""))) ||
      [];
    if (!word) return NOBODY;
    if (!this.words) {
      this.words = { first: new Index(), last: new Index() };
      for (const [person, { name, aliases = [] }] of this.people.entries()) {
        const key = nameKey(name);
        for (const own of [key, ...aliases.map(nameKey)]) this.words.first.add(own.split(" ", 1)[0]!, person);
        this.words.last.add(key.slice(key.lastIndexOf(" ") + 1), person);
      }
    }
    const [first, last = NOBODY] = [this.words.first.get(word), this.words.last.get(word)];
    const keyOf = (person: number): string => nameKey(this.people[person]!.name);
    if (initial) return start ? NOBODY : last.filter((person) => keyOf(person).startsWith(initial));
    if (!start) return first ?? last;
    // Without such a first name, the two words may be a surname, as "De Santis" is.
    return first
      ? first.filter((person) => `${keyOf(person)} `.includes(start.length > 3 ? ` ${start} ` : ` ${start}`))
      : (this.words.last.get(start) ?? NOBODY).filter((person) =>
          keyOf(person).endsWith(` ${word} ${start}`),
        );
  }

  /** The names within a sentence: whole ones, and with `short` first names that start with a capital. */
  namesWithin(text: string, short = true): string[] {
    const words =
      text
        .slice(0, 500)
        .replace(/['’]s\b/g, "")
        .match(/\p{L}[\p{L}\p{M}'’-]*/gu) ?? [];
    const names: string[] = [];
    for (let at = 0; at < words.length; at++) {
      const run = (length: number): string => words.slice(at, at + length).join(" ");
      const length =
        [4, 3, 2, 1].find(
          (each) => at + each <= words.length && run(each).length > 2 && this.byName(run(each)).length > 0,
        ) ??
        (short ? [2, 1] : []).find(
          (each) =>
            at + each <= words.length &&
            /^(\p{Lu}\S* ?)+$/u.test(run(each)) &&
            this.byShortName(run(each)).length > 0,
        );
      if (!length) continue;
      names.push(run(length));
      at += length - 1;
    }
    return names;
  }

  private indexName(name: string, index: number): void {
    const key = nameKey(name);
    this.names.add(key, index);
    this.unspaced?.add(key.replaceAll(" ", ""), index);
    this.hasFullNames ||= key.includes(" ");
  }

  private byUnspaced(key: string): readonly number[] | undefined {
    this.unspaced ??= this.names.rekeyed((name) => name.replaceAll(" ", ""));
    return this.unspaced.get(key.replaceAll(" ", ""));
  }

  private search(text: string): readonly number[] {
    const named = this.byName(text);
    const keyed = text.includes("@") ? this.byEmail(text.replace(/^mailto:/, "")) : this.byId(text);
    if (named.length > 0) return keyed.length > 0 ? [...new Set([...keyed, ...named])] : named;
    if (keyed.length > 0) return keyed;
    const key = nameKey(text);
    const loose = /\d/.test(key)
      ? this.names.get(idKey(text))
      : (this.names.get(key) ?? this.byUnspaced(key));
    return loose ?? this.searchLabel(text);
  }

  /** "Ada Müller <ada@example.edu>" and "Ada Müller (00123)". */
  private searchLabel(text: string): readonly number[] {
    const [, name, detail] = /^([^<(]+)[<(]([^<>()]+)[>)]$/.exec(text) ?? [];
    if (!name || !detail) return this.searchNameAndKey(text);
    const keyed = detail.includes("@") ? this.byEmail(detail) : this.byId(detail);
    const named = this.byName(name.trim());
    if (keyed.length > 0) return keyed.filter((person) => named.includes(person));
    // An address that the directory lacks says nothing against a name.
    return detail.includes("@") ? named.filter((person) => !this.people[person]!.email) : NOBODY;
  }

  /** "Ada Müller - 00123" and "ada@example.edu, Ada Müller", if both parts mean one person. */
  private searchNameAndKey(text: string): readonly number[] {
    const words = text.split(/\s+/);
    if (words.length < 2 || !/[\d@]/.test(text)) return NOBODY;
    const bare = (part: string): string => part.replace(/^[-–,/: ]+|[-–,/: ]+$/g, "");
    return [0, words.length - 1].flatMap((at) => {
      const key = bare(words[at]!);
      const keyed = key.includes("@") ? this.byEmail(key) : this.byId(key);
      const name = bare(words.toSpliced(at, 1).join(" "));
      return keyed.filter((person) => this.byName(name).includes(person));
    });
  }
}
