import { counted, didYouMean, listed, quote } from "../problems.js";
import { type Doubt, keyOf, possible } from "../readings.js";
import type { Mention } from "../source.js";
import { noteDropped } from "./dropped.js";
import { addPerson, asAnswers, type Context, isTooLong } from "./identify.js";
import { fold, isEmail, nameKey, tidy } from "./keys.js";
import { isNumbered, splitNames } from "./split-names.js";
import { isNearMiss, Suggester } from "./suggester.js";

/** Turns a wish round, in the languages whose headings are known. */
const VETO =
  /(?<!\p{L})(?:except|not|never|no|but|avoid|without|apart|away|\p{L}+n['’]t|nicht|außer|ohne|sauf|pas|excepto|menos|niet|behalve)(?!\p{L})/iu;
const AVOID = "avoid:";

/** What is asked of a name: a slip that is skipped loses a wish, but in a rule it may put two people together. */
type Use = "wish" | "rule";

/** Turns the names in people's lists into indexes of the directory. */
export class Resolver {
  private readonly suggester: Suggester;
  /** Kept out of the directory until the end, so that no admitted name changes how a later cell is split. */
  private readonly admitted = new Map<
    string,
    { index: number; name: string; pool?: string | null | undefined }
  >();
  /** For each owner, those whom a cell of wishes turned out to refuse. */
  private readonly vetoes = new Map<number, number[]>();

  constructor(private readonly context: Context) {
    this.suggester = new Suggester(context.directory, () => context.directory.people.keys());
  }

  /** A ranking, without its owner, repeats or people of another pool. */
  tiers(owner: number, mentions: readonly Mention[]): number[][] {
    const tiers: number[][] = [];
    const seen = new Set<number>();
    let lastRank: number | undefined;
    let last: { person: number; name: string } | undefined;
    for (const mention of mentions.toSorted((a, b) => (a.rank ?? 0) - (b.rank ?? 0))) {
      const wishes = this.wishesIn(mention, owner);
      const isOrdered = wishes.length > 1 && isNumbered(mention.text);
      for (const names of wishes) {
        const tier: number[] = [];
        for (const name of names) {
          const person = this.person(name, mention, owner, "wish");
          if (person === undefined) continue;
          // A form that asks for a roommate's name and then their id gets each choice twice.
          const echoes = last?.person === person && nameKey(last.name) !== nameKey(name);
          last = { person, name };
          if (!echoes && this.counts(person, owner, seen, mention)) tier.push(person);
        }
        if (tier.length === 0) continue;
        if (mention.rank !== undefined && mention.rank === lastRank)
          for (const tied of tier) tiers.at(-1)!.push(tied);
        else tiers.push(tier);
        lastRank = isOrdered ? undefined : mention.rank;
      }
    }
    return tiers;
  }

  /** Those whom the owner refuses, in these cells or among the wishes that `tiers` read. */
  avoids(owner: number, mentions: readonly Mention[] | null): number[] | null {
    const vetoes = this.vetoes.get(owner);
    return mentions || vetoes
      ? [...new Set([...this.others(owner, mentions ?? []), ...(vetoes ?? [])])]
      : null;
  }

  /** Everyone but the owner whom the cells of a rule name. */
  others(owner: number, mentions: readonly Mention[]): number[] {
    const people = mentions.flatMap((mention) =>
      this.split(mention)
        .flat()
        .map((name) => this.person(name, mention, owner, "rule")),
    );
    return [...new Set(people)].filter(
      (person): person is number => person !== undefined && person !== owner,
    );
  }

  /** The one person with this name, or else a reported problem. */
  person(name: string, place: Mention, owner: number | string, use: Use): number | undefined {
    const { directory, readings, leftOut } = this.context;
    const whole = directory.find(name);
    if (whole.length === 1) return whole[0];
    const isShort = whole.length === 0 && place.short && leftOut.find(name).length === 0;
    const found = isShort ? directory.byShortName(name) : whole;
    // Nobody means themselves.
    const others = found.filter((person) => person !== owner);
    if (others.length === 0) return this.stranger(name, place, owner, use);
    if (others.length === 1 && !isShort) return others[0];
    // A first name may as well be that of someone who takes no part.
    const isSole = others.length === 1 && leftOut.byShortName(name).length === 0;
    const labels = others.slice(0, 5).map((person) => directory.label(person));
    const answer = readings.settle({
      ...this.choosing(place),
      key:
        found.length === 1
          ? keyOf("name", nameKey(name))
          : keyOf("which", typeof owner === "string" ? owner : directory.label(owner), name),
      code: isSole ? "ASSUMPTION" : "AMBIGUOUS_PERSON",
      evidence: `${quote(name)}, in ${this.where(owner)}, fits ${counted(others.length, "person", "people")}.`,
      question: didYouMean(labels).trim(),
      answers: [...asAnswers(labels), ...possible({ skip: "Skip this name" })],
      suggestions: labels,
      assume: isSole ? labels[0] : undefined,
    });
    if (answer === "skip") return this.skip(name, place, owner, "may be someone else");
    return answer === undefined ? undefined : (others[labels.indexOf(answer)] ?? directory.find(answer)[0]);
  }

  private stranger(name: string, place: Mention, owner: number | string, use: Use): number | undefined {
    const { directory, problems, readings, admitUnknown, skipUnknown, leftOut } = this.context;
    const key = nameKey(name);
    if (this.admitted.has(key)) return this.admitted.get(key)!.index;
    const question = keyOf("name", key);
    const canJoin = !isTooLong(name) && key !== "";
    const isAnswered = readings.answerTo(question) !== undefined;
    const isGone = leftOut.find(name).length > 0 || (place.short && leftOut.byShortName(name).length > 0);
    if (!isAnswered && isGone) return this.skip(name, place, owner, "takes no part");
    if (!isAnswered && place.joins && canJoin)
      return this.admit(name, directory.people[owner as number]?.pool);
    const within = directory
      .namesWithin(name)
      .flatMap((own) =>
        directory.byName(own).length > 0
          ? directory.byName(own)
          : place.short
            ? directory.byShortName(own)
            : [],
      );
    const named = within
      .filter((person) => person !== owner)
      .slice(0, 3)
      .map((person) => directory.label(person));
    const close = named.length > 0 ? named : this.suggester.suggest(name);
    // Someone with only a surname in common is no near miss.
    const isNear =
      named.length > 0 ||
      close.some((label) => isNearMiss(name, directory.people[directory.find(label)[0] ?? -1]));
    if (!isAnswered && skipUnknown && use === "wish" && !isNear)
      return this.skip(name, place, owner, "is not a participant");
    const text = `${quote(name)}, in ${this.where(owner)}, is not a participant`;
    const refusals =
      use === "wish"
        ? named.map((label) => ({ value: AVOID + label, label: `Keep them apart from ${label}` }))
        : [];
    const answer =
      !isAnswered && admitUnknown && canJoin
        ? "add"
        : readings.settle({
            ...this.choosing(place),
            key: question,
            code: "UNKNOWN_PERSON",
            evidence: `${text}.${strayBracket(name)}`,
            question: didYouMean(close).trim() || `Who is ${quote(name)}?`,
            answers: [
              ...asAnswers(close),
              ...refusals,
              ...possible({ skip: "Skip this name", ...(canJoin && { add: "Add them as a new student" }) }),
            ],
            suggestions: close,
            remedy: skipUnknown || use === "rule" ? undefined : "neverAnswered",
          });
    if (answer === undefined) return undefined;
    if (answer === "skip") return this.skip(name, place, owner, "is not a participant");
    if (refusals.some(({ value }) => value === answer))
      return this.refuse(owner as number, directory.find(answer.slice(AVOID.length)));
    if (answer !== "add") return directory.find(answer)[0];
    problems.notice(
      "NEW_PERSON",
      place,
      `${text}, and is admitted with an empty list.${didYouMean(close)}`,
      close,
    );
    return this.admit(name);
  }

  /** The tiers of a cell of wishes. One such as "anyone except Tess" is a question. */
  private wishesIn(mention: Mention, owner: number): string[][] {
    const { directory, readings } = this.context;
    const { text, whole } = mention;
    if (directory.find(text).length > 0) return [[text]];
    const tiers = this.split(mention);
    const isKnown = (name: string): boolean => directory.find(name).length > 0;
    const veto = whole || tiers.every((tier) => tier.every(isKnown)) ? null : VETO.exec(text);
    if (!veto) return tiers;
    // In "Tess: no!", the word follows the name.
    const after = directory.namesWithin(text.slice(veto.index));
    const before = directory.namesWithin(text.slice(0, veto.index));
    const refused = after.length > 0 ? after : before.slice(-1);
    if (refused.length === 0) return tiers;
    const answer = readings.settle({
      key: keyOf("name", "veto", text),
      code: "UNKNOWN_PERSON",
      place: mention,
      evidence: `${quote(text)}, in ${this.where(owner)}, may say whom to avoid.`,
      question: `What of ${listed(refused.map(quote))}?`,
      answers: possible({ avoid: "Keep them apart", wish: "It is a wish", skip: "Neither" }),
    });
    const find = (names: string[]): number[] =>
      this.others(
        owner,
        names.map((name) => ({ ...mention, text: name, short: true })),
      );
    if (answer === "avoid") this.refuse(owner, find(refused));
    const wished = [
      ...(after.length > 0 ? before : before.slice(0, -1)),
      ...(answer === "wish" ? refused : []),
    ];
    return answer === undefined ? [] : find(wished).map((person) => [directory.label(person)]);
  }

  private refuse(owner: number, people: readonly number[]): undefined {
    this.vetoes.set(owner, [...(this.vetoes.get(owner) ?? []), ...people]);
  }

  private admit(name: string, pool?: string | null): number {
    const index = this.context.directory.people.length + this.admitted.size;
    this.admitted.set(nameKey(name), { index, name: tidy(name), pool });
    return index;
  }

  private choosing(place: Mention): Pick<Doubt, "place" | "accepts" | "picksPerson"> {
    return { place, accepts: (value) => this.context.directory.find(value).length === 1, picksPerson: true };
  }

  private skip(name: string, place: Mention, owner: number | string, reason: string): undefined {
    this.context.problems.notice(
      "UNKNOWN_PERSON",
      place,
      `${quote(name)}, in ${this.where(owner)}, ${reason}, and is skipped.`,
    );
  }

  private where(owner: number | string): string {
    return typeof owner === "string" ? owner : `the list of ${this.name(owner)}`;
  }

  /** Adds the admitted people to the directory, at the indexes that they were given. */
  finish(): void {
    for (const { name, pool } of this.admitted.values()) {
      addPerson(this.context.directory, { name, pool, email: isEmail(name) ? name : null });
    }
  }

  private split({ text, whole, short }: Mention): string[][] {
    const { directory } = this.context;
    if (directory.find(text).length > 0) return [[text]];
    if (whole) return text.trim() === "" ? [] : [[text]];
    return splitNames(text, directory, short);
  }

  private counts(person: number, owner: number, seen: Set<number>, place: Mention): boolean {
    const { directory, problems } = this.context;
    const [pool, ownPool] = [directory.people[person]?.pool, directory.people[owner]!.pool];
    if (person === owner || seen.has(person)) {
      noteDropped(problems, place, this.name(owner), person === owner ? null : this.name(person));
    } else if (!this.context.merging && pool && ownPool && pool !== ownPool && fold(pool) !== fold(ownPool)) {
      const text = `${this.name(owner)} lists ${this.name(person)}, who is in another pool. The entry is dropped.`;
      problems.notice("OTHER_POOL", place, text);
    } else {
      seen.add(person);
      return true;
    }
    return false;
  }

  private name(person: number): string {
    const name = this.context.directory.people[person]?.name;
    return name === undefined ? "an admitted person" : quote(name);
  }
}

/** Half a tie leaves its bracket on a name. */
function strayBracket(name: string): string {
  if (/^[({[][^)}\]]*$/.test(name)) return " Its bracket is never closed.";
  return /^[^({[]*[)}\]]$/.test(name) ? " Its bracket was never opened." : "";
}
