import { Prisma, type TrailSection } from "../../../generated/prisma/client.js";
import type { Transaction } from "../../../platform/database/database.js";

/** How to read one section of a trail. */
export interface Section<Item> {
  name: TrailSection;
  unpack(data: Uint8Array): Item[];
  involves(item: Item, person: number): boolean;
}

export interface Scan<Item> {
  poolResultId: string;
  section: Section<Item>;
  /** Only items that involve the person with this index. */
  person: number | undefined;
}

const CHUNKS_AT_ONCE = 4;

/** The items from index `start` on. It unpacks only the chunks that it reaches and that mention the person. */
export async function* scanChunks<Item>(
  tx: Transaction,
  { poolResultId, section, person }: Scan<Item>,
  start: number,
): AsyncGenerator<{ index: number; item: Item }[]> {
  for (let next = start, full = true; full; ) {
    const chunks = await readChunks(
      tx,
      { poolResultId, section: section.name, person },
      next,
      CHUNKS_AT_ONCE,
    );
    for (const { first, count, data } of chunks) {
      const found: { index: number; item: Item }[] = [];
      for (const [offset, item] of section.unpack(data).entries()) {
        const index = first + offset;
        if (index >= start && (person === undefined || section.involves(item, person)))
          found.push({ index, item });
      }
      yield found;
      next = first + count;
    }
    full = chunks.length === CHUNKS_AT_ONCE;
  }
}

export async function countItems<Item>(tx: Transaction, scan: Scan<Item>): Promise<number> {
  if (scan.person === undefined) {
    const where = { poolResultId: scan.poolResultId, section: scan.section.name };
    return (await tx.trailChunk.aggregate({ where, _sum: { count: true } }))._sum.count ?? 0;
  }
  let count = 0;
  for await (const found of scanChunks(tx, scan, 0)) count += found.length;
  return count;
}

interface Filter {
  poolResultId: string;
  section: TrailSection;
  person: number | undefined;
}

interface Chunk {
  first: number;
  count: number;
  data: Uint8Array;
}

/** The chunks that hold items from index `start` on. Prisma cannot test a bit of the bitmap of people. */
function readChunks(
  tx: Transaction,
  { poolResultId, section, person }: Filter,
  start: number,
  most: number,
): Promise<Chunk[]> {
  const mentions = person === undefined ? Prisma.empty : Prisma.sql`AND get_bit(people, ${person}::int) = 1`;
  return tx.$queryRaw`
    SELECT first, count, data FROM trail_chunk
    WHERE pool_result_id = ${poolResultId}::uuid AND section = ${section}::trail_section
      AND first + count > ${start} ${mentions}
    ORDER BY first LIMIT ${most}`;
}
