import type { ImportPlan } from "../../../formats/import-types.js";
import type { Problems } from "../../../formats/problems.js";
import { checkQuestions } from "../../../preferences/check-questionnaire.js";
import type { Question } from "../../../preferences/questionnaire.js";
import { carryToGrown } from "../../intake/questionnaires/carry-answers.js";
import type { Roll } from "./place-people.js";
import type { Snapshot } from "./snapshot.js";

/** The questionnaire with the file's new questions after its own, and with those that have grown. */
export function newQuestionnaire(
  { questions: changed }: ImportPlan,
  { questions, isCollecting }: Snapshot,
  problems: Problems,
): Question[] | undefined {
  if (changed.length === 0) return undefined;
  const all = new Map(questions?.map((question) => [question.key, question]));
  for (const { key, text, kind, options, weight } of changed) {
    all.set(key, { key, text, kind, options, weight: weight ?? all.get(key)?.weight ?? 3 });
  }
  for (const { message } of checkQuestions([...all.values()])) problems.error("BAD_MAPPING", {}, message);
  if (!isCollecting && all.size > (questions?.length ?? 0)) {
    problems.error("BAD_MAPPING", {}, "A closed round takes no new questions. Reopen it, or leave them out.");
  }
  return [...all.values()];
}

/** Gives the roll the grown questions, and its answers as they will be stored under those. */
export function carryInto(roll: Roll, grown: Question[]): void {
  const carry = carryToGrown(roll.questions ?? [], grown);
  roll.questions = grown;
  if (!carry) return;
  for (const person of roll.enrolled)
    person.answers &&= person.answers.flatMap((answer) => carry(answer) ?? []);
}
