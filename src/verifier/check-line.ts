import { ANY_POOL, type Labels, NOWHERE } from "../allocator/types.js";
import { type FrozenRound, type Lottery, NO_PRIORITY } from "../housing/types.js";
import { Bonds, nestTurns } from "./check-parties.js";

const MOST_PROBLEMS = 50;

export interface LineClaims {
  dealBroken(a: number, b: number): boolean;
  lottery: Lottery;
  tickets: ArrayLike<number>;
  labels: Labels;
}

/** Of those who are a party by themselves, checks that nobody without a bed could have that of someone later in line. */
export function checkLine(
  round: FrozenRound,
  unitOf: Int32Array,
  { dealBroken, lottery, tickets, labels }: LineClaims,
): string[] {
  if (!unitOf.includes(NOWHERE)) return [];
  const { units, pools, needs, priorities, pins, groups } = round.housing;
  const bonds = new Bonds(round);
  const grouped = new Set(groups.flat());
  const priority = (person: number): number =>
    priorities[person] === NO_PRIORITY ? 2 ** 31 : priorities[person]!;
  const line = (nestTurns(lottery.turns, pools.length) ?? [])
    .flatMap(({ turn }) => (turn.members.length === 1 ? turn.members : []))
    .filter((person) => pins[person] === NOWHERE && !grouped.has(person))
    .sort(
      (a, b) =>
        Math.sign(needs[b]!) - Math.sign(needs[a]!) || priority(a) - priority(b) || tickets[a]! - tickets[b]!,
    );
  const rooms = units.map((): number[] => []);
  for (const [person, unit] of unitOf.entries()) rooms[unit]?.push(person);
  const couldReplace = (person: number, other: number): boolean => {
    const { pool, tags } = units[unitOf[other]!]!;
    return (
      (pool === ANY_POOL || pool === pools[person]) &&
      (needs[person]! | tags) === tags &&
      rooms[unitOf[other]!]!.every(
        (one) =>
          one === other ||
          (pools[one] === pools[person] && !bonds.areApart(person, one) && !dealBroken(person, one)),
      )
    );
  };
  const problems: string[] = [];
  const later: number[] = [];
  for (const person of line.reverse()) {
    if (unitOf[person] !== NOWHERE) later.push(person);
    const other = unitOf[person] === NOWHERE ? later.find((one) => couldReplace(person, one)) : undefined;
    if (other === undefined) continue;
    const problem = `${labels.person(person)} has no bed, but could have that of ${labels.person(other)}, who is later in line.`;
    if (problems.push(problem) === MOST_PROBLEMS) break;
  }
  return problems;
}
