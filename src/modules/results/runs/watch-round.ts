import type { Round } from "../../../generated/prisma/client.js";
import { authorize, may } from "../../ground/access/permissions.js";
import type { Context } from "../../ground/api/context.js";
import { watch } from "../../ground/api/watch.js";
import { roundNotFound, roundTopic } from "../../intake/rounds/lock-round.js";
import { getRound, visibleStatus } from "../../intake/rounds/read-rounds.js";
import { hasInventory } from "../../intake/units/read-units.js";

export async function watchRound(context: Context, id: string): Promise<AsyncIterable<Round>> {
  const actor = authorize(context, "see a round");
  const find = async (): Promise<Round> => (await getRound(context, id)) ?? roundNotFound(["roundId"]);
  await find();
  const participantSees = async (round: Round): Promise<unknown> => [
    round.name,
    round.closesAt,
    round.unlisted,
    round.publishing,
    round.objective,
    visibleStatus(context, round),
    await hasInventory(context, round),
  ];
  return watch(context, {
    topic: roundTopic(id),
    read: find,
    // Staff can select anything under a round, so no list of fields could say what they have seen.
    visible: may(actor, "see a round's runs") ? null : participantSees,
  });
}
