import { countBits } from "../allocator/count-bits.js";
import type { ErasedProfile, FrozenAnswer, FrozenQuestion, FrozenQuestionnaire, Profile } from "./types.js";

// Stored runs are verified by computing all this again, so a change here needs a new format version.

export const MAX_FIT = 100;
/** A fit or a satisfaction is one byte: the score in the low seven bits, and this flag. */
export const DEAL_BROKEN = 0x80;
export const SCORE_BITS = 0x7f;
/** Stands for the choices of someone who skipped a question. */
export const UNANSWERED = -1;
/** The score of what is not known. */
export const NEUTRAL = 50;

export function isErased(profile: Profile | ErasedProfile | null): profile is ErasedProfile {
  return profile !== null && !Array.isArray(profile);
}

function percent(part: number, whole: number): number {
  return whole === 0 ? MAX_FIT : Math.floor((MAX_FIT * part) / whole);
}

/** From 0 to 100, how well a roommate's choices suit someone's answer to one question. */
export function scoreAnswer(question: FrozenQuestion, mine: FrozenAnswer, theirs: number): number {
  if (theirs === UNANSWERED) return mine.dealBreaker ? 0 : NEUTRAL;
  const wanted = mine.accepts ?? mine.choices;
  if (question.kind !== "SCALE") {
    return percent(countBits(theirs & wanted), countBits(mine.accepts === null ? theirs | wanted : theirs));
  }
  const span = question.optionCount - 1;
  let steps = 0;
  while (steps < span && (((theirs << steps) | (theirs >> steps)) & wanted) === 0) steps++;
  return percent(span - steps, span);
}

export function breaksDeal(mine: FrozenAnswer, theirs: number): boolean {
  return mine.dealBreaker && theirs !== UNANSWERED && (theirs & ~(mine.accepts ?? mine.choices)) !== 0;
}

function refuses(mine: Profile | null, theirs: Profile | null): boolean {
  if (mine === null || theirs === null) return false;
  for (let q = 0; q < mine.length; q++) {
    const answer = mine[q];
    if (answer?.dealBreaker && breaksDeal(answer, theirs[q]?.choices ?? UNANSWERED)) return true;
  }
  return false;
}

/** Whether `pairFit` has the flag, which takes no scoring. */
export function anyDealBroken(questionnaire: FrozenQuestionnaire, a: number, b: number): boolean {
  const first = questionnaire.profiles[a] ?? null;
  const second = questionnaire.profiles[b] ?? null;
  if (isErased(first) || isErased(second)) return (pairFit(questionnaire, a, b) & DEAL_BROKEN) !== 0;
  return refuses(first, second) || refuses(second, first);
}

/** How content one person would be with another, as a byte. */
export function satisfaction(
  questions: readonly FrozenQuestion[],
  mine: Profile | null,
  theirs: Profile | null,
): number {
  // Two silent people suit each other least, which keeps them free for those whom nobody else suits.
  if (mine === null) return theirs === null ? 0 : NEUTRAL;
  let points = 0;
  let weights = 0;
  let flag = 0;
  for (let q = 0; q < questions.length; q++) {
    const question = questions[q]!;
    const answer = mine[q];
    if (!answer) continue;
    const choices = theirs?.[q]?.choices ?? UNANSWERED;
    const weight = question.weight * answer.importance;
    points += weight * scoreAnswer(question, answer, choices);
    weights += weight;
    if (breaksDeal(answer, choices)) flag = DEAL_BROKEN;
  }
  return (weights === 0 ? MAX_FIT : Math.floor(points / weights)) | flag;
}

/** The geometric mean of two satisfactions, so that one content side cannot make up for the other. */
export function combine(one: number, other: number): number {
  return Math.floor(Math.sqrt((one & SCORE_BITS) * (other & SCORE_BITS))) | ((one | other) & DEAL_BROKEN);
}

/** The fit of two people, as a byte. It is the same from both sides, so fit alone makes no odd ring. */
export function pairFit({ questions, profiles }: FrozenQuestionnaire, a: number, b: number): number {
  const first = profiles[a] ?? null;
  const second = profiles[b] ?? null;
  if (isErased(first)) return first.fits[b]!;
  if (isErased(second)) return second.fits[a]!;
  return combine(satisfaction(questions, first, second), satisfaction(questions, second, first));
}
