import { isDeepStrictEqual } from "node:util";
import {
  chunkOf,
  type FileRecord,
  type Identity,
  packRecords,
  type Records,
  type RecordsChunk,
  type Said,
} from "../../intake/participants/file-records.js";

const MOST_FORMS = 4;
const MOST_IDENTITIES = 8;

/** A round's records of earlier files, as an import reads them and brings them up to date. */
export class LastFiles {
  private readonly chunks = new Map<number, Records>();
  private readonly noted = new Map<number, Omit<Said, "form">>();
  private fields: Set<string> | undefined;

  constructor(private readonly stored: readonly RecordsChunk[]) {
    for (const { start, records } of stored) this.chunks.set(start, JSON.parse(records));
  }

  of(position: number): FileRecord | undefined {
    return this.chunks.get(chunkOf(position))?.[position];
  }

  /** The positions of those who were removed. */
  removed(): number[] {
    return this.stored
      .filter(({ hasRemoved }) => hasRemoved)
      .flatMap(({ start }) => Object.keys(this.chunks.get(start)!).map(Number))
      .filter((position) => this.of(position)?.removed);
  }

  /** Whether an earlier file gave this of anyone. */
  hasGiven(field: string): boolean {
    if (!this.fields) {
      this.fields = new Set();
      for (const { said } of [...this.chunks.values()].flatMap((records) => Object.values(records)))
        for (const one of said) for (const key in one) this.fields.add(key);
    }
    return this.fields.has(field);
  }

  /** Takes what this file says of someone. It joins their record in `changedChunks`. */
  next(position: number): Omit<Said, "form"> {
    let said = this.noted.get(position);
    if (!said) {
      said = {};
      this.noted.set(position, said);
    }
    return said;
  }

  forget(position: number): void {
    delete this.chunks.get(chunkOf(position))?.[position];
  }

  /** Call it once nothing more is compared. */
  addIdentity(position: number, identity: Identity): void {
    const { knownAs } = this.ensure(position);
    if (knownAs.some((known) => known.every((detail, at) => detail === identity[at]))) return;
    // The first stays, since it shows whether their details were ever edited.
    if (knownAs.push(identity) > MOST_IDENTITIES) knownAs.splice(1, 1);
  }

  changedChunks(form: string): RecordsChunk[] {
    for (const [position, noted] of this.noted) {
      const record = this.ensure(position);
      const at = record.said.findIndex((said) => said.form === form);
      // A blank cell says nothing, so what the form gave before still stands.
      const said = { form, ...record.said[at], ...noted };
      if (at > 0 && isDeepStrictEqual(JSON.parse(JSON.stringify(said)), record.said[at])) continue;
      record.said = [said, ...record.said.filter((_, other) => other !== at)].slice(0, MOST_FORMS);
    }
    const before = new Map(this.stored.map(({ start, records }) => [start, records]));
    return [...this.chunks]
      .map(([start, records]) => packRecords(start, records))
      .filter(({ start, records }) => before.get(start) !== records);
  }

  private ensure(position: number): FileRecord {
    const start = chunkOf(position);
    const records = this.chunks.get(start) ?? this.chunks.set(start, {}).get(start)!;
    records[position] ??= { knownAs: [], said: [] };
    return records[position];
  }
}
