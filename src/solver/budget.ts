import type { Progress, Rules } from "./types.js";

/** The rules of one solve with their defaults filled in, and who hears of its progress. */
export interface Settings extends Required<Rules> {
  onProgress?: ((progress: Progress) => void) | undefined;
  /** Hears whom a search needed to prove that some pair must block. */
  onRefuted?: (people: number[]) => void;
}

const STEPS_BETWEEN_REPORTS = 2_000_000;

/** Bounds a search by counted steps, each about one look at a list entry, so that results repeat. */
export class Budget {
  private used = 0;
  private nextReport = STEPS_BETWEEN_REPORTS;

  constructor(
    private readonly total: number,
    private readonly stage = "",
    private readonly settings?: Pick<Settings, "onProgress">,
    private readonly whole?: Budget,
  ) {}

  get isSpent(): boolean {
    return this.used >= this.total || this.whole?.isSpent === true;
  }

  spend(steps: number): void {
    this.used += steps;
    this.whole?.spend(steps);
    if (this.used < this.nextReport || !Number.isFinite(this.total)) return;
    this.nextReport = this.used + Math.max(STEPS_BETWEEN_REPORTS, this.total / 100);
    this.settings?.onProgress?.({
      stage: this.stage,
      done: Math.min(this.used, this.total),
      total: this.total,
    });
  }

  /** At most `steps` of what is left. */
  part(steps: number): Budget {
    return new Budget(steps, this.stage, undefined, this);
  }
}
