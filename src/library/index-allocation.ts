import { checkAllocationLimit, checkBeds, MOST_AFFINITY } from "../allocator/check-problem.js";
import { type AllocationProblem, ANY_POOL, APART, type Labels } from "../allocator/types.js";
import { InputError } from "../solver/input-error.js";
import type { AllocationInstance } from "./allocation.js";
import { indexPeople, isRecord } from "./index-instance.js";
import { readName, unknownName } from "./names.js";

export interface IndexedAllocation {
  names: string[];
  unitNames: string[];
  problem: AllocationProblem;
  labels: Labels;
  warnings: string[];
}

const FIELDS = ["units", "groups", "needs", "pools", "affinity"];

type Find = (value: unknown, where: string) => number;

/** Checks the form of an instance and turns its names into indexes. */
export function indexAllocation(instance: AllocationInstance): IndexedAllocation {
  if (!isRecord(instance) || !isRecord(instance.preferences) || !Array.isArray(instance.units)) {
    throw new InputError(
      'An instance to allocate is an object like { "preferences": { "Ann": ["Bo"], "Bo": [] }, "units": [{ "name": "101", "beds": 2 }] }.',
    );
  }
  checkAllocationLimit("people", Object.keys(instance.preferences).length);
  checkAllocationLimit("units", instance.units.length);
  const { names, indexOf, problem: lists, warnings } = indexPeople(instance, FIELDS);
  const { excluded = [], forbidden = [], locked = [], ...wishes } = lists;
  const find: Find = (value, where) => {
    const name = readName(value, where) ?? "";
    const person = indexOf.get(name);
    if (person === undefined) throw unknownName(name, where, indexOf);
    return person;
  };

  const poolIndexes = new Map([["", 0]]);
  const poolOf = (value: unknown, where: string): number =>
    indexIn(poolIndexes, readName(value, where) ?? "");
  const pools = new Int32Array(names.length);
  for (const [name, pool] of entriesOf(instance.pools, "pools"))
    pools[find(name, '"pools"')] = poolOf(pool, '"pools"');
  const peopledPools = poolIndexes.size;
  const poolless = peopledPools > 1 ? names.filter((_, person) => pools[person] === 0) : [];
  if (poolless.length > 0) {
    const who =
      poolless.length === 1
        ? `"${poolless[0]}" has`
        : `"${poolless[0]}" and ${poolless.length - 1} more have`;
    warnings.push(`${who} no pool, and cannot share with anyone who has one.`);
  }

  const tagBits = new Map<string, number>();
  const needs = new Uint32Array(names.length);
  for (const [name, wanted] of entriesOf(instance.needs, "needs")) {
    const person = find(name, '"needs"');
    for (const tag of tagsIn(wanted, `The needs of "${name}"`)) needs[person]! |= 1 << indexIn(tagBits, tag);
  }
  checkAllocationLimit("needs", tagBits.size);

  const units = readUnits(instance.units);
  const problem: AllocationProblem = {
    ...wishes,
    beds: Uint8Array.from(units, ({ beds }) => beds),
    excluded: [...excluded, ...forbidden],
    groups: [...readGroups(instance.groups, find), ...locked],
    needs,
    tags: Uint32Array.from(units, ({ tags }) =>
      tags.reduce((mask, tag) => (tagBits.has(tag) ? mask | (1 << tagBits.get(tag)!) : mask), 0),
    ),
    pools,
    unitPools: Int32Array.from(units, ({ pool }) =>
      pool === undefined ? ANY_POOL : indexIn(poolIndexes, pool),
    ),
    affinity: readAffinity(instance.affinity, names, find),
  };
  const unpeopled = [...poolIndexes.keys()].slice(peopledPools);
  for (const pool of unpeopled.slice(0, 20))
    warnings.push(`Nobody is in the pool "${pool}", so its units stay empty.`);
  const unitNames = units.map(({ name }) => name);
  const tagNames = [...tagBits.keys()];
  const labels: Labels = {
    person: (person) => `"${names[person]}"`,
    unit: (unit) => `"${unitNames[unit]}"`,
    tag: (bit) => `"${tagNames[bit]}"`,
  };
  return { names, unitNames, problem, labels, warnings };
}

function indexIn(indexes: Map<string, number>, key: string): number {
  if (!indexes.has(key)) indexes.set(key, indexes.size);
  return indexes.get(key)!;
}

function entriesOf(value: unknown, field: string): [string, unknown][] {
  if (value === undefined || value === null) return [];
  if (!isRecord(value) || value instanceof Map)
    throw new InputError(`"${field}" must be an object with a key for each person.`);
  return Object.entries(value);
}

function arrayOf(value: unknown, fault: string): unknown[] {
  if (!Array.isArray(value ?? [])) throw new InputError(fault);
  return (value ?? []) as unknown[];
}

function tagsIn(value: unknown, whose: string): string[] {
  return arrayOf(value, `${whose} must be an array, like ["step-free"].`).flatMap(
    (tag) => readName(tag, whose) ?? [],
  );
}

function readUnits(
  units: readonly unknown[],
): { name: string; beds: number; tags: string[]; pool?: string }[] {
  const seen = new Set<string>();
  return Array.from(units, (unit, at) => {
    const name = isRecord(unit) ? readName(unit.name, `Unit ${at + 1}`) : undefined;
    if (!isRecord(unit) || name === undefined) {
      throw new InputError(`Unit ${at + 1} needs a name and its beds, like { "name": "101", "beds": 2 }.`);
    }
    if (seen.size === seen.add(name).size) {
      throw new InputError(`Two units are named "${name}". Tell them apart, such as by their building.`);
    }
    const { beds } = unit;
    checkBeds(beds, () => `"${name}"`);
    return {
      name,
      beds,
      tags: tagsIn(unit.tags, `The tags of "${name}"`),
      pool: readName(unit.pool, `The pool of "${name}"`),
    };
  });
}

function readGroups(groups: unknown, find: Find): number[][] {
  const fault = '"groups" must be an array of arrays of names, like [["Ann", "Bo", "Cy"]].';
  return arrayOf(groups, fault).map((group, at) =>
    arrayOf(group, fault).map((member) => find(member, `group ${at + 1}`)),
  );
}

function readAffinity(given: unknown, names: string[], find: Find): AllocationProblem["affinity"] {
  const triples = arrayOf(given, '"affinity" must be an array like [["Ann", "Bo", 80]].');
  if (triples.length === 0) return undefined;
  checkAllocationLimit("links", triples.length);
  const size = names.length;
  const first = new Uint32Array(triples.length);
  const second = new Uint32Array(triples.length);
  const values = new Int32Array(triples.length);
  const keys = new Float64Array(triples.length);
  for (let at = 0; at < triples.length; at++) {
    const triple = triples[at];
    const [a, b, value] = Array.isArray(triple) && triple.length === 3 ? triple : [];
    if (!Number.isInteger(value) || Math.abs(value) > MOST_AFFINITY) {
      throw new InputError(
        `Entry ${at + 1} of "affinity" must be two names and a whole number within ±${MOST_AFFINITY.toLocaleString("en")}.`,
      );
    }
    first[at] = find(a, '"affinity"');
    second[at] = find(b, '"affinity"');
    values[at] = value;
    if (first[at] === second[at])
      throw new InputError(`Entry ${at + 1} of "affinity" names "${names[first[at]!]}" twice.`);
    keys[at] = Math.min(first[at]!, second[at]!) * size + Math.max(first[at]!, second[at]!);
  }
  const repeated = keys.sort().find((key, at) => key === keys[at - 1]);
  if (repeated !== undefined) {
    throw new InputError(
      `"affinity" has "${names[Math.floor(repeated / size)]}" and "${names[repeated % size]}" twice. Give each pair once, in either order.`,
    );
  }
  // A table is searched faster, once it would be an eighth full.
  if (size * size > 16 * triples.length || values.some((value) => Math.abs(value) >= -APART)) {
    return { kind: "sparse", first, second, values };
  }
  const table = new Int16Array(size * size);
  for (const [at, value] of values.entries()) {
    table[first[at]! * size + second[at]!] = table[second[at]! * size + first[at]!] = value;
  }
  return { kind: "dense", values: table };
}
