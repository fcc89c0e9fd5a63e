import { Budget, type Settings } from "../budget.js";
import { searchAround } from "../fallback/local-search.js";
import { hasLongLists, lockFirstChoices } from "../fallback/repair.js";
import { irving } from "../irving.js";
import { scan } from "../prefixes.js";
import type { Core, Problem } from "../types.js";
import { type Surroundings, surroundingsIn } from "./surroundings.js";
import { Trial } from "./trial.js";

const STEPS = 50_000_000;
const STEPS_TO_PROVE = 5_000_000;
/** Enough to make a core of some twenty people minimal. A larger one is a proof all the same. */
const STEPS_TO_SHRINK = 100_000;
const MANY_SUSPECTS = 16;
const MOST_SUSPECTS = 400;
/** In a pool this small, everyone is a suspect if nothing else gave a core. */
const FEW_PEOPLE = 64;

/**
 * Cores that share nobody, the smallest first. Each starts as the people whom one of the solve's refutations
 * needed. `partner` is the fallback.
 */
export function findCores(
  problem: Problem,
  refutations: readonly number[][],
  partner: Int32Array,
  settings: Settings,
): Core[] {
  const finder = new CoreFinder(problem, partner, settings);
  finder.examine(refutations);
  // An odd ring, a turn of ties or an integer program proves the outcome with no refutation to start from.
  if (finder.cores.length === 0 && !hasLongLists(problem)) finder.examine(finder.searchAgain());
  if (finder.cores.length === 0 && partner.length <= FEW_PEOPLE) finder.examine([finder.everyone()]);
  return finder.cores.sort((a, b) => a.members.length - b.members.length || a.members[0]! - b.members[0]!);
}

class CoreFinder {
  readonly cores: Core[] = [];
  private readonly inCore = new Set<number>();
  private readonly budget: Budget;
  /** Two people can always be housed so that they do not block, unless a rule parts them. */
  private readonly fewest: number;
  /** The problem as the searches had it, with mutual first choices locked. */
  private readonly settled: Problem;
  private readonly aroundSettled: (members: readonly number[]) => Surroundings;
  private readonly around: (members: readonly number[]) => Surroundings;

  constructor(
    problem: Problem,
    private readonly partner: Int32Array,
    private readonly settings: Settings,
  ) {
    this.budget = new Budget(STEPS, "Finding the cause", settings);
    this.fewest = problem.forbidden?.length ? 2 : 3;
    this.settled = lockFirstChoices(problem);
    this.aroundSettled = surroundingsIn(this.settled, settings);
    this.around = surroundingsIn(problem, settings);
  }

  examine(refutations: readonly number[][]): void {
    for (const people of refutations.toSorted((a, b) => a.length - b.length)) {
      const suspects = people.filter((person) => !this.inCore.has(person));
      if (suspects.length > MOST_SUSPECTS || this.budget.isSpent) continue;
      const core = this.coreAmong(suspects);
      if (!core || core.members.some((person) => this.inCore.has(person))) continue;
      for (const person of core.members) this.inCore.add(person);
      this.cores.push(core);
    }
  }

  searchAgain(): number[][] {
    const refutations: number[][] = [];
    const onRefuted = (people: number[]): number => refutations.push(people);
    searchAround(this.settled, this.partner, 1, { ...this.settings, onRefuted });
    return refutations;
  }

  everyone(): number[] {
    const locked = new Set(this.settled.locked!.flat());
    return [...this.partner.keys()].filter((person) => !locked.has(person));
  }

  private coreAmong(suspects: readonly number[]): Core | undefined {
    const { partner, settings, budget } = this;
    const inner = suspects.length <= this.fewest ? suspects : this.shrinkSettled(suspects);
    if (!inner) return undefined;
    // A core cannot take for granted that mutual first choices are out of reach. It shows that by holding both.
    for (let members = inner; members.length <= MOST_SUSPECTS; ) {
      const around = this.around(members);
      const trial = new Trial(around, partner, settings);
      const verdict = trial.house(members, budget.part(STEPS_TO_PROVE));
      if (verdict === "unfinished") break;
      if (verdict === "impossible") {
        const kept = members === inner ? inner : this.shrink(trial, inner);
        return { members: kept.toSorted((a, b) => a - b), ring: ringIn(around, kept) };
      }
      const taken = members.flatMap((person) => this.firstChoicePairOf(trial.roommateOf(person)));
      const grown = [...new Set([...members, ...taken])];
      if (grown.length === members.length) break;
      members = grown;
    }
    return undefined;
  }

  private shrinkSettled(suspects: readonly number[]): number[] | undefined {
    const around = this.aroundSettled(suspects);
    const trial = new Trial(around, this.partner, this.settings);
    const isCore = (people: readonly number[]): boolean =>
      trial.house(people, this.budget.part(STEPS_TO_PROVE)) === "impossible";
    // A refutation can drag in dozens where a ring of three would do, and leaving them out singly takes long.
    const ring = suspects.length > MANY_SUSPECTS ? ringIn(around, suspects) : [];
    return (ring.length > 0 && isCore(ring)) || isCore(suspects) ? this.shrink(trial, []) : undefined;
  }

  /** Leaves out one person after another, but for the `needed`, for as long as the rest are still a core. */
  private shrink(trial: Trial, needed: readonly number[]): number[] {
    const budget = this.budget.part(STEPS_TO_SHRINK);
    const tried = new Set(needed);
    let core = trial.blamed;
    while (core.length > this.fewest && !budget.isSpent) {
      const person = core.findLast((each) => !tried.has(each));
      if (person === undefined) break;
      tried.add(person);
      const rest = core.filter((each) => each !== person);
      if (trial.house(rest, budget) === "impossible") core = trial.blamed;
    }
    return core;
  }

  private firstChoicePairOf(person: number): readonly number[] {
    return this.settled.locked!.find(([a, b]) => a === person || b === person) ?? [];
  }
}

/** An odd ring of members at which Irving's algorithm stops, unless the order within a tie is what makes it. */
function ringIn({ problem, people }: Surroundings, members: readonly number[]): number[] {
  const { offsets, choices, ranks } = problem;
  const rankOf = (person: number, other: number): number =>
    ranks![scan(choices, offsets[person]!, offsets[person + 1]!, other)]!;
  const isTrue = (ring: number[]): boolean =>
    ring.every(
      (person, at) =>
        members.includes(people[person]!) &&
        rankOf(person, ring[(at + 1) % ring.length]!) < rankOf(person, ring.at(at - 1)!),
    );
  const ring = (irving(problem).oddRings.find(isTrue) ?? []).map((place) => people[place]!);
  const first = ring.indexOf(Math.min(...ring));
  return [...ring.slice(first), ...ring.slice(0, first)];
}
