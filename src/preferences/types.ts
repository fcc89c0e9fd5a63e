import type { IndexedLists, IndexPair, Objective, Problem, Unlisted } from "../solver/types.js";

/** What a run knows of one pool. People are indexes, in the order in which they propose. */
export interface FrozenPool {
  /** The rankings as submitted. Someone who never answered has an empty list. */
  rankings: IndexedLists & Pick<Problem, "ranks">;
  /** Never-together pairs, from the office or from a student. */
  excluded: IndexPair[];
  locked: IndexPair[];
  questionnaire?: FrozenQuestionnaire;
  /**
   * For each member of a group, how many mates `joinPools` put at the end of their ranking. Only a whole round has it,
   * and not one that version 0.2.0 froze.
   */
  addedMates?: ReadonlyMap<number, number> | undefined;
}

/** The settings of a run that shape its problem. */
export interface RunSettings {
  unlisted: Unlisted;
  objective: Objective;
  seed: number;
}

export type QuestionKind = "SCALE" | "SINGLE" | "MULTIPLE";

/** A questionnaire as numbers, with no wording. */
export interface FrozenQuestionnaire {
  questions: FrozenQuestion[];
  /** One for each person of the pool; null for someone who never answered. */
  profiles: (Profile | ErasedProfile | null)[];
}

export interface FrozenQuestion {
  kind: QuestionKind;
  optionCount: number;
  weight: number;
}

/** One entry for each question; null where it was skipped. */
export type Profile = (FrozenAnswer | null)[];

/** A set of options is a bit mask: option `i` is bit `i`. */
export interface FrozenAnswer {
  choices: number;
  accepts: number | null;
  /** What the question's weight is multiplied by. */
  importance: number;
  dealBreaker: boolean;
}

/** What is left of erased answers: the person's `pairFit` with everyone in the pool. */
export interface ErasedProfile {
  fits: Uint8Array;
}
