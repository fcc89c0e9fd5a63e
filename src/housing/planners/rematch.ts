import { NOWHERE } from "../../allocator/types.js";
import { subPool } from "../../preferences/sub-pool.js";
import { checkFullness, checkRound, requireNoProblems } from "../check-round.js";
import { houseRound } from "../house-round.js";
import { pairPools } from "../pair-round.js";
import { numberBeds, partnersIn } from "../parts.js";
import { breaksRule, findConflicts, frozenRules } from "../rules.js";
import { solveAndCheck } from "../solve-pool.js";
import type { Beds, Move, Work } from "../types.js";
import { findMerges } from "./merges.js";
import { withStayersPinned } from "./staying.js";

/**
 * Houses those who have no place, and moves nobody else but for `merges`. `before` is where the earlier run had
 * everyone, and `roomsUsed` its highest room number.
 */
export async function planRematch(
  work: Work,
  before: Beds,
  { merges, roomsUsed }: { merges: boolean; roomsUsed: number },
): Promise<Move[]> {
  const merged = new Set<number>();
  const after = work.round.housing.endless
    ? await pairTheRest(work, before, roomsUsed)
    : await refillRound(work, before, merges, merged);
  requireNoProblems(checkRound(work.round, after, null).problems);
  return [...after.unitOf.entries()].flatMap(([person, unit]): Move | [] => {
    const [kind, bed] = [after.kindOf[person]!, after.bedOf[person]!];
    const stays =
      unit === before.unitOf[person] && kind === before.kindOf[person] && bed === before.bedOf[person];
    return stays ? [] : { person, kind, unit, bed, cause: merged.has(person) ? "MERGE" : "REMATCH" };
  });
}

/** Pairs stay while both are here and no rule has come between them. Irving's algorithm pairs the others. */
function pairTheRest(work: Work, before: Beds, roomsUsed: number): Promise<Beds> {
  const rules = frozenRules(work.round);
  const mayStay = (person: number, mate: number): boolean => {
    const stay = { person, unit: before.unitOf[person]!, bed: 0, roommates: [mate], leaves: [] };
    return ![...findConflicts(rules, stay)].some(({ kind }) => breaksRule(kind));
  };
  return pairPools(work, { unitOf: before.unitOf, roomsUsed }, async (pool, people, report) => {
    const partner = partnersIn(before.unitOf, people).map((other, at) =>
      other >= 0 && mayStay(people[at]!, people[other]!) && mayStay(people[other]!, people[at]!) ? other : -1,
    );
    const free = [...partner.keys()].filter((at) => partner[at]! < 0);
    if (free.length < 2) return partner;
    const answer = await solveAndCheck(subPool(pool, free), work.settings, report);
    for (const [at, other] of answer.partner.entries()) if (other >= 0) partner[free[at]!] = free[other]!;
    return partner;
  });
}

/** Adds to `merged` those whom a merge moves. */
export async function refillRound(
  work: Work,
  before: Beds,
  merges: boolean,
  merged = new Set<number>(),
): Promise<Beds> {
  const { round } = work;
  async function refill(from: Beds): Promise<Beds> {
    const { kindOf, unitOf } = await houseRound({
      ...work,
      round: withStayersPinned(round, from),
      method: "SCORE",
    });
    return { kindOf, unitOf, bedOf: numberBeds(round.housing, unitOf, before) };
  }
  let beds = await refill(before);
  for (const { members, to } of merges ? findMerges(round, beds.unitOf) : []) {
    for (const member of members) {
      beds.unitOf[member] = to;
      merged.add(member);
    }
  }
  beds.bedOf = numberBeds(round.housing, beds.unitOf, before);
  // A unit that a merge has emptied can take someone whom its pool or its occupants kept out.
  if (merged.size > 0 && beds.unitOf.includes(NOWHERE)) beds = await refill(beds);
  requireNoProblems(checkFullness(round, beds.unitOf));
  return beds;
}
