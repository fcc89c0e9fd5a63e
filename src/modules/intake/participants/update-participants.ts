import type { UpdateParticipantInput } from "../../../generated/graphql.js";
import type { Round } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import type { Context } from "../../ground/api/context.js";
import { parseInput } from "../../ground/api/input.js";
import { type Fault, type Path, refuse, refuseIfAny } from "../../ground/api/refusal.js";
import { changeRound } from "../rounds/lock-round.js";
import { newParticipant, poolKey } from "./details.js";
import { moveToPools } from "./enrolment.sql.js";
import { type Participant, selectParticipants } from "./loaders.js";
import { requireNotSolving } from "./not-solving.js";
import { findHolders, lockPeople, type PersonDetails, savePeople } from "./people.js";
import { findOrCreatePools, settlePools } from "./pools.js";
import { markReturned } from "./returned.sql.js";
import { withStoredIds } from "./stored-ids.js";

export interface ParticipantChange extends PersonDetails {
  id: string;
  personId: string;
  /** The name of the pool that they move to, if they do. */
  newPool?: string | undefined;
}

export function updateParticipant(context: Context, input: UpdateParticipantInput): Promise<Participant> {
  return changeRound(context, input.roundId, async (tx, round) => {
    const given = parseInput(newParticipant.partial(), { ...input, name: input.name ?? undefined });
    requireNotSolving(round, "change a participant");
    await lockPeople(tx, round.tenantId);
    const path = ["input", "participantId"];
    const [found] = await selectParticipants(tx, [input.participantId]);
    if (found?.roundId !== round.id)
      refuse("UNKNOWN_PARTICIPANT", "The round has no such participant.", path);
    const { person, pool } = await tx.participant.findUniqueOrThrow({
      where: { id: found.id },
      select: { person: true, pool: true },
    });
    if (person.erasedAt)
      refuse("UNKNOWN_PARTICIPANT", "This person was erased, and cannot be changed.", path);

    const change: ParticipantChange = {
      ...found,
      name: given.name ?? found.name,
      email: input.email === undefined ? found.email : (given.email ?? null),
      externalId: input.externalId === undefined ? found.externalId : (given.externalId ?? null),
      newPool: given.pool && poolKey(given.pool) !== poolKey(pool.name) ? given.pool : undefined,
    };
    if (person.staffRole && change.email !== found.email) {
      const message = `"${found.name}" is also on the staff and signs in with this address, so it stays.`;
      refuse("CONFLICTING_IDENTITY", message, ["input", "email"]);
    }
    await changeParticipants(tx, round, [change], () => ["input"]);
    await settlePools(tx, round.id);
    return (await selectParticipants(tx, [found.id]))[0]!;
  });
}

/** Why these changes cannot be made. */
export async function checkChanges(
  tx: Transaction,
  round: Round,
  changes: readonly ParticipantChange[],
  pathOf: (index: number) => Path,
): Promise<Fault[]> {
  const asStored = await withStoredIds(tx, changes);
  const { byEmail, byExternalId } = await findHolders(tx, asStored);
  const roomed = await findRoomed(tx, round, changes);
  return asStored.flatMap(({ id, personId, name, email, externalId }, index): Fault[] => {
    const path = pathOf(index);
    const holder = [byEmail.get(email), byExternalId.get(externalId)].find(
      (person) => person && person.id !== personId,
    );
    if (holder) {
      const detail = email !== null && holder.email === email ? email : `The student id ${externalId}`;
      return [{ code: "CONFLICTING_IDENTITY", message: `${detail} belongs to "${holder.name}".`, path }];
    }
    const message = `"${name}" has a published room, and cannot move to another pool.`;
    return roomed.has(id) ? [{ code: "ALREADY_HOUSED", message, path }] : [];
  });
}

async function findRoomed(
  tx: Transaction,
  { publishedRunId }: Round,
  changes: readonly ParticipantChange[],
): Promise<Set<string>> {
  const moving = changes.filter((change) => change.newPool).map((change) => change.id);
  if (!publishedRunId || moving.length === 0) return new Set();
  const { number } = await tx.run.findUniqueOrThrow({ where: { id: publishedRunId } });
  const placements = await tx.placement.findMany({
    where: {
      fromRun: { lte: number },
      untilRun: { gt: number },
      participantId: { in: moving },
      room: { not: null },
    },
  });
  return new Set(placements.map((placement) => placement.participantId));
}

/** The caller holds the round's lock and `lockPeople`, and ends with `settlePools`. */
export async function changeParticipants(
  tx: Transaction,
  round: Round,
  changes: readonly ParticipantChange[],
  pathOf: (index: number) => Path,
): Promise<void> {
  refuseIfAny(await checkChanges(tx, round, changes, pathOf));
  await savePeople(
    tx,
    round.tenantId,
    changes.map((change) => ({ ...change, id: change.personId })),
  );
  const moving = changes.filter((change) => change.newPool);
  if (moving.length === 0) return;
  const ids = moving.map((change) => change.id);
  const poolIds = await findOrCreatePools(
    tx,
    round,
    moving.map((change) => change.newPool!),
  );
  await moveToPools(tx, ids, poolIds);
  await markReturned(tx, round.id, ids);
}
