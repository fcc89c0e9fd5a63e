import {
  freezeAnswers,
  freezeQuestions,
  type Question,
  type QuestionAnswer,
} from "../../../preferences/questionnaire.js";
import { freezeRankings, type SubmittedRanking } from "../../../preferences/rankings.js";
import type { FrozenPool } from "../../../preferences/types.js";
import { freezeRules } from "../../intake/pair-rules/freeze-rules.js";
import type { Rule } from "../../intake/pair-rules/rule-book.js";

/** A pool as the database gave it. `participantIds[i]` is the person with index `i`. */
export interface SubmittedPool {
  name: string;
  participantIds: string[];
  /** Their `Row`s as JSON, which reaches the solver's thread with no copy and is parsed there. */
  batches: SharedArrayBuffer[];
}

interface Row extends SubmittedRanking<number> {
  /** Those in which they come first. */
  rules: Rule[] | null;
}

export function freezeInput(
  { participantIds, batches }: SubmittedPool,
  questions: Question[],
): { pool: FrozenPool; positions: number[] } {
  const rows = batches.flatMap((batch) => {
    const parsed: (Row & { answers: QuestionAnswer[] | null })[] = JSON.parse(Buffer.from(batch).toString());
    return parsed.map(({ answers, ...row }) => ({
      ...row,
      profile: answers && freezeAnswers(questions, answers),
    }));
  });
  const rules = rows.flatMap((row) => row.rules ?? []);
  const frozen: FrozenPool = { rankings: freezeRankings(rows), ...freezeRules(rules, participantIds) };
  const profiles = rows.map((row) => row.profile);
  // Where nobody answered, everyone fits alike, which takes no table of every two people.
  if (profiles.some(Boolean)) frozen.questionnaire = { questions: freezeQuestions(questions), profiles };
  return { pool: frozen, positions: rows.map(({ key }) => key) };
}
