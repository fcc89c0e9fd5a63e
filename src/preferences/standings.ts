import { DEAL_BROKEN, MAX_FIT, pairFit, SCORE_BITS } from "./fit.js";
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
    const { rankings, questionnaire } = this.pool;
    if (this.isLocked(a) || this.isLocked(b)) return this.locked.get(a)?.has(b) ? null : "LOCKED";
    if (this.excluded.get(a)?.has(b)) return "EXCLUDED";
    if (this.needsMutual) return namedEachOther(rankings, a, b) ? null : "NOT_MUTUAL";
    const broken = questionnaire && pairFit(questionnaire, a, b) & DEAL_BROKEN;
    return broken && !namedEachOther(rankings, a, b) ? "DEAL_BREAKER" : null;
  }

  /** Where `other` stands with `person`: lower is better, and equal is a tie. Infinite for nobody. */
  of(person: number, other: number): number {
    if (other < 0) return Number.POSITIVE_INFINITY;
    const { rankings, questionnaire } = this.pool;
    const rank = namedRank(this.order.rankings, person, other);
    const fit = questionnaire && !this.needsMutual ? pairFit(questionnaire, person, other) : 0;
    const dropped = fit & DEAL_BROKEN && !namedEachOther(rankings, person, other);
    if (dropped || (rank === null && this.needsMutual)) return Number.POSITIVE_INFINITY;
    const score = this.order.aside.has(person) && this.order.aside.has(other) ? MAX_FIT : fit & SCORE_BITS;
    return rank ?? poolSize(this.pool) + MAX_FIT - score;
  }

  /** Everyone who would rather be with `person` than with their roommate, and with whom `person` would too. */
  blockersOf(person: number, partner: Partners): number[] {
    if (this.isLocked(person)) return [];
    const present = this.of(person, partner[person]!);
    const blockers: number[] = [];
    for (let other = 0; other < partner.length; other++) {
      if (other === person || this.of(person, other) >= present) continue;
      if (this.of(other, person) < this.of(other, partner[other]!) && this.obstacle(person, other) === null) {
        blockers.push(other);
      }
    }
    return blockers;
  }
}
