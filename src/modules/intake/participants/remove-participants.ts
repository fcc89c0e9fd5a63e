import type { RemoveParticipantsInput } from "../../../generated/graphql.js";
import type { Context } from "../../ground/api/context.js";
import { limitItems } from "../../ground/api/input.js";
import { refuseIfAny } from "../../ground/api/refusal.js";
import { changeRound } from "../rounds/lock-round.js";
import { recordRemoval } from "./file-records.js";
import { findParticipants } from "./loaders.js";
import { requireNotSolving } from "./not-solving.js";
import { lockPeople } from "./people.js";
import { settlePools } from "./pools.js";

const PATH = ["input", "participantIds"];

/** Runs refer to their participants for good, so those can only withdraw. */
export function removeParticipants(context: Context, input: RemoveParticipantsInput): Promise<number> {
  return changeRound(context, input.roundId, async (tx, round) => {
    const ids = input.participantIds;
    limitItems(ids.length, PATH);
    requireNotSolving(round, "remove participants");
    const participants = await findParticipants(tx, round.id, ids, PATH);
    const placements = await tx.placement.groupBy({
      by: ["participantId"],
      where: { participantId: { in: ids } },
    });
    const placed = new Set(placements.map((placement) => placement.participantId));
    refuseIfAny(
      participants.flatMap(({ id, name }, index) => {
        const message = `"${name}" is in a run, and cannot be deleted. Withdraw them instead.`;
        return placed.has(id) ? { code: "IN_A_RUN", message, path: [...PATH, index] } : [];
      }),
    );

    await lockPeople(tx, round.tenantId);
    const { count } = await tx.participant.deleteMany({ where: { id: { in: ids } } });
    const personIds = participants.map((participant) => participant.personId);
    await tx.person.deleteMany({
      where: { id: { in: personIds }, staffRole: null, participants: { none: {} } },
    });
    await recordRemoval(tx, round, participants);
    await settlePools(tx, round.id);
    return count;
  });
}
