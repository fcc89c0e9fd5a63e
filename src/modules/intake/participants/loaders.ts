import type { ResponseProgress } from "../../../generated/graphql.js";
import type { Prisma } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import type { Context } from "../../ground/api/context.js";
import { byId, defineLoader, grouped, required, splitKeys } from "../../ground/api/loader.js";
import { type Path, refuseIfAny } from "../../ground/api/refusal.js";
import { type Participant, selectParticipants, selectParticipantsAt } from "./participants.sql.js";

export { PARTICIPANT_COLUMNS, type Participant, selectParticipants } from "./participants.sql.js";

/** Who counts as having answered. */
export const RESPONDED: Prisma.ParticipantWhereInput = {
  OR: [
    { ranking: { isNot: null } },
    { answerSheet: { isNot: null } },
    { membership: { isNot: null } },
    { bedRequest: { is: { wishes: { isEmpty: false } } } },
  ],
};

/** In the order asked for. An id that is not in the round is refused at its place under `path`. */
export async function findParticipants(
  tx: Transaction,
  roundId: string,
  ids: readonly string[],
  path: Path,
): Promise<Participant[]> {
  const found = new Map(byId(await selectParticipants(tx, ids)));
  refuseIfAny(
    ids.flatMap((id, index) =>
      found.get(id)?.roundId === roundId
        ? []
        : {
            code: "UNKNOWN_PARTICIPANT",
            message: "The round has no such participant.",
            path: [...path, index],
          },
    ),
  );
  return ids.map((id) => found.get(id)!);
}

export const loadParticipant = defineLoader(async (tx, ids) => byId(await selectParticipants(tx, ids)));

/** For ids that a run or a foreign key vouches for. */
export function loadParticipants(context: Context, ids: readonly string[]): Promise<Participant[]> {
  return Promise.all(ids.map((id) => required(loadParticipant(context, id))));
}

/** Keyed "roundId:position". */
export const loadParticipantAt = defineLoader(async (tx, keys) => {
  const { ids, numbers } = splitKeys(keys);
  const rows = await selectParticipantsAt(tx, ids, numbers);
  return rows.map((row) => [`${row.roundId}:${row.position}`, row] as const);
});

export const loadResponded = defineLoader(async (tx, ids) =>
  byId(await tx.participant.findMany({ where: { id: { in: ids }, ...RESPONDED }, select: { id: true } })),
);

export const loadPool = defineLoader(async (tx, ids) =>
  byId(await tx.pool.findMany({ where: { id: { in: ids } } })),
);

export const loadPoolsOfRound = defineLoader(async (tx, roundIds) =>
  grouped(
    await tx.pool.findMany({ where: { roundId: { in: roundIds } }, orderBy: { name: "asc" } }),
    (pool) => pool.roundId,
  ),
);

export const loadPoolProgress = defineLoader<ResponseProgress>(async (tx, poolIds) => {
  async function count(filter: Prisma.ParticipantWhereInput): Promise<Map<string, number>> {
    const where = { poolId: { in: poolIds }, withdrawnAt: null, ...filter };
    const rows = await tx.participant.groupBy({ by: ["poolId"], where, _count: true });
    return new Map(rows.map((row) => [row.poolId, row._count]));
  }
  const all = await count({});
  const responded = await count(RESPONDED);
  return poolIds.map((id) => [
    id,
    { id, participantCount: all.get(id) ?? 0, respondedCount: responded.get(id) ?? 0 },
  ]);
});
