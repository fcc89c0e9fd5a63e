import type { RemoveQuestionnaireInput, SetQuestionnaireInput } from "../../../generated/graphql.js";
import type { Round } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import { checkQuestions } from "../../../preferences/check-questionnaire.js";
import type { Question, QuestionAnswer } from "../../../preferences/questionnaire.js";
import type { Context } from "../../ground/api/context.js";
import { refuse, refuseIfAny } from "../../ground/api/refusal.js";
import { settlePools } from "../participants/pools.js";
import { changeRound, requireStatus } from "../rounds/lock-round.js";
import { type ParticipantAnswers, storeAnswers } from "./answers.sql.js";
import { type Carry, carryAnswers, carryToGrown } from "./carry-answers.js";
import { findQuestions, revisionOf, versionOf } from "./read-questionnaire.js";

const PATH = ["input", "questions"];
const BATCH = 500;

/** Postgres refuses JSON that holds half of a surrogate pair. */
function clean(text: string): string {
  return text.trim().replace(/\p{Cs}/gu, "\ufffd");
}

export function setQuestionnaire(context: Context, input: SetQuestionnaireInput): Promise<Round> {
  return changeRound(context, input.roundId, async (tx, round) => {
    const questions = input.questions.map(({ key, text, kind, options, weight = 3 }) => ({
      key,
      text: clean(text),
      kind,
      options: options.map(clean),
      weight,
    }));
    if (questions.length === 0) {
      refuse("INVALID_INPUT", "A questionnaire needs a question. To have none, remove it.", PATH);
    }
    refuseIfAny(checkQuestions(questions).map((fault) => ({ ...fault, path: [...PATH, ...fault.path] })));
    const before = await findExpected(tx, round, input.expectedRevision);
    if (versionOf(before) === versionOf(questions)) {
      requireStatus(round, ["DRAFT", "OPEN", "REVIEW", "FAILED"], "change its weights");
    } else requireStatus(round, ["DRAFT", "OPEN"], "change its questions");

    await storeQuestions(tx, round, questions);
    await settlePools(tx, round.id);
    const after = questions.map((question, at) => ({ ...question, reworded: input.questions[at]!.reworded }));
    await rewriteAnswers(tx, round, before, carryAnswers(before, after), input.discardAnswers ?? false);
    return round;
  });
}

/** The stored questions, unless they are no longer those that the sender saw. */
async function findExpected(
  tx: Transaction,
  round: Round,
  revision: string | null | undefined,
): Promise<Question[]> {
  const questions = (await findQuestions(tx, round.id)) ?? [];
  if (revision == null || revision === revisionOf(questions)) return questions;
  const message =
    "The questionnaire has been changed meanwhile, by a colleague or an import. Look at it again first.";
  refuse("STALE_QUESTIONNAIRE", message, ["input", "expectedRevision"]);
}

/** Stores checked questions that have gained options or are new. Every stored answer keeps its meaning. */
export async function growQuestions(
  tx: Transaction,
  round: Round,
  checked: readonly Question[],
): Promise<void> {
  const before = (await findQuestions(tx, round.id)) ?? [];
  await storeQuestions(tx, round, checked);
  await rewriteAnswers(tx, round, before, carryToGrown(before, checked), false);
}

async function storeQuestions(tx: Transaction, round: Round, checked: readonly Question[]): Promise<void> {
  const key = { tenantId: round.tenantId, roundId: round.id };
  const questions = checked.map((question) => ({
    ...question,
    text: clean(question.text),
    options: question.options.map(clean),
  }));
  await tx.questionnaire.upsert({
    where: { tenantId_roundId: key },
    create: { ...key, questions },
    update: { questions },
  });
}

export function removeQuestionnaire(context: Context, input: RemoveQuestionnaireInput): Promise<Round> {
  return changeRound(context, input.roundId, async (tx, round) => {
    requireStatus(round, ["DRAFT", "OPEN"], "remove its questionnaire");
    const before = await findExpected(tx, round, input.expectedRevision);
    await rewriteAnswers(tx, round, before, carryAnswers(before, []), input.discardAnswers ?? false);
    await tx.questionnaire.deleteMany({ where: { roundId: round.id } });
    return round;
  });
}

/** Makes every stored answer fit the new questions. Someone who loses all of theirs has not answered. */
async function rewriteAnswers(
  tx: Transaction,
  round: Round,
  before: readonly Question[],
  carry: Carry | null,
  discard: boolean,
): Promise<void> {
  if (!carry) return;
  const lost = new Map<string, number>();
  const everyone = await tx.participant.findMany({ where: { roundId: round.id }, select: { id: true } });
  for (let start = 0; start < everyone.length; start += BATCH) {
    const ids = everyone.slice(start, start + BATCH).map(({ id }) => id);
    const sheets = await tx.answerSheet.findMany({ where: { participantId: { in: ids } } });
    const carried = sheets.map(({ participantId, answers }): ParticipantAnswers => {
      const kept = (answers as unknown as QuestionAnswer[]).flatMap((answer) => {
        const next = carry(answer);
        if (!next) lost.set(answer.key, (lost.get(answer.key) ?? 0) + 1);
        return next ?? [];
      });
      return { participantId, answers: kept };
    });
    await storeAnswers(tx, round.tenantId, carried, null);
    await tx.answerSheet.deleteMany({ where: { participantId: { in: ids }, answers: { equals: [] } } });
  }
  if (discard) return;
  refuseIfAny(
    before.flatMap(({ key, text }) => {
      const count = lost.get(key);
      const message =
        `${count === 1 ? "1 answer" : `${count} answers`} to "${text}" would be deleted. ` +
        "Keep the question and its options, mark it as reworded and move no option, or allow this with discardAnswers.";
      return count ? { code: "ANSWERS_WOULD_BE_LOST", message, path: ["input", "discardAnswers"] } : [];
    }),
  );
}
