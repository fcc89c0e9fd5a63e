import type { MatchUnit, ShownAnswer } from "../../../generated/graphql.js";
import { defineBatch } from "../../../platform/batch.js";
import { authorize } from "../../ground/access/permissions.js";
import type { Actor } from "../../ground/actor/actor.js";
import type { Context } from "../../ground/api/context.js";
import { watch } from "../../ground/api/watch.js";
import { loadParticipant } from "../../intake/participants/loaders.js";
import { reaches } from "../../intake/participants/own-participant.js";
import { getShownAnswers } from "../../intake/questionnaires/read-answers.js";
import { roundNotFound, roundTopic } from "../../intake/rounds/lock-round.js";
import { lookUpMatches, type Roommate } from "./my-match.sql.js";

export interface Match {
  id: string;
  roommates: Roommate[];
  unit: MatchUnit | null;
}

/** Undefined for someone who is not in the round; null while they have no published placement. */
type Found = Match | null | undefined;

interface Key {
  actor: Actor;
  roundId: string;
}

// Publishing wakes every subscriber at once, and they share a few queries.
const findWithOthers = defineBatch<Key, Found>({
  laneOf: ({ actor, roundId }) => `${actor.tenantId} ${roundId}`,
  most: 1000,
  async run(app, keys) {
    const { actor, roundId } = keys[0]!;
    const personIds = keys.map((key) => key.actor.personId);
    const rows = await lookUpMatches(app.db, actor.tenantId, roundId, personIds);
    const found = new Map(
      rows.map((row) => [
        row.personId,
        row.placed ? { id: row.id, roommates: row.roommates ?? [], unit: row.unit } : null,
      ]),
    );
    return personIds.map((personId) => found.get(personId));
  },
});

async function findMatch(context: Context, roundId: string): Promise<Found> {
  const actor = authorize(context, "take part in a round");
  return reaches(actor, roundId) ? findWithOthers(context.app, { actor, roundId }) : undefined;
}

export async function getMyMatch(context: Context, roundId: string): Promise<Match | null> {
  return (await findMatch(context, roundId)) ?? null;
}

export async function watchMyMatch(context: Context, roundId: string): Promise<AsyncIterable<Match | null>> {
  if ((await findMatch(context, roundId)) === undefined) roundNotFound(["roundId"]);
  return watch(context, {
    topic: roundTopic(roundId),
    read: () => getMyMatch(context, roundId),
    visible: (match) => match,
  });
}

/** What anyone in their pool could see, which is nothing once they have withdrawn. */
export async function getRoommateAnswers(context: Context, participantId: string): Promise<ShownAnswer[]> {
  const roommate = await loadParticipant(context, participantId);
  return roommate && !roommate.withdrawnAt ? getShownAnswers(context, roommate) : [];
}
