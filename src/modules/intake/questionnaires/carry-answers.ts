import { fold } from "../../../formats/people/keys.js";
import type { Question, QuestionAnswer } from "../../../preferences/questionnaire.js";

export type EditedQuestion = Question & {
  reworded?: boolean | null | undefined;
  /** It has all its old options, and may now take several. */
  grown?: boolean;
};

/** An answer as it reads under the new questions, or null if it no longer can be given. */
export type Carry = (answer: QuestionAnswer) => QuestionAnswer | null;

/**
 * How answers survive an edit: a question is known by its key, and an option by its wording, so that no
 * answer comes to mean something else. Null when every answer stays as it is.
 */
export function carryAnswers(before: readonly Question[], after: readonly EditedQuestion[]): Carry | null {
  const edits = new Map(
    before.map((old) => {
      const next = after.find(({ key }) => key === old.key);
      // One option and any number of options are different things to ask, and to accept.
      const same = next && (next.grown || (next.kind === "MULTIPLE") === (old.kind === "MULTIPLE"));
      return [
        old.key,
        same ? { kind: next.kind, grown: next.grown, places: placesOf(old, next) } : null,
      ] as const;
    }),
  );
  if ([...edits.values()].every((edit) => edit?.places.every((place, at) => place === at))) return null;

  return (answer) => {
    const edit = edits.get(answer.key);
    if (!edit) return null;
    const move = (options: number[]): number[] =>
      options.map((option) => edit.places[option]!).sort((a, b) => a - b);
    const choices = move(answer.choices);
    const accepts = answer.accepts && move(answer.accepts).filter((place) => place >= 0);
    if (choices.includes(-1) || (accepts?.length === 0 && edit.kind !== "MULTIPLE")) return null;
    const isRange = accepts && edit.grown && edit.kind === "SCALE";
    return { ...answer, choices, accepts: isRange ? withNewPoints(accepts, edit.places) : accepts };
  };
}

/** How answers survive an import that adds options, scale points or questions. None is lost. */
export function carryToGrown(before: readonly Question[], after: readonly Question[]): Carry | null {
  return carryAnswers(
    before,
    after.map((question) => ({ ...question, grown: true })),
  );
}

/** Whoever accepts two neighbouring points of a scale accepts a new one between them. */
function withNewPoints(accepts: readonly number[], places: readonly number[]): number[] {
  return accepts.flatMap((place) => {
    const next = places[places.indexOf(place) + 1] ?? -1;
    return accepts.includes(next) ? Array.from({ length: next - place }, (_, step) => place + step) : place;
  });
}

/** Each old option's new index, or -1. */
function placesOf(old: Question, next: EditedQuestion): number[] {
  const wordings = next.options.map(fold);
  const places = old.options.map((option) =>
    next.options.includes(option) ? next.options.indexOf(option) : wordings.indexOf(fold(option)),
  );
  // An option that has moved shows that the order has changed, so a place no longer says what one means.
  const inOrder =
    next.options.length === places.length &&
    places.every((to, at) => to === at || (to < 0 && !readsAsAnother(old.options[at]!, at, next.options)));
  return next.reworded && inOrder ? [...places.keys()] : places;
}

/** "Yes" has moved if "Yes, often" now stands elsewhere, and "No, never" in its place. */
function readsAsAnother(option: string, at: number, options: readonly string[]): boolean {
  const wordsOf = (text: string): string[] => fold(text).match(/[\p{L}\p{N}]+/gu) ?? [text];
  const words = wordsOf(option);
  const alike = options
    .map(wordsOf)
    .map(
      (other) => words.every((word) => other.includes(word)) || other.every((word) => words.includes(word)),
    );
  return alike.includes(true) && !alike[at];
}
