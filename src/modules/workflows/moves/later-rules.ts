import type { Run } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import { meetsNeeds } from "../../intake/units/details.js";
import { apartMark, MARK } from "../../results/buildings/marks.js";
import { inputFrozenAt } from "../../results/runs/pending-changes.js";
import { describeLock } from "./describe-lock.js";
import type { ConflictByIds, RoomByIds } from "./preview-thread.js";

/** What stands against one person's new room in the round as it is now, which the frozen input cannot know. */
export async function findLaterConflicts(
  tx: Transaction,
  run: Run,
  id: string,
  room: RoomByIds | undefined,
): Promise<ConflictByIds[]> {
  const mark = (value: string | number): string => `${MARK}${value}${MARK}`;
  const conflicts: ConflictByIds[] = [];
  const present = { withdrawnAt: null };
  const rules = await tx.pairRule.findMany({
    where: {
      OR: [{ firstId: id }, { secondId: id }],
      createdAt: { gt: await inputFrozenAt(tx, run) },
      first: present,
      second: present,
    },
  });
  for (const { kind, firstId, secondId } of rules) {
    const ids = [id, firstId === id ? secondId : firstId];
    if (Boolean(room?.ids.includes(ids[1]!)) === (kind === "LOCKED")) continue;
    conflicts.push(
      kind === "LOCKED"
        ? { ids, kind, explanation: describeLock(mark(id), mark(ids[1]!)) }
        : {
            ids,
            kind: "EXCLUDED",
            explanation: `${ids.map(mark).join(" and ")} cannot share a room: ${apartMark(id, ids[1]!)}.`,
          },
    );
  }
  const frozen =
    room && (await tx.runUnit.findFirstOrThrow({ where: { runId: run.id, number: room.number } }));
  const pin = await tx.pin.findFirst({ where: { participantId: id } });
  if (pin && pin.unitId !== frozen?.id)
    conflicts.push({
      ids: [id],
      kind: "PIN",
      explanation: `${mark(id)} is pinned to another unit. Remove the pin first.`,
    });
  if (!frozen) return conflicts;
  const unit = await tx.unit.findUnique({ where: { id: frozen.id } });
  const request = await tx.bedRequest.findFirst({ where: { participantId: id } });
  if (!unit || unit.offline)
    conflicts.push({ ids: [id], kind: "UNIT", explanation: `${mark(frozen.number)} is no longer in use.` });
  if (!meetsNeeds(unit ?? frozen, request?.needs ?? [])) {
    conflicts.push({
      ids: [id],
      kind: "NEED",
      explanation: `${mark(frozen.number)} does not meet the needs of ${mark(id)}.`,
    });
  }
  return conflicts;
}

/**
 * A conflict with the frozen input, whose cause the office may have taken away since. It still counts, as the changed
 * rooms are verified against that input, but its sentence must not claim what is no longer so.
 */
export async function restate(
  tx: Transaction,
  conflict: ConflictByIds,
  later: readonly ConflictByIds[],
): Promise<ConflictByIds> {
  const { kind, ids, explanation } = conflict;
  const among = { in: ids };
  const mover = `${MARK}${ids[0]}${MARK}`;
  const made = "When these rooms were made,";
  const changed = "That has changed: rematch first, to take it in.";
  if (kind === "NEED" && !later.some((each) => each.explanation === explanation))
    return { ...conflict, explanation: `${made} ${mover} had a need that the unit did not meet. ${changed}` };
  if (kind === "LOCKED" && !(await tx.pairRule.count({ where: { kind, firstId: among, secondId: among } })))
    return { ...conflict, explanation: `${made} ${mover} was locked to ${MARK}${ids[1]}${MARK}. ${changed}` };
  if (kind !== "GROUP") return conflict;
  const members = await tx.groupMember.findMany({ where: { participantId: among } });
  const holds =
    members.length === ids.length && members.every(({ groupId }) => groupId === members[0]!.groupId);
  return holds
    ? conflict
    : { ...conflict, explanation: `${mover} would leave a group that has since changed or ended.` };
}
