import type { Transaction } from "../../../platform/database/database.js";
import { findOwnGroup } from "../../intake/groups/read-groups.js";
import { leaveGroups } from "../../intake/groups/save-groups.js";
import { selectParticipants } from "../../intake/participants/loaders.js";
import { bedLabel, unitTitle } from "../../intake/units/details.js";
import { heldBy } from "../../results/runs/held-by.js";
import { findPlace } from "../../results/runs/places.js";

export async function eraseHousing(tx: Transaction, personId: string): Promise<void> {
  const ids = (await tx.participant.findMany({ where: { personId } })).map(({ id }) => id);
  await tx.bedRequest.deleteMany({ where: { participantId: { in: ids } } });
  await tx.pin.deleteMany({ where: { participantId: { in: ids } } });
  await leaveGroups(tx, ids);
}

/** For a person's export. Empty where a round holds nothing of the sort about them. */
export async function describeHousing(tx: Transaction, participantId: string): Promise<object> {
  const [me] = await selectParticipants(tx, [participantId]);
  const request = await tx.bedRequest.findFirst({ where: { participantId } });
  const pin = await tx.pin.findFirst({ where: { participantId }, select: { unit: true } });
  const group = await findOwnGroup(tx, me!);
  const unit = me!.withdrawnAt ? null : await findPublishedBed(tx, me!.roundId, participantId);
  return {
    ...(unit && { unit }),
    ...(await describeLastMove(tx, me!.roundId, participantId)),
    ...(request && { wishes: request.wishes, needs: request.needs, priority: request.priority }),
    ...(pin && { pinnedTo: unitTitle(pin.unit) }),
    ...(group && { group: { members: group.members.map(({ name }) => name), wishes: group.wishes } }),
  };
}

/** The other causes can tell of someone else's need, rule or avoid list, and all read alike. */
const OWN_CAUSES = ["NEXT_IN_LINE", "REHOUSED", "UNIT_CLOSED", "UNIT_SHRANK", "NEED", "MERGE"];

async function describeLastMove(tx: Transaction, roundId: string, participantId: string): Promise<object> {
  const { publishedRunId: runId } = await tx.round.findUniqueOrThrow({ where: { id: roundId } });
  const run = runId ? await tx.run.findUniqueOrThrow({ where: { id: runId } }) : null;
  if (!run?.hasInventory) return {};
  const place = await tx.placement.findFirst({ where: { ...heldBy(run), participantId } });
  if (!place?.cause) return {};
  const held =
    place.heldRoom === null
      ? null
      : await tx.runUnit.findFirst({ where: { ...heldBy(run), number: place.heldRoom } });
  return {
    lastMoveCause: OWN_CAUSES.includes(place.cause) ? place.cause : "OFFICE",
    ...(held && { bedHeldIn: unitTitle(held) }),
  };
}

async function findPublishedBed(
  tx: Transaction,
  roundId: string,
  participantId: string,
): Promise<object | null> {
  const { publishedRunId: runId } = await tx.round.findUniqueOrThrow({ where: { id: roundId } });
  if (!runId) return null;
  const run = await tx.run.findUniqueOrThrow({ where: { id: runId } });
  const place = await findPlace(tx, run, participantId);
  if (!place || place.bed === null) return null;
  const unit = await tx.runUnit.findFirstOrThrow({ where: { ...heldBy(run), number: place.room! } });
  return { building: unit.building, name: unit.name, bed: bedLabel(unit, place.bed) };
}
