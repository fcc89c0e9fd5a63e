import { subPool } from "../../preferences/sub-pool.js";
import { checkRound, requireNoProblems } from "../check-round.js";
import { pairPools } from "../pair-round.js";
import { partnersIn } from "../parts.js";
import { breaksRule, findConflicts, frozenRules } from "../rules.js";
import { solveAndCheck } from "../solve-pool.js";
import type { Beds, Move, Work } from "../types.js";
import { applyMoves } from "./by-hand.js";
import type { Former } from "./leaving.js";
import { planRefill, type RefillOptions } from "./refill.js";

/** Takes in what has changed since the earlier run, whose highest room number is `roomsUsed`. */
export async function planRematch(
  work: Work,
  before: Former,
  { roomsUsed = 0, ...options }: RefillOptions & { roomsUsed?: number } = {},
): Promise<Move[]> {
  const moves = work.round.housing.endless
    ? [...(await pairTheRest(work, before, roomsUsed)).unitOf.entries()].flatMap(
        ([person, unit]): Move | [] =>
          unit === before.unitOf[person] ? [] : { person, kind: 0, unit, bed: 0, cause: "REMATCH" },
      )
    : planRefill(work, before, options);
  requireNoProblems(checkRound(work.round, applyMoves(before, moves), null).problems);
  return moves;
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
