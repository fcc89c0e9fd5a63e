import { createHash } from "node:crypto";
import type { Questionnaire } from "../../../generated/graphql.js";
import type { Round } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import { DEFAULT_QUESTIONS } from "../../../preferences/default-questions.js";
import type { Question } from "../../../preferences/questionnaire.js";
import { authorize } from "../../ground/access/permissions.js";
import type { Context } from "../../ground/api/context.js";
import { defineLoader } from "../../ground/api/loader.js";

/** Null for a round without a questionnaire. */
export async function findQuestions(tx: Transaction, roundId: string): Promise<Question[] | null> {
  const row = await tx.questionnaire.findFirst({ where: { roundId } });
  return row && (row.questions as unknown as Question[]);
}

export const loadQuestions = defineLoader(async (tx, roundIds) => {
  const rows = await tx.questionnaire.findMany({ where: { roundId: { in: roundIds } } });
  return rows.map((row) => [row.roundId, row.questions as unknown as Question[]] as const);
});

/** Stands for all that a student is asked. Weights are no part of it. */
export function versionOf(questions: readonly Question[]): string {
  return digest(questions.map(({ key, text, kind, options }) => [key, text, kind, options]));
}

/** Stands for all that the office sets. Empty where there is no questionnaire. */
export function revisionOf(questions: readonly Question[]): string {
  return questions.length === 0 ? "" : digest([versionOf(questions), questions.map(({ weight }) => weight)]);
}

function digest(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 16);
}

export async function getQuestionnaire(context: Context, round: Round): Promise<Questionnaire | null> {
  authorize(context, "see a round");
  const questions = await loadQuestions(context, round.id);
  return (
    questions && { id: round.id, version: versionOf(questions), revision: revisionOf(questions), questions }
  );
}

export function getDefaultQuestions(context: Context): Question[] {
  authorize(context, "see a round");
  return [...DEFAULT_QUESTIONS];
}
