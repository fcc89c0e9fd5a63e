import { MOST_BEDS } from "../../allocator/check-problem.js";
import {
  type Beds,
  type Housing,
  LATE_CAUSES,
  type Lottery,
  PASS_REASONS,
  TURN_RESULTS,
} from "../../housing/types.js";
import { ByteReader, ByteWriter, unzigzag, zigzag } from "./bytes.js";

const MOST_KINDS = 1000;
const MOST_POOLS = 1000;
/** Version 1 stands for the rules of 0.2.0. It has no keys, no line, and nobody who waits. */
const VERSION = 2;

function writeList(writer: ByteWriter, list: readonly number[]): void {
  writer.number(list.length);
  for (const value of list) writer.number(value);
}

function readList(reader: ByteReader, limit: number): number[] {
  const list: number[] = [];
  for (let left = reader.count(); left > 0; left--) list.push(reader.below(limit));
  return list;
}

/** Values that can be -1 or -2 are written that much higher. */
export function packHousing(housing: Housing): Uint8Array<ArrayBuffer> {
  const { units, pools, needs, priorities, pins, wishes, groups } = housing;
  const writer = new ByteWriter();
  for (const value of [housing.kindCount, housing.unnamedKind + 1, units.length]) writer.number(value);
  for (const { number, beds, kind, pool, tags } of units) {
    for (const value of [number, beds - 1, kind, pool + 1, tags]) writer.number(value);
  }
  writer.number(pools.length);
  for (const [person, pool] of pools.entries()) {
    for (const value of [pool, needs[person]!, priorities[person]! + 1, pins[person]! + 2])
      writer.number(value);
    writeList(writer, wishes[person]!);
  }
  writer.number(groups.length);
  for (const group of groups) writeList(writer, group);
  const { keys, line = [] } = housing;
  if (!keys) return writer.pack();
  for (const [person, key] of keys.entries()) writer.number(zigzag(key - (keys[person - 1] ?? 0)));
  writeList(writer, line);
  return writer.pack(1, VERSION);
}

/** Throws an `InputError` on damaged bytes or a newer format, as do the other two. */
export function unpackHousing(packed: Uint8Array): Housing {
  const reader = new ByteReader(packed, "frozen inventory", VERSION);
  const kindCount = reader.below(MOST_KINDS);
  const unnamedKind = reader.below(kindCount + 1) - 1;
  const units = Array.from({ length: reader.count() }, () => ({
    number: reader.number(),
    beds: reader.below(MOST_BEDS) + 1,
    kind: reader.below(kindCount),
    pool: reader.below(MOST_POOLS) - 1,
    tags: reader.number(),
  }));
  const housing: Housing = {
    units,
    kindCount,
    unnamedKind,
    pools: [],
    needs: [],
    priorities: [],
    pins: [],
    wishes: [],
    groups: [],
  };
  const { pools } = housing;
  for (let left = reader.count(); left > 0; left--) {
    const last = pools.at(-1) ?? -1;
    pools.push(reader.below(Math.min(last + 2, MOST_POOLS)));
    if (pools.at(-1)! < last) throw reader.damaged("its pools are out of order");
    housing.needs.push(reader.number());
    housing.priorities.push(reader.number() - 1);
    housing.pins.push(reader.below(units.length + 2) - 2);
    housing.wishes.push(readList(reader, kindCount));
  }
  housing.groups = Array.from({ length: reader.count() }, () => readList(reader, pools.length));
  if (reader.version > 1) {
    const keys: number[] = [];
    while (keys.length < pools.length) keys.push((keys.at(-1) ?? 0) + unzigzag(reader.number()));
    const line = readList(reader, pools.length);
    if (new Set(keys).size < keys.length || ![0, keys.length].includes(line.length))
      throw reader.damaged("its people's keys or places in line are malformed");
    Object.assign(housing, { keys }, line.length > 0 && { line });
  }
  reader.end();
  const members = housing.groups.flat();
  const isGroup = (group: number[]): boolean =>
    group.length > 1 &&
    group.every((member, at) => member > (group[at - 1] ?? -1) && pools[member] === pools[group[0]!]);
  if (new Set(members).size < members.length || !housing.groups.every(isGroup))
    throw reader.damaged("a group is malformed");
  if (units.some(({ pool }) => pool > (pools.at(-1) ?? -1)))
    throw reader.damaged("a unit is for a pool that has nobody");
  return housing;
}

export function packBeds({ kindOf, unitOf, bedOf }: Beds): Uint8Array<ArrayBuffer> {
  const writer = new ByteWriter();
  for (const value of [...kindOf, ...unitOf]) writer.number(value + 1);
  for (const bed of bedOf) writer.number(bed);
  return writer.pack();
}

export function unpackBeds(packed: Uint8Array, { pools, kindCount, units }: Housing): Beds {
  const reader = new ByteReader(packed, "list of beds");
  const kindOf = Int32Array.from(pools, () => reader.below(kindCount + 1) - 1);
  const unitOf = Int32Array.from(pools, () => reader.below(units.length + 1) - 1);
  const bedOf = Int32Array.from(pools, () => reader.below(MOST_BEDS + 1));
  reader.end();
  return { kindOf, unitOf, bedOf };
}

export function packLottery({ turns, late, waitingFrom }: Lottery): Uint8Array<ArrayBuffer> {
  const writer = new ByteWriter();
  writer.number(turns.length);
  for (const { members, result, kind, unit, passed } of turns) {
    writeList(writer, members);
    for (const value of [TURN_RESULTS.indexOf(result), kind + 1, unit + 1]) writer.number(value);
    writeList(
      writer,
      passed.map((reason) => PASS_REASONS.indexOf(reason)),
    );
  }
  writer.number(late.length);
  for (const { person, kind, cause } of late) {
    for (const value of [person, kind + 1, LATE_CAUSES.indexOf(cause)]) writer.number(value);
  }
  if (waitingFrom === undefined) return writer.pack();
  writer.number(waitingFrom);
  return writer.pack(1, VERSION);
}

export function unpackLottery(packed: Uint8Array, { pools, kindCount, units, keys }: Housing): Lottery {
  const reader = new ByteReader(packed, "lottery", VERSION);
  const turns = Array.from({ length: reader.count() }, () => ({
    members: readList(reader, pools.length),
    result: TURN_RESULTS[reader.below(TURN_RESULTS.length)]!,
    kind: reader.below(kindCount + 1) - 1,
    unit: reader.below(units.length + 1) - 1,
    passed: readList(reader, PASS_REASONS.length).map((reason) => PASS_REASONS[reason]!),
  }));
  const late = Array.from({ length: reader.count() }, () => ({
    person: reader.below(pools.length),
    kind: reader.below(kindCount + 1) - 1,
    cause: LATE_CAUSES[reader.below(LATE_CAUSES.length)]!,
  }));
  if (reader.version > 1 !== !!keys)
    throw reader.damaged("it was drawn under other rules than its inventory");
  const waiting = keys && { waitingFrom: reader.below(turns.length + 1) };
  reader.end();
  return { turns, late, ...waiting };
}

/** What an audit bundle holds of a round with an inventory as a whole. */
export interface PackedHousing {
  /** Everyone's rankings and pair rules, as `packPool` writes them. */
  input: Uint8Array;
  details: Uint8Array;
  beds: Uint8Array;
  /** Null where a change made the rooms. */
  lottery: Uint8Array | null;
}
