import type { QuerySuggestionsArgs } from "../../../generated/graphql.js";
import type { Transaction } from "../../../platform/database/database.js";
import type { QuestionAnswer } from "../../../preferences/questionnaire.js";
import { type Suggestion, suggestRoommates } from "../../../preferences/suggestions.js";
import { authorize } from "../../ground/access/permissions.js";
import type { Context } from "../../ground/api/context.js";
import { byId } from "../../ground/api/loader.js";
import { refuse } from "../../ground/api/refusal.js";
import { type Participant, selectParticipants } from "../participants/loaders.js";
import { findOwnParticipant } from "../participants/own-participant.js";
import { roundNotFound } from "../rounds/lock-round.js";
import { findQuestions } from "./read-questionnaire.js";

const MOST_SUGGESTIONS = 50;
// Scoring runs on the event loop. In a larger pool, each student gets a sample of their own.
const MOST_COMPARED = 2000;

export async function listSuggestions(
  context: Context,
  { roundId, first = 10 }: QuerySuggestionsArgs,
): Promise<Suggestion<Participant>[]> {
  const actor = authorize(context, "take part in a round");
  if (first < 0 || first > MOST_SUGGESTIONS) {
    refuse("LIMIT_EXCEEDED", `first must be from 0 to ${MOST_SUGGESTIONS}.`);
  }
  return context.app.db.inTenant(actor.tenantId, async (tx) => {
    const me = (await findOwnParticipant(tx, actor, roundId)) ?? roundNotFound(["roundId"]);
    const questions = await findQuestions(tx, roundId);
    const mine = await tx.answerSheet.findFirst({ where: { participantId: me.id } });
    if (!questions || !mine) return [];
    const own = mine.answers as unknown as QuestionAnswer[];
    const shown = await sampleShownAnswers(tx, me, MOST_COMPARED);
    const best = suggestRoommates(questions, own, shown, { limit: first });
    const ids = best.map(({ candidate }) => candidate.id);
    const found = new Map(byId(await selectParticipants(tx, ids)));
    return best.flatMap((suggestion) => {
      const candidate = found.get(suggestion.candidate.id);
      return candidate ? { ...suggestion, candidate } : [];
    });
  });
}

interface Shown {
  id: string;
  answers: QuestionAnswer[];
}

/**
 * Postgres draws the sample and drops the answers that are not shown, so a large pool's sheets stay there.
 * Only the asker's own avoid list counts here: any other rule would show in who is missing.
 */
async function sampleShownAnswers(tx: Transaction, me: Participant, most: number): Promise<Shown[]> {
  const pool = await tx.$queryRaw<{ ids: string | null }[]>`
    SELECT array_agg(p.id)::text AS ids FROM participant p
    WHERE p.pool_id = ${me.poolId}::uuid AND p.id <> ${me.id}::uuid AND p.withdrawn_at IS NULL
      AND p.person_id NOT IN (SELECT id FROM person WHERE hidden)
      AND p.id NOT IN (SELECT second_id FROM pair_rule WHERE first_id = ${me.id}::uuid AND kind = 'AVOIDED')`;
  return tx.$queryRaw`
    SELECT id, jsonb_path_query_array(answers, '$[*] ? (@.shown == true)') AS answers FROM (
      SELECT participant_id AS id, answers, hashtext(participant_id || ${me.id}::text) AS lot FROM answer_sheet
      WHERE participant_id = ANY(${pool[0]!.ids ?? "{}"}::text::uuid[]) AND answers @> '[{"shown": true}]'
      ORDER BY lot LIMIT ${most}) AS sample
    ORDER BY lot, id`;
}
