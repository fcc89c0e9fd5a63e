import { isDeepStrictEqual } from "node:util";
import type { MyHousing, SubmitWishesInput } from "../../../generated/graphql.js";
import type { Transaction } from "../../../platform/database/database.js";
import { authorize } from "../../ground/access/permissions.js";
import type { Context } from "../../ground/api/context.js";
import { limitItems } from "../../ground/api/input.js";
import { refuse, refuseIfAny } from "../../ground/api/refusal.js";
import { findOwnGroup, type StudentGroup } from "../groups/read-groups.js";
import type { Participant } from "../participants/loaders.js";
import { findOwnParticipant } from "../participants/own-participant.js";
import { beginSubmission } from "../rankings/begin-submission.js";
import { takeRoundLock } from "../rounds/lock-round.js";
import { describeKinds, KindNames, openTo } from "../units/kinds.js";
import { readUnitClasses, type UnitClass } from "../units/units.sql.js";
import { saveRequests } from "./requests.sql.js";

type Own = Omit<MyHousing, "group"> & { group: StudentGroup | null };

async function findOwn(tx: Transaction, me: Participant, classes: readonly UnitClass[]): Promise<Own> {
  const open = openTo(classes, (await tx.pool.findUniqueOrThrow({ where: { id: me.poolId } })).name);
  const request = await tx.bedRequest.findFirst({ where: { participantId: me.id } });
  const group = await findOwnGroup(tx, me);
  return {
    kinds: describeKinds(open),
    wishes: new KindNames(open).known(group?.wishes.length ? group.wishes : (request?.wishes ?? [])),
    needs: request?.needs ?? [],
    group,
    largestGroup: open.reduce((most, { beds }) => Math.max(most, beds), 0),
  };
}

export async function getMyHousing(context: Context, roundId: string): Promise<Own | null> {
  const actor = authorize(context, "take part in a round");
  return context.app.db.inTenant(actor.tenantId, async (tx) => {
    const me = await findOwnParticipant(tx, actor, roundId);
    const classes = me ? await readUnitClasses(tx, roundId) : [];
    return me && classes.length > 0 ? findOwn(tx, me, classes) : null;
  });
}

export async function submitWishes(
  context: Context,
  { roundId, kinds, expectedKinds }: SubmitWishesInput,
): Promise<string[]> {
  const actor = authorize(context, "take part in a round");
  const { tenantId } = actor;
  const path = ["input", "kinds"];
  limitItems(kinds.length, path);
  return context.app.db.inTenant(tenantId, async (tx) => {
    const me = await beginSubmission(tx, actor, roundId);
    const classes = await readUnitClasses(tx, roundId);
    const names = new KindNames(classes);
    refuseIfAny(names.faults(kinds, path));
    const wishes = names.known(kinds);
    const mine = await tx.groupMember.findFirst({ where: { participantId: me.id } });
    // Of two lists sent at once for one person or group, the second must see the first.
    await takeRoundLock(tx, tenantId, mine?.groupId ?? me.id, "alone");
    const stored = expectedKinds && (await findOwn(tx, me, classes)).wishes;
    if (stored && ![expectedKinds, wishes].some((list) => isDeepStrictEqual(list, stored))) {
      const message =
        "The wishes were changed since these were loaded. Load them, and make the change again.";
      refuse("STALE_RESPONSE", message, ["input", "expectedKinds"]);
    }
    await saveRequests(tx, { tenantId, roundId }, [{ participantId: me.id, wishes }]);
    if (mine) await tx.group.updateMany({ where: { id: mine.groupId }, data: { wishes } });
    return wishes;
  });
}
