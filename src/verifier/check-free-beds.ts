import { ANY_POOL, type Labels, NOWHERE } from "../allocator/types.js";
import type { FrozenRound, Lottery } from "../housing/types.js";
import { Bonds, partyWishes } from "./check-parties.js";

const MOST_PROBLEMS = 50;

export interface FreeBedClaims {
  /** Whether a deal-breaker keeps two people from sharing. */
  dealBroken(a: number, b: number): boolean;
  /** The lottery that made these beds, if one did, and the numbers that its seed gives. */
  drawn?: { lottery: Lottery; tickets: ArrayLike<number> } | undefined;
  labels: Labels;
}

/**
 * Checks that nobody is without a bed beside a free one that they could take under every rule. A locked pair needs two
 * in one unit; a group is no excuse. Nor may a free bed stand in a kind that someone placed late wished for more.
 */
export function checkFreeBeds(
  round: FrozenRound,
  unitOf: Int32Array,
  { dealBroken, drawn, labels }: FreeBedClaims,
): string[] {
  const { units, pools, needs, pins, groups } = round.housing;
  const bonds = new Bonds(round);
  const rooms = units.map((): number[] => []);
  for (const [person, unit] of unitOf.entries()) if (unit !== NOWHERE) rooms[unit]!.push(person);
  const withFreeBeds = [...units.keys()].filter((unit) => rooms[unit]!.length < units[unit]!.beds);

  function admits(unit: number, person: number): boolean {
    const { pool, tags } = units[unit]!;
    return (
      (pool === ANY_POOL || pool === pools[person]) &&
      (needs[person]! | tags) === tags &&
      rooms[unit]!.every(
        (other) =>
          pools[other] === pools[person] && !bonds.areApart(person, other) && !dealBroken(person, other),
      )
    );
  }

  const problems: string[] = [];
  for (let person = 0; person < unitOf.length && problems.length < MOST_PROBLEMS; person++) {
    if (unitOf[person] !== NOWHERE) continue;
    const mate = bonds.lockOf(person);
    const free = withFreeBeds.find(
      (unit) =>
        admits(unit, person) &&
        (mate === undefined || (rooms[unit]!.length + 2 <= units[unit]!.beds && admits(unit, mate))),
    );
    if (free !== undefined)
      problems.push(
        `${labels.person(person)} has no bed, but could take a free one in ${labels.unit(free)}.`,
      );
  }

  const late = new Set(drawn?.lottery.late.map(({ person }) => person));
  for (const member of groups.flat()) late.delete(member);
  for (const { members, result } of drawn?.lottery.turns ?? []) {
    for (const person of result === "SPLIT" ? [] : members.filter((member) => late.has(member))) {
      const own = unitOf[person]!;
      if (own === NOWHERE || own === pins[person] || bonds.lockOf(person) !== undefined) continue;
      const wishes = partyWishes(round.housing, drawn!.tickets, members);
      const place = wishes.indexOf(units[own]!.kind);
      const better = place < 0 ? wishes : wishes.slice(0, place);
      const free = withFreeBeds.find((unit) => better.includes(units[unit]!.kind) && admits(unit, person));
      if (free === undefined) continue;
      problems.push(
        `${labels.person(person)} was placed late, but wished more for the kind of ${labels.unit(free)}, which has a free bed.`,
      );
    }
  }
  return problems.slice(0, MOST_PROBLEMS);
}
