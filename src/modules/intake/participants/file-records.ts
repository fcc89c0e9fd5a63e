import { createHash } from "node:crypto";
import { fold, idKey } from "../../../formats/people/keys.js";
import type { Round } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";
import type { Participant } from "./participants.sql.js";
import type { PersonDetails } from "./people.sql.js";

// What imported files said of each participant, so that a later file can tell its own changes from the round's.

/** Other people are given by position. */
export interface Facts {
  name: string;
  email: string;
  externalId: string;
  pool: string;
  ranking: { choices: number[]; tierSizes: number[] };
  avoids: number[];
  locked: number[];
  excluded: number[];
  /** The wording of the options, which outlasts a change of their order. */
  [answer: `answer:${string}`]: string[];
  wishes: string[];
  needs: string[];
  priority: number;
  group: number[];
  cancelled: boolean;
}

export interface Said extends Partial<Facts> {
  /** Stands for the file's headings. A roster and a survey are each compared with their own last export. */
  form: string;
  /** The ranking as the round took it, if that is not as the file gave it. */
  stored?: Facts["ranking"];
  /** What they typed as their name, if that is not their name. */
  typed?: string[];
}

export type Identity = [name: string, email: string | null, externalId: string | null];

export interface FileRecord {
  /** The details that they had at each import, oldest first. A file may still use them. */
  knownAs: Identity[];
  /** One for each form, latest first. */
  said: Said[];
  /** They were imported by a version that kept no last file, so a gap in `said` does not mean that no file spoke. */
  earlier?: true | undefined;
  /** In place of `said`, for someone who was removed: the `marksOf` the rows that they have had. */
  removed?: { personId: string; marks: string[]; typed: string[] };
}

/** By position. */
export type Records = Record<number, FileRecord>;

export interface RecordsChunk {
  start: number;
  /** `Records` as JSON. */
  records: string;
  hasRemoved: boolean;
}

const CHUNK = 1000;
export const chunkOf = (position: number): number => position - (position % CHUNK);

export function packRecords(start: number, records: Records): RecordsChunk {
  const hasRemoved = Object.values(records).some(({ removed }) => removed);
  return { start, records: JSON.stringify(records), hasRemoved };
}

export function digest(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 8);
}

/** Digests by which a row is known again, without keeping what it said: of its form, and of each part of its response. */
export function marksOf(said: Said): string[] {
  const { form, ranking, avoids } = said;
  const parts = [
    ...(ranking?.choices.length ? [["ranking", [ranking.choices, ranking.tierSizes]]] : []),
    ...(avoids?.length ? [["avoids", avoids.toSorted()]] : []),
    ...Object.entries(said).filter(([field]) => field.startsWith("answer:")),
  ];
  return [`form ${form}`, ...parts.map(([field, value]) => `${field} ${digest(value)}`)];
}

/** A few at a time, since one large result would hold up the event loop. */
export async function readRecords(
  tx: Transaction,
  { id: roundId, nextPosition }: Round,
): Promise<RecordsChunk[]> {
  const chunks: RecordsChunk[] = [];
  for (let start = 0; start < nextPosition; start += 5 * CHUNK) {
    chunks.push(
      ...(await tx.$queryRaw<RecordsChunk[]>`
        SELECT start, records, has_removed AS "hasRemoved" FROM file_records
        WHERE round_id = ${roundId}::uuid AND start >= ${start} AND start < ${start + 5 * CHUNK} ORDER BY start`),
    );
  }
  return chunks;
}

export async function storeRecords(
  tx: Transaction,
  tenantId: string,
  roundId: string,
  { start, records, hasRemoved }: RecordsChunk,
): Promise<void> {
  await tx.$executeRaw`
    INSERT INTO file_records (tenant_id, round_id, start, records, has_removed)
    VALUES (${tenantId}::uuid, ${roundId}::uuid, ${start}, ${records}, ${hasRemoved})
    ON CONFLICT (tenant_id, round_id, start) DO UPDATE
    SET records = excluded.records, has_removed = excluded.has_removed`;
}

/** Keeps only what it takes to leave these people out of the next export. The caller holds `lockPeople`. */
export async function recordRemoval(
  tx: Transaction,
  { id: roundId, tenantId }: Round,
  removed: readonly Participant[],
): Promise<void> {
  // An office that removes everyone is starting again.
  if (!(await tx.participant.findFirst({ where: { roundId } }))) {
    await tx.fileRecords.deleteMany({ where: { roundId } });
    return;
  }
  for (const start of new Set(removed.map(({ position }) => chunkOf(position)))) {
    const chunk = await tx.fileRecords.findFirst({ where: { roundId, start } });
    if (!chunk) continue;
    const records: Records = JSON.parse(chunk.records);
    for (const { position, personId, name, email, externalId } of removed) {
      const record = records[position];
      if (!record || record.removed) continue;
      const typed = record.said.flatMap((said) => said.typed ?? []);
      records[position] = {
        knownAs: [...record.knownAs, [name, email, externalId]],
        said: [],
        earlier: record.earlier,
        removed: { personId, marks: record.said.flatMap(marksOf), typed },
      };
    }
    await storeRecords(tx, tenantId, roundId, packRecords(start, records));
  }
}

interface Found {
  roundId: string;
  start: number;
  position: number;
  records: Records;
}

/** A person's records: in the rounds that they are in, and in those from which they were removed. */
async function findRecords(tx: Transaction, person: PersonDetails & { id: string }): Promise<Found[]> {
  const places = await tx.participant.findMany({ where: { personId: person.id } });
  const own = places.map(({ roundId, position }) => ({ roundId, start: chunkOf(position) }));
  // Removal from their only round deletes the person, who has a new id if they are enrolled again.
  const wasThem = ({ removed, knownAs }: FileRecord): boolean => {
    if (!removed) return false;
    const [, email, id] = knownAs.at(-1)!;
    return (
      removed.personId === person.id ||
      Boolean(email && person.email && fold(email) === fold(person.email)) ||
      Boolean(id && person.externalId && idKey(id) === idKey(person.externalId))
    );
  };
  const keys = await tx.fileRecords.findMany({
    where: { OR: [...own, { hasRemoved: true }] },
    select: { roundId: true, start: true },
  });
  const found: Found[] = [];
  for (const key of keys) {
    const chunk = await tx.fileRecords.findFirst({ where: key });
    const records: Records = JSON.parse(chunk?.records ?? "{}");
    const place = places.find(({ roundId }) => roundId === key.roundId);
    for (const position of Object.keys(records).map(Number)) {
      if (position === place?.position || wasThem(records[position]!))
        found.push({ ...key, position, records });
    }
  }
  return found;
}

export async function recordsOf(
  tx: Transaction,
  person: PersonDetails & { id: string },
): Promise<(FileRecord & { roundId: string })[]> {
  const found = await findRecords(tx, person);
  return found.map(({ roundId, position, records }) => ({ roundId, ...records[position]! }));
}

/** The caller holds `lockPeople`, as every writer of records does. */
export async function eraseRecords(
  tx: Transaction,
  person: PersonDetails & { id: string; tenantId: string },
): Promise<void> {
  for (const { roundId, start, position, records } of await findRecords(tx, person)) {
    delete records[position];
    await storeRecords(tx, person.tenantId, roundId, packRecords(start, records));
  }
}
