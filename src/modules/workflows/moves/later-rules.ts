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
  else if (!meetsNeeds(unit, request?.needs ?? [])) {
    conflicts.push({
      ids: [id],
      kind: "NEED",
      explanation: `${mark(frozen.number)} does not meet the needs of ${mark(id)}.`,
    });
  }
  return conflicts;
}
