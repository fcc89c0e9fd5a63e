import type { DeleteRoundInput } from "../../../generated/graphql.js";
import type { Transaction } from "../../../platform/database/database.js";
import { requireTypedName } from "../../ground/api/confirm-name.js";
import type { Context } from "../../ground/api/context.js";
import { refuse } from "../../ground/api/refusal.js";
import { lockPeople } from "../../intake/participants/people.js";
import { changeRound, ROUND_ID } from "../../intake/rounds/lock-round.js";

export function deleteRound(context: Context, input: DeleteRoundInput): Promise<string> {
  return changeRound(context, input.roundId, async (tx, { id, tenantId, name }) => {
    requireTypedName(input.confirmName, name, "To delete the round, type its name");
    if (await tx.run.count({ where: { roundId: id, finishedAt: null } })) {
      refuse("WRONG_STATUS", "The round is being matched. Delete it once that has ended.", ROUND_ID);
    }
    await removeRound(tx, tenantId, id);
    return id;
  });
}

/** Deletes a locked round with everything in it, and those of its students who are in no other, whom it counts. */
export async function removeRound(tx: Transaction, tenantId: string, roundId: string): Promise<number> {
  await lockPeople(tx, tenantId);
  const people = await deletePeopleOnlyIn(tx, roundId);
  await tx.round.delete({ where: { id: roundId } });
  return people;
}

/** Deletes and counts the students who are in no other round, in one bulk write that starts from the round. */
function deletePeopleOnlyIn(tx: Transaction, roundId: string): Promise<number> {
  return tx.$executeRaw`
    DELETE FROM person USING participant p
    WHERE p.person_id = person.id AND p.round_id = ${roundId}::uuid AND person.staff_role IS NULL
      AND NOT EXISTS (SELECT FROM participant other WHERE other.person_id = person.id AND other.round_id <> p.round_id)`;
}
