import type { Person } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import { recordsOf } from "../../intake/participants/file-records.js";
import { splitIntoTiers } from "../../intake/rankings/stored-tiers.js";

/** What rounds remember of the files that named someone. The office's rules about them are not theirs to see. */
export async function describeImported(tx: Transaction, person: Person, only?: string): Promise<object[]> {
  const described = [];
  for (const { roundId, knownAs, said, removed } of await recordsOf(tx, person)) {
    if (only && only !== roundId) continue;
    const round = await tx.round.findUniqueOrThrow({ where: { id: roundId } });
    const positions = said.flatMap(({ ranking, avoids, group }) =>
      [ranking?.choices, avoids, group].flatMap((list) => list ?? []),
    );
    const named = await tx.participant.findMany({
      where: { roundId, position: { in: positions } },
      select: { position: true, person: { select: { name: true } } },
    });
    const nameAt = new Map(named.map(({ position, person }) => [position, person.name]));
    const names = (list: number[]): unknown[] => list.map((position) => nameAt.get(position));
    described.push({
      round: round.name,
      knownAs: knownAs.map(([name, email, studentId]) => ({ name, email, studentId })),
      ...(removed && { removed: true, typed: removed.typed }),
      files: said.map(({ form, stored, locked, excluded, ranking, avoids, group, ...rest }) => ({
        ...rest,
        ranking: ranking && splitIntoTiers(names(ranking.choices), ranking.tierSizes),
        avoids: avoids && names(avoids),
        group: group && names(group),
      })),
    });
  }
  return described;
}
