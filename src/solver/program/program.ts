import type { IndexPair } from "../types.js";

/** A sum of `weights` times the chosen columns, or of the columns alone, must lie between the bounds. */
export interface Row {
  columns: number[];
  weights?: number[];
  least?: number;
  most?: number;
}

/** An integer program: choose the cheapest set of columns that meets every row. `start` marks one such set with ones. */
export interface Program {
  costs: number[];
  start: number[];
  rows: Row[];
  /** The two people in each of the first columns. No row lets anyone be in two. */
  pairs: IndexPair[];
}

export interface Result {
  chosen: number[];
  isProven: boolean;
}

export function priceOf({ costs }: Program, chosen: number[]): number {
  return costs.reduce((sum, cost, at) => sum + cost * chosen[at]!, 0);
}
