import { idKey } from "../../../formats/people/keys.js";
import type { Transaction } from "../../../platform/database/database.js";
import { findHolders } from "./people.js";
import { selectPaddedLengths } from "./people.sql.js";

/** Spreadsheets drop an id's leading zeros, so 41201 and 0041201 are one id. Each gets it as it is stored. */
export async function withStoredIds<Person extends { externalId?: string | null | undefined }>(
  tx: Transaction,
  people: readonly Person[],
): Promise<readonly Person[]> {
  const isNumber = (id: Person["externalId"]): id is string => id != null && /^\d+$/.test(id);
  if (!people.some(({ externalId }) => isNumber(externalId))) return people;
  const lengths = [0, ...(await selectPaddedLengths(tx))];
  const spellings = (id: Person["externalId"]): string[] =>
    isNumber(id)
      ? lengths.map((length) => idKey(id).padStart(length, "0")).filter((other) => other !== id)
      : [];
  const others = people.flatMap(({ externalId }) => spellings(externalId).map((id) => ({ externalId: id })));
  if (others.length === 0) return people;
  const { byExternalId } = await findHolders(tx, [
    ...others,
    ...people.map(({ externalId }) => ({ externalId })),
  ]);
  return people.map((person) => {
    if (byExternalId.has(person.externalId)) return person;
    const externalId = spellings(person.externalId).find((id) => byExternalId.has(id));
    return externalId ? { ...person, externalId } : person;
  });
}
