import type { Advice } from "./advice.js";
import type { GivenAnswer, ImportReading, PossibleAnswer, ProblemCode } from "./import-types.js";
import { MAX_LISTED_PROBLEMS } from "./limits.js";
import { looseKey } from "./people/keys.js";
import type { Place, Problems } from "./problems.js";

/** A point at which a file can be read in more than one way. */
export interface Doubt {
  key: string;
  code: ProblemCode;
  place?: Place;
  /** What the file shows, as whole sentences. */
  evidence: string;
  question: string;
  answers: PossibleAnswer[];
  /** The answer to go ahead with. Leave it out if being wrong would rename, merge, drop or add a person, or reverse a wish. */
  assume?: string | undefined;
  /** Accepts answers beyond those listed, such as any person's name. */
  accepts?: (value: string) => boolean;
  picksPerson?: boolean;
  suggestions?: string[];
  remedy?: keyof Advice;
}

/** The kinds of key that are made of someone's name, address or id. */
export const PERSONAL_KEYS = [
  "name",
  "new",
  "which",
  "shared",
  "row",
  "email",
  "grid",
  "cells",
  "label",
] as const;

export function possible(labels: Record<string, string>): PossibleAnswer[] {
  return Object.entries(labels).map(([value, label]) => ({ value, label }));
}

/** A key made of a heading or a cell: short enough to type, and the same in the next export of the form. */
export function keyOf(kind: string, ...texts: string[]): string {
  const slug = (text: string): string => {
    const whole = looseKey(
      text.replaceAll("+", " plus ").replaceAll("<", " under ").replaceAll(">", " over "),
    )
      .replace(/[^\p{L}\p{N}\p{M}\p{So}@.]+/gu, "-")
      .replace(/^[-.]+|[-.]+$/g, "");
    if (whole !== "" && whole.length <= 40) return whole;
    let hash = 0;
    for (const char of whole || text) hash = (Math.imul(hash, 31) + char.codePointAt(0)!) >>> 0;
    return `${[...whole].slice(0, 30).join("")}.${hash.toString(36)}`;
  };
  return [kind, ...texts.map(slug)].join(":");
}

/** The one way in which a reader settles a doubt: by the user's answer, by an assumption that it reports, or by asking. */
export class Readings {
  private readonly given: Map<string, string>;
  private readonly fresh: Set<string>;
  private readonly all = new Map<string, ImportReading>();
  private readonly counts = { SURE: 0, ASSUMED: 0, OPEN: 0 };
  /** The keys whose answers were looked for. */
  readonly asked = new Set<string>();

  constructor(
    private readonly problems: Problems,
    answers: readonly GivenAnswer[] = [],
    remembered: readonly GivenAnswer[] = [],
  ) {
    this.given = new Map([...remembered, ...answers].map(({ key, value }) => [key, value]));
    this.fresh = new Set(answers.map(({ key }) => key));
  }

  answerTo(key: string): string | undefined {
    const value = this.given.get(key);
    if (value !== undefined) this.asked.add(key);
    return value;
  }

  /** Whether any question so far has no answer. */
  get isAsking(): boolean {
    return this.counts.OPEN > 0;
  }

  /** The answer to read by. Nothing while the doubt is open, and the plan then has an error. */
  settle(doubt: Doubt): string | undefined {
    const { key, code, place = {}, evidence, question, answers, assume, suggestions, remedy } = doubt;
    const given = this.answerTo(key);
    const fits =
      given !== undefined && (answers.some(({ value }) => value === given) || doubt.accepts?.(given));
    // What was said of another file may not fit this one.
    const isRefused = !fits && this.fresh.has(key);
    const answer = fits ? given : isRefused ? undefined : assume;
    const certainty = fits ? "SURE" : answer === undefined ? "OPEN" : "ASSUMED";
    const earlier = this.all.get(key);
    if (earlier) earlier.count++;
    else if (this.counts[certainty]++ < MAX_LISTED_PROBLEMS) {
      this.all.set(key, {
        key,
        certainty,
        row: place.row ?? null,
        column: place.column ?? null,
        evidence: this.problems.placed(place, evidence),
        question,
        answers,
        answer: answer ?? null,
        picksPerson: doubt.picksPerson ?? false,
        count: 1,
      });
    }
    if (answer === undefined) {
      const refused = isRefused ? ` The answer ${JSON.stringify(given)} does not fit.` : "";
      this.problems.error(code, place, `${evidence} ${question}${refused}`, suggestions, remedy, key);
    } else if (!fits && !earlier) {
      const { label } = answers.find(({ value }) => value === answer)!;
      this.problems.notice(
        code,
        place,
        `${evidence} ${question} Assumed: ${label}.`,
        suggestions,
        remedy,
        key,
      );
    }
    return answer;
  }

  /** Open ones first, and cut off as problems are. */
  list(): ImportReading[] {
    const all = [...this.all.values()];
    return ["OPEN", "ASSUMED", "SURE"].flatMap((wanted) =>
      all.filter(({ certainty }) => certainty === wanted),
    );
  }
}
