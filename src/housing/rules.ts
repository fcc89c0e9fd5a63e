import { ANY_POOL, NOWHERE } from "../allocator/types.js";
import { dealBroken } from "../preferences/affinity.js";
import { namedEachOther, pairsByPerson } from "../preferences/rankings.js";
import type { RunSettings } from "../preferences/types.js";
import type { FrozenRound } from "./types.js";

/** What can keep two people from sharing. */
export type Parting = "POOL" | "EXCLUDED" | "NOT_MUTUAL" | "DEAL_BREAKER";

export interface Conflict<Person = number> {
  kind: Parting | "LOCKED" | "GROUP" | "PIN" | "CLOSED" | "NO_SUCH_BED" | "NEED";
  /** The person whose place was checked, and then whoever else it concerns. */
  people: Person[];
  unit: number;
}

/** The rules of a round, either as a run froze them or as they are today. */
export interface Rules<Person = number> {
  lockedTo(person: Person): Iterable<Person>;
  groupOf(person: Person): readonly Person[];
  /** NOWHERE for someone with no pin. */
  pinOf(person: Person): number;
  /** 0 for a unit that is out of use. */
  bedsIn(unit: number): number;
  takesPoolOf(unit: number, person: Person): boolean;
  meetsNeedsOf(unit: number, person: Person): boolean;
  between(a: Person, b: Person): Parting | undefined;
}

/** Someone's place, as it is or as it would be. */
export interface Stay<Person = number> {
  person: Person;
  /** NOWHERE for no bed. */
  unit: number;
  /** 0 where any bed will do. */
  bed: number;
  roommates: readonly Person[];
  /** The roommates whom they would leave behind. */
  leaves: readonly Person[];
}

/** The one answer to "may this person be in this room?", for previews, publishing and planners. */
export function* findConflicts<Person>(
  rules: Rules<Person>,
  { person, unit, bed, roommates, leaves }: Stay<Person>,
): Generator<Conflict<Person>> {
  const conflict = (kind: Conflict["kind"], ...others: Person[]): Conflict<Person> => ({
    kind,
    people: [person, ...others],
    unit,
  });
  for (const other of rules.lockedTo(person)) if (!roommates.includes(other)) yield conflict("LOCKED", other);
  const left = rules.groupOf(person).filter((other) => leaves.includes(other));
  if (left.length > 0) yield conflict("GROUP", ...left);
  if (![NOWHERE, unit].includes(rules.pinOf(person))) yield conflict("PIN");
  if (unit === NOWHERE) return;

  const beds = rules.bedsIn(unit);
  if (beds === 0) yield conflict("CLOSED");
  else if (Math.max(bed, roommates.length + 1) > beds) yield conflict("NO_SUCH_BED");
  if (
    !rules.takesPoolOf(unit, person) ||
    roommates.some((other) => rules.between(person, other) === "POOL")
  ) {
    yield conflict("POOL");
    return;
  }
  if (!rules.meetsNeedsOf(unit, person)) yield conflict("NEED");
  for (const other of roommates) {
    const parting = rules.between(person, other);
    if (parting) yield conflict(parting, other);
  }
}

/** An admin may go against wishes, but not against a rule. */
export function breaksRule(kind: string): boolean {
  return kind !== "NOT_MUTUAL" && kind !== "DEAL_BREAKER" && kind !== "GROUP" && kind !== "HELD_BED";
}

/** For planners: whether a party can move in with these occupants. Who must come along is the planner's to decide. */
export function canJoin(
  rules: Rules,
  party: readonly number[],
  unit: number,
  occupants: readonly number[],
  minds: (kind: Conflict["kind"]) => boolean = () => true,
): boolean {
  if (occupants.length + party.length > rules.bedsIn(unit)) return false;
  for (const person of party) {
    for (const { kind } of findConflicts(rules, { person, unit, bed: 0, roommates: occupants, leaves: [] })) {
      if (kind !== "LOCKED" && kind !== "PIN" && minds(kind)) return false;
    }
  }
  return true;
}

/** Only a round of pairs can ask that roommates named each other, so only that needs `unlisted`. */
export function frozenRules({ people, housing }: FrozenRound, unlisted?: RunSettings["unlisted"]): Rules {
  const { units, pools, needs, pins } = housing;
  const [locked, excluded] = [pairsByPerson(people.locked), pairsByPerson(people.excluded)];
  const groups = new Map(housing.groups.flatMap((group) => group.map((member) => [member, group])));
  const needsMutual = housing.endless && unlisted === "unacceptable";
  return {
    lockedTo: (person) => locked.get(person) ?? [],
    groupOf: (person) => groups.get(person) ?? [],
    pinOf: (person) => pins[person]!,
    bedsIn: (unit) => units[unit]?.beds ?? 0,
    takesPoolOf: (unit, person) => units[unit]!.pool === ANY_POOL || units[unit]!.pool === pools[person],
    meetsNeedsOf: (unit, person) => (needs[person]! & ~units[unit]!.tags) === 0,
    between(a, b) {
      if (pools[a] !== pools[b]) return "POOL";
      if (locked.get(a)?.has(b)) return undefined;
      if (excluded.get(a)?.has(b)) return "EXCLUDED";
      if (needsMutual) return namedEachOther(people.rankings, a, b) ? undefined : "NOT_MUTUAL";
      return dealBroken(people, a, b) ? "DEAL_BREAKER" : undefined;
    },
  };
}
