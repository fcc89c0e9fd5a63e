import type {
  GroupInvitation,
  JoinGroupInput,
  LeaveGroupInput,
  QueryGroupInvitationArgs,
  StartGroupInput,
} from "../../../generated/graphql.js";
import type { Transaction } from "../../../platform/database/database.js";
import { authorize } from "../../ground/access/permissions.js";
import type { Context } from "../../ground/api/context.js";
import { refuse } from "../../ground/api/refusal.js";
import type { Participant } from "../participants/loaders.js";
import { findOwnParticipant } from "../participants/own-participant.js";
import { beginSubmission } from "../rankings/begin-submission.js";
import { ROUND_ID, takeRoundLock } from "../rounds/lock-round.js";
import { openTo } from "../units/kinds.js";
import { readUnitClasses } from "../units/units.sql.js";
import { findOwnGroup, type StudentGroup, seenBy } from "./read-groups.js";
import { createGroups, leaveGroups } from "./save-groups.js";

// Nothing in this file reads a rule or anyone's needs, so no answer or refusal can give one away.

const CODE = ["input", "code"];

/** One change to a round's groups at a time, so that none is overfilled, or joined as it ends. */
function changeOwnGroup<T>(
  context: Context,
  roundId: string,
  change: (tx: Transaction, me: Participant, tenantId: string) => Promise<T>,
): Promise<T> {
  const actor = authorize(context, "take part in a round");
  return context.app.db.inTenant(actor.tenantId, async (tx) => {
    const me = await beginSubmission(tx, actor, roundId);
    await takeRoundLock(tx, actor.tenantId, `${roundId} groups`, "alone");
    return change(tx, me, actor.tenantId);
  });
}

async function findByCode(tx: Transaction, me: Participant, code: string): Promise<StudentGroup | null> {
  if (!/^[0-9a-f]{32}$/.test(code)) return null;
  const row = await tx.group.findFirst({ where: { roundId: me.roundId, joinSecret: code } });
  const group = row && (await seenBy(tx, me, row));
  return group?.members.length ? group : null;
}

export async function getInvitation(
  context: Context,
  { roundId, code }: QueryGroupInvitationArgs,
): Promise<GroupInvitation | null> {
  const actor = authorize(context, "take part in a round");
  return context.app.db.inTenant(actor.tenantId, async (tx) => {
    const me = await findOwnParticipant(tx, actor, roundId);
    const group = me && (await findByCode(tx, me, code));
    return group && { from: group.members[0]!.name, memberCount: group.members.length };
  });
}

export function startGroup(context: Context, { roundId }: StartGroupInput): Promise<StudentGroup> {
  return changeOwnGroup(context, roundId, async (tx, me, tenantId) => {
    if (!(await tx.unit.findFirst({ where: { roundId } }))) {
      refuse(
        "NO_INVENTORY",
        "This round makes pairs, so it has no groups. Name each other instead.",
        ROUND_ID,
      );
    }
    const present = await findOwnGroup(tx, me);
    if (present) return present;
    const wishes = (await tx.bedRequest.findFirst({ where: { participantId: me.id } }))?.wishes ?? [];
    const [group] = await createGroups(tx, { tenantId, roundId }, [{ memberIds: [me.id], wishes }]);
    return { ...group!, members: [me] };
  });
}

export function joinGroup(context: Context, { roundId, code }: JoinGroupInput): Promise<StudentGroup> {
  return changeOwnGroup(context, roundId, async (tx, me, tenantId) => {
    const group =
      (await findByCode(tx, me, code)) ??
      refuse("UNKNOWN_GROUP", "This link leads to no group that you can join. Ask for it again.", CODE);
    const present = await findOwnGroup(tx, me);
    if (present?.id === group.id) return present;
    if (present) refuse("ALREADY_IN_GROUP", "You are in another group. Leave it first.", CODE);
    const pool = await tx.pool.findUniqueOrThrow({ where: { id: me.poolId } });
    const units = openTo(await readUnitClasses(tx, roundId), pool.name);
    const limit = units.reduce((most, { beds }) => Math.max(most, beds), 0);
    if (group.members.length >= limit) {
      refuse("GROUP_FULL", `The group is full: no unit has more beds than ${limit}.`, CODE, { limit });
    }
    await tx.groupMember.createMany({ data: { tenantId, roundId, participantId: me.id, groupId: group.id } });
    return { ...group, members: [...group.members, me] };
  });
}

export function leaveGroup(context: Context, { roundId }: LeaveGroupInput): Promise<boolean> {
  return changeOwnGroup(context, roundId, async (tx, me) => (await leaveGroups(tx, [me.id])) > 0);
}
