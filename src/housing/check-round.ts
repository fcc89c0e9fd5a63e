import { type Labels, NOWHERE } from "../allocator/types.js";
import { dealBroken } from "../preferences/affinity.js";
import { buildProblem } from "../preferences/build-problem.js";
import type { FrozenPool, RunSettings } from "../preferences/types.js";
import type { IndexPair } from "../solver/types.js";
import { findBlockingPairs } from "../verifier/blocking-pairs.js";
import { checkAllocation } from "../verifier/check-allocation.js";
import { checkFreeBeds } from "../verifier/check-free-beds.js";
import { checkLine } from "../verifier/check-line.js";
import { checkLottery } from "../verifier/check-lottery.js";
import { drawTickets } from "./order.js";
import {
  allocationOf,
  isDoubles,
  type Part,
  partnersIn,
  placesIn,
  poolOfPart,
  poolsOfUnits,
  type Ties,
  tiesIn,
  unitsOfPart,
} from "./parts.js";
import {
  type Beds,
  type FrozenRound,
  type Housing,
  type Lottery,
  NO_KIND,
  NO_PRIORITY,
  type Rooms,
} from "./types.js";

export type RoundLabels = Labels & { kind(kind: number): string };

const BY_INDEX: RoundLabels = {
  person: (person) => `person ${person + 1}`,
  unit: (unit) => `unit ${unit + 1}`,
  kind: (kind) => `kind ${kind + 1}`,
  tag: (bit) => `need ${bit + 1}`,
};

/** Fails the run, so that an answer that the verifier finds fault with is never stored. */
export function requireNoProblems(problems: readonly string[]): void {
  if (problems.length === 0) return;
  throw Object.assign(new Error(`The verifier refused the answer: ${problems[0]}`), {
    name: "RefusedAnswer",
  });
}

/** Whether nobody has anything to choose, and nothing but the draw sets anyone ahead. */
function isPlainDraw({ kindCount, unnamedKind, priorities }: Housing): boolean {
  return kindCount === 1 && unnamedKind === 0 && priorities.every((priority) => priority === NO_PRIORITY);
}

/** Under the rules of version 0.2.0, the score and not a plain draw decided who went without a bed. */
export function leavesBedsToScore(housing: Housing): boolean {
  return !housing.keys && isPlainDraw(housing);
}

/** A plain draw decides nothing unless it leaves someone without a bed. */
export function hasTurnsToShow(housing: Housing, lottery: Lottery | null): boolean {
  if (!lottery || leavesBedsToScore(housing)) return false;
  return (
    !isPlainDraw(housing) ||
    lottery.late.length > 0 ||
    lottery.turns.some(({ result }) => result === "NO_BED")
  );
}

/** Has the verifier check that no free bed could go to someone who has none. */
export function checkFullness(round: FrozenRound, unitOf: Int32Array): string[] {
  return checkFreeBeds(round, unitOf, {
    dealBroken: (a, b) => dealBroken(round.people, a, b),
    labels: BY_INDEX,
  });
}

export interface Drawn {
  lottery: Lottery;
  seed: number;
  /** The round has answers that are not at hand, so a deal-breaker may part any two. */
  lacksAnswers?: boolean;
}

/** Has the verifier check every rule of the round as a whole, and the lottery if one made these beds. */
export function checkRound(
  round: FrozenRound,
  beds: Beds,
  drawn: Drawn | null,
  labels = BY_INDEX,
): { problems: string[]; unchecked: string[] } {
  const { people, housing } = round;
  const { units, pools, pins } = housing;
  const { kindOf, unitOf, bedOf } = beds;
  const tickets = drawTickets(housing, drawn?.seed ?? 0);
  const findings = drawn
    ? checkLottery(round, tickets, drawn.lottery, labels)
    : { problems: [], unchecked: [] };
  const { problems } = findings;
  if (drawn) {
    const { lottery, lacksAnswers = false } = drawn;
    const parted = (a: number, b: number): boolean => lacksAnswers || dealBroken(people, a, b);
    problems.push(
      ...checkFreeBeds(round, unitOf, { dealBroken: parted, drawn: { lottery, tickets }, labels }),
    );
    if (housing.keys)
      problems.push(...checkLine(round, unitOf, { dealBroken: parted, lottery, tickets, labels }));
    if (lacksAnswers && unitOf.includes(NOWHERE))
      findings.unchecked.push(
        "That deal-breakers keep those who have no bed from the free beds beside others.",
      );
  }
  const late = new Map(drawn?.lottery.late.map(({ person, kind }) => [person, kind]));
  const groups = new Set(housing.groups.map((group) => group.join()));
  const together: (readonly number[])[] = [...people.locked];
  const pinned = new Int32Array(pools.length).fill(NOWHERE);
  for (const { members, result, kind, unit } of drawn?.lottery.turns ?? []) {
    if (result === "SPLIT") continue;
    if (groups.has(members.join()) && !members.some((member) => late.has(member))) together.push(members);
    for (const member of members) {
      if (result === "PINNED" && pins[member] === unit) pinned[member] = unit;
      const competed = kind === NO_KIND && !late.has(member) && leavesBedsToScore(housing);
      if (competed || kindOf[member] === (late.get(member) ?? kind)) continue;
      problems.push(`The lottery gave ${labels.person(member)} another kind than the rooms do.`);
    }
  }
  const taken = new Set<number>();
  for (const [person, unit] of unitOf.entries()) {
    if (unit === NOWHERE || housing.endless) continue;
    const bed = bedOf[person]!;
    if (units[unit]!.kind !== kindOf[person])
      problems.push(`${labels.person(person)} is in a unit of another kind than theirs.`);
    if (bed < 1 || bed > units[unit]!.beds || taken.has(unit * 64 + bed))
      problems.push(`${labels.person(person)} has no bed of their own.`);
    taken.add(unit * 64 + bed);
  }
  const rules = {
    ...people.rankings,
    beds: Uint8Array.from(units, (unit) => unit.beds),
    tags: Uint32Array.from(units, (unit) => unit.tags),
    unitPools: Int32Array.from(units, (unit) => unit.pool),
    needs: Uint32Array.from(housing.needs),
    pools: Int32Array.from(pools),
    excluded: people.excluded,
    groups: together,
    pinned,
  };
  return {
    ...findings,
    problems: problems.concat(checkAllocation(rules, unitOf, { swaps: false, labels }).problems),
  };
}

/** A part as the beds have it. `poolOf` is each unit's pool. */
export interface FilledPart {
  part: Part;
  pool: FrozenPool;
  ties: Ties;
  unitOf: Int32Array;
  poolOf: Int32Array;
}

/** Gives any part as these rooms have it. */
export function partFiller({ round, beds }: Rooms): (part: Part, pool?: FrozenPool) => FilledPart {
  const { unitOf } = beds;
  const [ties, poolOf] = [tiesIn(round, beds), poolsOfUnits(round.housing, unitOf)];
  return (part, pool = poolOfPart(round, part, ties)) => ({ part, pool, ties, unitOf, poolOf });
}

/** What is wrong with the claim that a part's rooms are swap-stable. */
export function checkSwaps(
  housing: Housing,
  { part, pool, ties, unitOf, poolOf }: FilledPart,
  labels = BY_INDEX,
): string[] {
  const { people } = part;
  const units = unitsOfPart(housing, part, poolOf);
  if (units.length === 0) return [];
  return checkAllocation(
    allocationOf(housing, { people, pool, units, ties }),
    placesIn(unitOf, people, units),
    {
      labels: {
        ...labels,
        person: (at) => labels.person(people[at]!),
        unit: (at) => labels.unit(units[at]!),
      },
    },
  ).problems;
}

/** In an inventory, only those with a bed in doubles count. */
export function blockingPairsIn(
  housing: Housing,
  { part, pool, unitOf }: FilledPart,
  settings: RunSettings,
): IndexPair[] {
  if (!isDoubles(housing, part)) return [];
  const { problem, rules } = buildProblem(pool, settings);
  return findBlockingPairs(problem, partnersIn(unitOf, part.people), rules).filter(
    (pair) => housing.endless || pair.every((at) => unitOf[part.people[at]!] !== NOWHERE),
  );
}
