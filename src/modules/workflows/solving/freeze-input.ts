import {
  freezeAnswers,
  freezeQuestions,
  type Question,
  type QuestionAnswer,
} from "../../../preferences/questionnaire.js";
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

interface Row {
  position: number;
  choices: number[] | null;
  tierSizes: number[] | null;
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
  const frozen: FrozenPool = { rankings: indexRankings(rows), ...freezeRules(rules, participantIds) };
  const profiles = rows.map((row) => row.profile);
  // Where nobody answered, everyone fits alike, which takes no table of every two people.
  if (profiles.some(Boolean)) frozen.questionnaire = { questions: freezeQuestions(questions), profiles };
  return { pool: frozen, positions: rows.map(({ position }) => position) };
}

/** Turns positions into indexes, and drops people who have left the pool since they were ranked. */
function indexRankings(rows: readonly Row[]): FrozenPool["rankings"] {
  const indexOf = new Map(rows.map((row, index) => [row.position, index]));
  const Indexes = rows.length < 2 ** 16 ? Uint16Array : Uint32Array;
  const capacity = rows.reduce((sum, row) => sum + (row.choices?.length ?? 0), 0);
  const offsets = new Uint32Array(rows.length + 1);
  const choices = new Indexes(capacity);
  const ranks = new Indexes(capacity);
  let end = 0;
  let tied = false;
  for (const [person, row] of rows.entries()) {
    let read = 0;
    for (const size of row.tierSizes ?? []) {
      const tierStart = end;
      for (const stop = read + size; read < stop; read++) {
        const other = indexOf.get(row.choices![read]!);
        if (other === undefined) continue;
        choices[end] = other;
        ranks[end++] = tierStart - offsets[person]!;
      }
      tied ||= end - tierStart > 1;
    }
    offsets[person + 1] = end;
  }
  return { offsets, choices: choices.slice(0, end), ...(tied && { ranks: ranks.slice(0, end) }) };
}
