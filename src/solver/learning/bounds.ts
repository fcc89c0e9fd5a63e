import { Budget } from "../budget.js";
import { ALONE } from "./tied-lists.js";

/**
 * Claims that cannot all hold, as slot, value, slot, value and so on, with no slot twice. A claim
 * says that what its slot measures is at most its value.
 */
export type Nogood = number[];

/** The slot for the rank of someone's roommate: a claim on it says that they do at least that well. */
export const atLeast = (person: number): number => 2 * person;
/** The slot for minus that rank. `~rank` on it says that they do worse than `rank`, which is the opposite claim. */
export const worseThan = (person: number): number => 2 * person + 1;

/** Bounds the memory for them. A search that long needs too many people for a core. */
const MOST_SOURCES = 500_000;

export interface Step {
  slot: number;
  value: number;
  /** How many guesses it rests on. */
  depth: number;
  /** The nogood that forced it. A guess has none. */
  reason: Nogood | undefined;
  /** The step that tightened the same slot before, or -1. */
  earlier: number;
}

/**
 * How well each person must and can do, under a stack of guesses. From each dead end it learns a
 * nogood, as a SAT solver does (Marques-Silva and Sakallah 1999), so that none is entered twice.
 */
export class Bounds {
  readonly steps: Step[] = [];
  readonly values: Int32Array;
  budget = new Budget(Infinity);
  private readonly latest: Int32Array;
  private readonly guesses: number[] = [];
  /** A nogood is watched on its first two claims, which stay unmet for as long as any others are. */
  private readonly watchers = new Map<number, Nogood[]>();
  /** What each learnt nogood follows from. */
  private readonly sources = new Map<Nogood, Nogood[]>();
  private sourceCount = 0;

  constructor(size: number) {
    this.values = Int32Array.from({ length: 2 * size }, (_, slot) => loosest(slot));
    this.latest = new Int32Array(2 * size).fill(-1);
  }

  get depth(): number {
    return this.guesses.length;
  }

  holds(slot: number, value: number): boolean {
    return this.values[slot]! <= value;
  }

  guess(slot: number, value: number): void {
    this.guesses.push(this.steps.length);
    this.tighten(slot, value, undefined);
  }

  /** Given that its other claims hold, denies the first. False if that holds too. */
  deny(nogood: Nogood): boolean {
    const [slot, value] = [nogood[0]!, nogood[1]!];
    if (this.holds(slot, value)) return false;
    if (!this.holds(slot ^ 1, ~value)) this.tighten(slot ^ 1, ~value, nogood);
    return true;
  }

  /** Applies the learnt nogoods to a slot that has tightened, and returns one that is broken, if any. */
  recall(slot: number): Nogood | undefined {
    const watching = this.watchers.get(slot) ?? [];
    this.budget.spend(4 + watching.length);
    for (let at = watching.length - 1; at >= 0; at--) {
      const nogood = watching[at]!;
      if (nogood[0] === slot) swapClaims(nogood, 0, 2);
      if (!this.holds(slot, nogood[3]!) || this.holds(nogood[0]! ^ 1, ~nogood[1]!)) continue;
      let unmet = 4;
      while (unmet < nogood.length && this.holds(nogood[unmet]!, nogood[unmet + 1]!)) unmet += 2;
      this.budget.spend(unmet >> 1);
      if (unmet < nogood.length) {
        swapClaims(nogood, 2, unmet);
        this.watch(nogood[2]!, nogood);
        watching[at] = watching.at(-1)!;
        watching.pop();
      } else if (!this.deny(nogood)) {
        return nogood;
      }
    }
    return undefined;
  }

  /**
   * Traces a broken nogood back until one claim alone rests on its last guess, takes back the guesses
   * that played no part, and denies that claim. Returns how many steps stand, or -1 if no guess is to blame.
   */
  learn(broken: Nogood): number {
    const { steps } = this;
    const needed = new Map<number, number>();
    const sources: Nogood[] = [];
    const need = (nogood: Nogood, but: number): void => {
      sources.push(nogood);
      this.budget.spend(4 * nogood.length);
      for (let at = 0; at < nogood.length; at += 2) {
        const value = nogood[at + 1]!;
        const step = nogood[at] === but ? -1 : this.stepThatMet(nogood[at]!, value);
        if (step < 0 || steps[step]!.depth === 0) continue;
        if (!needed.has(step) && step >= lastGuess) open++;
        needed.set(step, Math.min(value, needed.get(step) ?? value));
      }
    };
    let last = -1;
    for (let at = 0; at < broken.length; at += 2)
      last = Math.max(last, this.stepThatMet(broken[at]!, broken[at + 1]!));
    if (last < 0 || steps[last]!.depth === 0) return -1;
    const lastGuess = this.guesses[steps[last]!.depth - 1]!;
    let open = 0;
    need(broken, -1);
    for (; open > 1 || !needed.has(last); last--) {
      if (!needed.delete(last)) continue;
      open--;
      need(steps[last]!.reason!, steps[last]!.slot ^ 1);
    }

    // The latest claim on a slot is the tightest, and stands for the others.
    const slots = new Set<number>();
    const kept = [...needed.keys()]
      .sort((a, b) => b - a)
      .filter((step) => !slots.has(steps[step]!.slot) && slots.add(steps[step]!.slot));
    const learnt: Nogood = [];
    for (const step of kept) learnt.push(steps[step]!.slot, needed.get(step)!);
    this.sourceCount += sources.length;
    if (this.sourceCount <= MOST_SOURCES) this.sources.set(learnt, sources);
    this.backTo(kept.length > 1 ? steps[kept[1]!]!.depth : 0);
    if (kept.length > 1) for (const at of [0, 2]) this.watch(learnt[at]!, learnt);
    const standing = steps.length;
    this.deny(learnt);
    return standing;
  }

  /** The people behind a nogood that is broken with no guess to blame, or nobody if the way to it was too long to keep. */
  blamedFor(broken: Nogood): number[] {
    const people = new Set<number>();
    const nogoods = new Set(this.sourceCount <= MOST_SOURCES ? [broken] : []);
    for (const nogood of nogoods) {
      for (const source of this.sources.get(nogood) ?? []) nogoods.add(source);
      for (let at = 0; at < nogood.length; at += 2) {
        const [slot, value] = [nogood[at]!, nogood[at + 1]!];
        people.add(slot >> 1);
        const step = this.holds(slot, value) ? this.steps[this.stepThatMet(slot, value)] : undefined;
        if (step?.depth === 0) nogoods.add(step.reason!);
      }
    }
    return [...people];
  }

  backTo(depth: number): void {
    const { steps, guesses } = this;
    if (depth >= guesses.length) return;
    for (const length = guesses.splice(depth)[0]!; steps.length > length; ) {
      const { slot, earlier } = steps.pop()!;
      this.latest[slot] = earlier;
      this.values[slot] = earlier < 0 ? loosest(slot) : steps[earlier]!.value;
    }
  }

  private tighten(slot: number, value: number, reason: Nogood | undefined): void {
    this.budget.spend(20);
    this.latest[slot] =
      this.steps.push({ slot, value, depth: this.depth, reason, earlier: this.latest[slot]! }) - 1;
    this.values[slot] = value;
  }

  /** The first step after which a claim held. */
  private stepThatMet(slot: number, value: number): number {
    const { steps } = this;
    let step = this.latest[slot]!;
    while (step >= 0 && steps[step]!.earlier >= 0 && steps[steps[step]!.earlier]!.value <= value)
      step = steps[step]!.earlier;
    return step;
  }

  private watch(slot: number, nogood: Nogood): void {
    if (!this.watchers.get(slot)?.push(nogood)) this.watchers.set(slot, [nogood]);
  }
}

function loosest(slot: number): number {
  return slot % 2 === 0 ? ALONE : 0;
}

function swapClaims(nogood: Nogood, a: number, b: number): void {
  const [slot, value] = [nogood[a]!, nogood[a + 1]!];
  nogood[a] = nogood[b]!;
  nogood[a + 1] = nogood[b + 1]!;
  nogood[b] = slot;
  nogood[b + 1] = value;
}
