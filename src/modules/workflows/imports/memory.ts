import type { GivenAnswer, PlannedPerson } from "../../../formats/import-types.js";
import { PERSONAL_KEYS } from "../../../formats/readings.js";
import type { Transaction } from "../../../platform/database/database.js";
import type { LastFiles } from "./last-files.js";
import type { Placed } from "./place-people.js";

/** Keeps what files of units taught apart from what files of people did: both can have a column "Type". */
export const UNITS_MEMORY = "units/";

/** An answer, or with `participantId` that person's other names, a line each. */
export interface Memory extends GivenAnswer {
  participantId: string | null;
}

export function aliasesIn(memory: readonly Memory[]): Map<string | null, string[]> {
  return new Map(
    memory.flatMap(({ participantId, value }) => (participantId ? [[participantId, value.split("\n")]] : [])),
  );
}

/** What the round does not remember yet. */
export function newMemory(
  learnt: readonly GivenAnswer[],
  everyone: readonly { id: string; planned: PlannedPerson }[],
  memory: readonly Memory[],
): Memory[] {
  const aliases = everyone.flatMap(({ id, planned }) =>
    planned.aliases ? { key: `alias:${id}`, value: planned.aliases.join("\n"), participantId: id } : [],
  );
  const all = new Map(
    [...learnt.map((answer) => ({ ...answer, participantId: null })), ...aliases].map((one) => [
      one.key,
      one,
    ]),
  );
  const stored = new Map(memory.map(({ key, value }) => [key, value]));
  return [...all.values()].filter(({ key, value }) => stored.get(key) !== value);
}

/** Records by which details the file found each person, so that it still does once those are corrected. */
export function rememberIdentities(everyone: readonly Placed[], files: LastFiles): void {
  for (const { position, name, email, externalId, before, planned } of everyone) {
    if (before) files.addIdentity(position, [before.name, before.email, before.externalId]);
    files.addIdentity(position, [name, email, externalId]);
    if (planned.claims.length === 0) continue;
    const said = files.next(position);
    if (files.of(position)!.said.some(({ cancelled }) => cancelled)) said.cancelled = false;
    const typed = planned.claims.filter((claim) => claim.name && claim.name !== name);
    if (typed.length > 0) said.typed = [...new Set(typed.map((claim) => claim.name))];
  }
}

/** Any answer about a name may be about someone who is erased, so their rounds forget all of those. */
export async function forgetNames(tx: Transaction, personId: string, roundIds: string[]): Promise<void> {
  const aboutNames = PERSONAL_KEYS.flatMap((kind) =>
    ["", UNITS_MEMORY].map((side) => ({ key: { startsWith: `${side}${kind}:` } })),
  );
  await tx.importMemory.deleteMany({
    where: { roundId: { in: roundIds }, OR: [{ participant: { personId } }, ...aboutNames] },
  });
}
