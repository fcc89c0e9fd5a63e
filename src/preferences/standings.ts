import { dealBroken } from "./affinity.js";
import { MAX_FIT, pairFit, SCORE_BITS } from "./fit.js";
import { namedEachOther, namedRank, pairsByPerson, poolSize } from "./rankings.js";
import { type SilentPreferences, silentPreferences } from "./silent.js";
import type { FrozenPool, RunSettings } from "./types.js";

/** What keeps two people from sharing a room, whatever the others want. */
export type Obstacle = "LOCKED" | "EXCLUDED" | "NOT_MUTUAL" | "DEAL_BREAKER";

/** Each person's roommate, or -1. */
export type Partners = ArrayLike<number>;

/** The preferences that `buildProblem` writes out in full, worked out for one pair at a time. */
export class Standings {
  private readonly pool: FrozenPool;
  private readonly needsMutual: boolean;
  private readonly excluded: Map<number, Set<number>>;
  private readonly locked: Map<number, Set<number>>;
  private readonly order: SilentPreferences;

  constructor(pool: FrozenPool, { unlisted }: Pick<RunSettings, "unlisted">) {
    this.pool = pool;
    this.needsMutual = unlisted === "unacceptable";
    this.excluded = pairsByPerson(pool.excluded);
    this.locked = pairsByPerson(pool.locked);
    const { rankings, questionnaire } = pool;
    this.order =
      questionnaire && !this.needsMutual
        ? silentPreferences(rankings, questionnaire)
        : { rankings, aside: new Set() };
  }

  isLocked(person: number): boolean {
    return this.locked.has(person);
  }

  /** Differs when someone's standings do for a cause that is not their own input: a lock, or being set aside. */
  treatmentOf(person: number): number {
    return Number(this.isLocked(person)) + 2 * Number(this.order.aside.has(person));
  }

  obstacle(a: number, b: number): Obstacle | null {
    if (this.isLocked(a) || this.isLocked(b)) return this.locked.get(a)?.has(b) ? null : "LOCKED";
    if (this.excluded.get(a)?.has(b)) return "EXCLUDED";
    if (this.needsMutual) return namedEachOther(this.pool.rankings, a, b) ? null : "NOT_MUTUAL";
    return dealBroken(this.pool, a, b) ? "DEAL_BREAKER" : null;
  }

  /** Where `other` stands with `person`: lower is better, and equal is a tie. Infinite for nobody. */
  of(person: number, other: number): number {
    if (other < 0) return Number.POSITIVE_INFINITY;
    const { questionnaire } = this.pool;
    const rank = namedRank(this.order.rankings, person, other);
    if (this.needsMutual) return rank ?? Number.POSITIVE_INFINITY;
    if (dealBroken(this.pool, person, other)) return Number.POSITIVE_INFINITY;
    if (rank !== null) return rank;
    const fit = questionnaire ? pairFit(questionnaire, person, other) : 0;
    const score = this.order.aside.has(person) && this.order.aside.has(other) ? MAX_FIT : fit & SCORE_BITS;
    return poolSize(this.pool) + MAX_FIT - score;
  }

  /** For any person, everyone with whom they would leave these roommates, and who would too. */
  blockersIn(partner: Partners): (person: number) => number[] {
    const known = new Float64Array(partner.length).fill(-1);
    const present = (person: number): number => {
      if (known[person] === -1) known[person] = this.of(person, partner[person]!);
      return known[person]!;
    };
    // Someone who named their roommate leaves only for another whom they named, which takes no fit to see.
    const mayLeave = (person: number, other: number): boolean =>
      namedRank(this.order.rankings, person, partner[person]!) === null ||
      namedRank(this.order.rankings, person, other) !== null ||
      present(person) === Number.POSITIVE_INFINITY;
    return (person) => {
      const blockers: number[] = [];
      for (let other = 0; other < partner.length && !this.isLocked(person); other++) {
        if (other === person || !mayLeave(person, other) || !mayLeave(other, person)) continue;
        if (this.of(person, other) >= present(person) || this.of(other, person) >= present(other)) continue;
        if (this.obstacle(person, other) === null) blockers.push(other);
      }
      return blockers;
    };
  }
}
