import { didYouMean, quote } from "../problems.js";
import { keyOf, possible } from "../readings.js";
import type { Mention } from "../source.js";
import { noteDropped } from "./dropped.js";
import { addPerson, asAnswers, type Context, isTooLong } from "./identify.js";
import { fold, isEmail, nameKey, tidy } from "./keys.js";
import { splitNames } from "./split-names.js";
import { Suggester } from "./suggester.js";

/** Turns the names in people's lists into indexes of the directory. */
export class Resolver {
  private readonly suggester: Suggester;
  /** Kept out of the directory until the end, so that no admitted name changes how a later cell is split. */
  private readonly admitted = new Map<string, { index: number; name: string }>();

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
      for (const names of this.split(mention)) {
        const tier: number[] = [];
        for (const name of names) {
          const person = this.person(name, mention, owner);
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
        lastRank = mention.rank;
      }
    }
    return tiers;
  }

  avoids(owner: number, mentions: readonly Mention[]): number[] {
    const people = mentions.flatMap((mention) =>
      this.split(mention)
        .flat()
        .map((name) => this.person(name, mention, owner)),
    );
    return [...new Set(people)].filter(
      (person): person is number => person !== undefined && person !== owner,
    );
  }

  /** The one person with this name, or else a reported problem. */
  person(name: string, place: Mention, owner: number | string): number | undefined {
    const { directory, problems, readings, admitUnknown, skipUnknown, leftOut } = this.context;
    const found = directory.find(name);
    if (found.length === 1) return found[0];
    // Nobody means themselves.
    const others = found.filter((person) => person !== owner);
    if (others.length === 1) return others[0];
    const where = typeof owner === "string" ? owner : `the list of ${this.name(owner)}`;
    const choosing = {
      place,
      accepts: (value: string) => directory.find(value).length === 1,
      picksPerson: true,
    };
    const skip = (reason: string): undefined => {
      problems.notice("UNKNOWN_PERSON", place, `${quote(name)}, in ${where}, ${reason}, and is skipped.`);
    };
    if (found.length > 1) {
      const labels = others.slice(0, 5).map((person) => directory.label(person));
      const answer = readings.settle({
        ...choosing,
        key: keyOf("which", typeof owner === "string" ? owner : directory.label(owner), name),
        code: "AMBIGUOUS_PERSON",
        evidence: `${quote(name)}, in ${where}, fits ${others.length} people.`,
        question: didYouMean(labels).trim(),
        answers: [...asAnswers(labels), ...possible({ skip: "Skip this name" })],
        suggestions: labels,
      });
      if (answer === "skip") return skip("fits several people");
      return answer === undefined ? undefined : directory.find(answer)[0];
    }

    const key = nameKey(name);
    if (this.admitted.has(key)) return this.admitted.get(key)!.index;
    const question = keyOf("name", key);
    const canJoin = !isTooLong(name) && key !== "";
    const isAnswered = readings.answerTo(question) !== undefined;
    if (!isAnswered && leftOut.find(name).length > 0) return skip("takes no part");
    if (!isAnswered && skipUnknown) return skip("is not a participant");
    const close = this.suggester.suggest(name);
    const text = `${quote(name)}, in ${where}, is not a participant`;
    const answer =
      !isAnswered && admitUnknown && canJoin
        ? "add"
        : readings.settle({
            ...choosing,
            key: question,
            code: "UNKNOWN_PERSON",
            evidence: `${text}.${strayBracket(name)}`,
            question: didYouMean(close).trim() || `Who is ${quote(name)}?`,
            answers: [
              ...asAnswers(close),
              ...possible({ skip: "Skip this name", ...(canJoin && { add: "Add them as a new student" }) }),
            ],
            suggestions: close,
            remedy: "neverAnswered",
          });
    if (answer === "skip") return skip("is not a participant");
    if (answer !== "add") return answer === undefined ? undefined : directory.find(answer)[0];
    problems.notice(
      "NEW_PERSON",
      place,
      `${text}, and is admitted with an empty list.${didYouMean(close)}`,
      close,
    );
    const index = directory.people.length + this.admitted.size;
    this.admitted.set(key, { index, name: tidy(name) });
    return index;
  }

  /** Adds the admitted people to the directory, at the indexes that they were given. */
  finish(): void {
    for (const { name } of this.admitted.values()) {
      addPerson(this.context.directory, { name, email: isEmail(name) ? name : null });
    }
  }

  private split({ text, whole }: Mention): string[][] {
    const { directory } = this.context;
    if (directory.find(text).length > 0) return [[text]];
    if (whole) return text.trim() === "" ? [] : [[text]];
    return splitNames(text, directory);
  }

  private counts(person: number, owner: number, seen: Set<number>, place: Mention): boolean {
    const { directory, problems } = this.context;
    const [pool, ownPool] = [directory.people[person]?.pool, directory.people[owner]!.pool];
    if (person === owner || seen.has(person)) {
      noteDropped(problems, place, this.name(owner), person === owner ? null : this.name(person));
    } else if (pool && ownPool && pool !== ownPool && fold(pool) !== fold(ownPool)) {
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
