import { type AllocationProblem, ANY_POOL, NOWHERE } from "../allocator/types.js";
import { affinityTable, dealBroken, pairAffinity } from "../preferences/affinity.js";
import { subPool } from "../preferences/sub-pool.js";
import type { FrozenPool } from "../preferences/types.js";
import type { IndexPair } from "../solver/types.js";
import { type Beds, type FrozenRound, type Housing, NO_KIND, NO_PRIORITY } from "./types.js";

/** Those of one pool who got one kind, or none. Their rooms are one problem, in which person `i` is `people[i]`. */
export interface Part {
  pool: number;
  kind: number;
  people: number[];
}

/** What binds people to each other and to units, across the round. */
export interface Ties {
  /** Each person's group or locked pair, if they must share with it. */
  bondOf: Map<number, readonly number[]>;
  /** The unit that each must have, or NOWHERE. */
  pinOf: Int32Array;
}

/** Lists by key, in the order of the keys' first appearance. Negative keys are left out. */
export function indexesBy(keys: ArrayLike<number>): Map<number, number[]> {
  const lists = new Map<number, number[]>();
  for (let at = 0; at < keys.length; at++) {
    if (keys[at]! >= 0 && !lists.get(keys[at]!)?.push(at)) lists.set(keys[at]!, [at]);
  }
  return lists;
}

/** The housing of a round with no inventory, with enough doubles for `roomCount` rooms. Room 1 is unit 0. */
export function endlessHousing(pools: number[], roomCount: number): Housing {
  const double = { beds: 2, kind: 0, pool: ANY_POOL, tags: 0 };
  return {
    endless: true,
    units: Array.from({ length: roomCount }, (_, at) => ({ number: at + 1, ...double })),
    kindCount: 1,
    unnamedKind: 0,
    pools,
    needs: pools.map(() => 0),
    priorities: pools.map(() => NO_PRIORITY),
    pins: pools.map(() => NOWHERE),
    wishes: new Array<number[]>(pools.length).fill([]),
    groups: [],
  };
}

/** By pool and then by kind, with those who got none last. */
export function partsOf({ pools, kindCount }: Housing, kindOf: Int32Array): Part[] {
  const keys = pools.map(
    (pool, person) => pool * (kindCount + 1) + (kindOf[person] === NO_KIND ? kindCount : kindOf[person]!),
  );
  return [...indexesBy(keys)]
    .sort(([a], [b]) => a - b)
    .map(([, people]) => ({ pool: pools[people[0]!]!, kind: kindOf[people[0]!]!, people }));
}

/** Each unit's pool: its own, that of its occupants, or ANY_POOL while it is free for any. */
export function poolsOfUnits({ units, pools }: Housing, unitOf: Int32Array): Int32Array {
  const poolOf = Int32Array.from(units, ({ pool }) => pool);
  for (const [person, unit] of unitOf.entries()) if (unit !== NOWHERE) poolOf[unit] = pools[person]!;
  return poolOf;
}

/** The units that a part has or could have. */
export function unitsOfPart({ units }: Housing, { pool, kind }: Part, poolOf: Int32Array): number[] {
  const found: number[] = [];
  for (let unit = 0; unit < units.length; unit++) {
    if (units[unit]!.kind === kind && (poolOf[unit] === pool || poolOf[unit] === ANY_POOL)) found.push(unit);
  }
  return found;
}

/** Whether every unit of the kind that the pool could ever get has two beds. */
export function isDoubles({ units, endless }: Housing, { pool, kind }: Part): boolean {
  if (endless) return true;
  return (
    kind !== NO_KIND &&
    units.every(
      (unit) => unit.kind !== kind || unit.beds === 2 || (unit.pool !== pool && unit.pool !== ANY_POOL),
    )
  );
}

/** The locks, and those groups and pins that these beds keep. */
export function tiesIn({ people, housing }: FrozenRound, { kindOf, unitOf }: Omit<Beds, "bedOf">): Ties {
  const bondOf: Ties["bondOf"] = new Map();
  for (const pair of people.locked) for (const member of pair) bondOf.set(member, pair);
  for (const group of housing.groups) {
    const holds = group.every(
      (member) =>
        unitOf[member] === unitOf[group[0]!] &&
        kindOf[member] === kindOf[group[0]!] &&
        (bondOf.get(member) ?? []).every((other) => group.includes(other)),
    );
    for (const member of holds ? group : []) bondOf.set(member, group);
  }
  const pinOf = unitOf.map((unit, person) =>
    (bondOf.get(person) ?? [person]).some((member) => housing.pins[member] === unit) ? unit : NOWHERE,
  );
  return { bondOf, pinOf };
}

/** The bonds among these people, and those pinned to each unit, by their places in `people`. */
function tiesAmong(
  people: readonly number[],
  { bondOf, pinOf }: Ties,
): { bonds: number[][]; pinned: Map<number, number[]> } {
  const placeOf = new Map(people.map((person, at) => [person, at]));
  const bonds = [...new Set(people.flatMap((person) => (bondOf.has(person) ? [bondOf.get(person)!] : [])))];
  return {
    bonds: bonds.map((bond) => bond.flatMap((member) => placeOf.get(member) ?? [])),
    pinned: indexesBy(people.map((person) => pinOf[person]!)),
  };
}

/** The input of some people, in a form that nobody else's rankings or answers can alter. */
export function ownInput(everyone: FrozenPool, people: readonly number[]): FrozenPool {
  const { questionnaire, ...pool } = subPool(everyone, people);
  const { offsets, choices, ranks } = pool.rankings;
  const hasTie = (_: number, at: number): boolean =>
    !!ranks?.subarray(offsets[at], offsets[at + 1]).some((rank, place) => rank !== place);
  if (!people.some(hasTie)) pool.rankings = { offsets, choices };
  // Where nobody answered, everyone fits alike, which takes no table of every two people.
  return questionnaire?.profiles.some(Boolean) ? { ...pool, questionnaire } : pool;
}

/** A part's own input. In doubles, two who must share are locked, which is how Irving's algorithm knows it. */
export function poolOfPart(round: FrozenRound, part: Part, ties: Ties): FrozenPool {
  const pool = ownInput(round.people, part.people);
  if (round.housing.endless || !isDoubles(round.housing, part)) return pool;
  const { bonds, pinned } = tiesAmong(part.people, ties);
  const apart = new Set(pool.excluded.map((pair) => pair.join()));
  const pairs = [...pool.locked, ...bonds, ...pinned.values()].filter(
    (pair) => pair.length === 2 && !apart.has(pair.join()),
  );
  const locked = [...new Map(pairs.map(([a, b]) => [a!, b!]))].sort((x, y) => x[0] - y[0]) as IndexPair[];
  return { ...pool, locked };
}

/** `pool` is the input of `people`. In their problem, unit `i` is `units[i]`. */
interface Choice {
  people: readonly number[];
  pool: FrozenPool;
  units: readonly number[];
  ties: Ties;
}

/** For the allocator and its verifier. */
export function allocationOf(housing: Housing, { people, pool, units, ties }: Choice): AllocationProblem {
  const { bonds, pinned } = tiesAmong(people, ties);
  const placeOf = new Map(units.map((unit, at) => [unit, at]));
  const beds = Uint8Array.from(units, (unit) => housing.units[unit]!.beds);
  return {
    ...pool.rankings,
    beds,
    affinity: beds.some((count) => count > 1)
      ? affinityTable(pool, [...bonds, ...pinned.values()])
      : undefined,
    groups: bonds,
    excluded: pool.excluded,
    needs: Uint32Array.from(people, (person) => housing.needs[person]!),
    tags: Uint32Array.from(units, (unit) => housing.units[unit]!.tags),
    pinned: Int32Array.from(people, (person) => placeOf.get(ties.pinOf[person]!) ?? NOWHERE),
  };
}

/** The same where only the `involved` may move from their units in `now`. It takes no table of every two people. */
export function allocationAmong(
  housing: Housing,
  choice: Choice,
  now: Int32Array,
  involved: number[],
): AllocationProblem {
  const { questionnaire, ...pool } = choice.pool;
  const pairs = involved.flatMap((y, at) => involved.slice(0, at).map((x): IndexPair => [x, y]));
  return {
    ...allocationOf(housing, { ...choice, pool }),
    excluded: [
      ...pool.excluded,
      ...pairs.filter(([x, y]) => now[x] !== now[y] && dealBroken(choice.pool, x, y)),
    ],
    affinity: questionnaire && {
      kind: "sparse",
      first: Uint32Array.from(pairs, ([x]) => x),
      second: Uint32Array.from(pairs, ([, y]) => y),
      values: Int32Array.from(pairs, ([x, y]) => pairAffinity(questionnaire, x, y)),
    },
  };
}

/** Where `people` are, by the places of their units in `units`. */
export function placesIn(
  unitOf: Int32Array,
  people: readonly number[],
  units: readonly number[],
): Int32Array {
  const placeOf = new Map(units.map((unit, at) => [unit, at]));
  return Int32Array.from(people, (person) => placeOf.get(unitOf[person]!) ?? NOWHERE);
}

/** The rooms of some people, by their places in `people`. */
export function roomsIn(unitOf: Int32Array, people: readonly number[]): number[][] {
  return [...indexesBy(people.map((person) => unitOf[person]!)).values()];
}

/** Each person's roommate in doubles, or -1. */
export function partnersIn(unitOf: Int32Array, people: readonly number[]): Int32Array {
  const partner = new Int32Array(people.length).fill(-1);
  for (const [a, b] of roomsIn(unitOf, people)) if (b !== undefined) [partner[a!], partner[b]] = [b, a!];
  return partner;
}

/** Whoever stays in their unit keeps their bed, and the others take the free ones in order. */
export function numberBeds(
  { units }: Housing,
  unitOf: Int32Array,
  before?: Omit<Beds, "kindOf">,
): Int32Array {
  const bedOf = unitOf.map((unit, person) =>
    unit !== NOWHERE && before?.unitOf[person] === unit && before.bedOf[person]! <= units[unit]!.beds
      ? before.bedOf[person]!
      : 0,
  );
  for (const members of indexesBy(unitOf).values()) {
    const taken = new Set(members.map((member) => bedOf[member]));
    let next = 0;
    for (const member of members.filter((each) => bedOf[each] === 0)) {
      do next++;
      while (taken.has(next));
      bedOf[member] = next;
    }
  }
  return bedOf;
}
