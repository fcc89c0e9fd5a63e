import type { Core, Objective, Outcome, Progress, Proof, Rules } from "../solver/types.js";

export type Pair = [string, string];

export interface SolveOptions extends Rules {
  /** Record the run of Irving's algorithm that leads to the answer. */
  trace?: boolean;
  /** List the stable matchings, up to `limit` (1,000). */
  all?: boolean;
  limit?: number;
  /** Count the stable matchings. */
  count?: boolean;
  /** Find which pairs occur in any stable matching. */
  pairs?: boolean;
  onProgress?: (progress: Progress) => void;
}

export interface Matching {
  pairs: Pair[];
  unmatched: string[];
  /** The sum of the matched people's ranks of their partners, and the largest of those ranks. */
  cost: number;
  regret: number;
  /** Whether no stable matching houses more people, or as many and is better by the objective. */
  provenOptimal: boolean;
}

export interface Fallback {
  pairs: Pair[];
  unmatched: string[];
  blockingPairs: Pair[];
  /** Whether no matching has fewer blocking pairs, or as few and more people housed. */
  provenOptimal: boolean;
  /** With odd rings: the matching that is stable once `removed`, one from each ring, are housed elsewhere. */
  largestStable: { pairs: Pair[]; unmatched: string[]; removed: string[] } | null;
}

export interface Trace {
  phase1: { type: "PROPOSE" | "REJECT"; from: string; to: string }[];
  /** The reduced lists after phase 1. */
  table: Record<string, string[]>;
  phase2: { rotation: Pair[] }[];
  /** Where Irving's algorithm stopped. */
  failure: { phase: 1 | 2; person: string } | null;
}

export interface Solution {
  outcome: Outcome;
  /** The outcome in plain words. */
  explanation: string;
  matching: Matching | null;
  /** In place of `matching`, when the outcome is not STABLE. */
  fallback: Fallback | null;
  proof: Proof | null;
  partition: string[][] | null;
  /** Each member prefers the next to the one before. */
  oddRings: string[][];
  /** With a SEARCH proof, where one is found: people of whom two block, however they are housed. */
  core: string[] | null;
  /** Every core that was found, starting with that one. Nobody is in two. */
  cores: Core<string>[];
  /** A count or list was cut short. */
  truncated: boolean;
  warnings: string[];
  /** With an objective other than `any`: what `matching.provenOptimal` speaks of. */
  objective?: Objective;
  /** With `count`: a decimal string, since it can pass 2^53. A lower bound if the count was cut short. */
  count?: string;
  /** With `all`. */
  matchings?: Pair[][];
  /** With `pairs`: every pair that occurs in some stable matching. */
  stablePairs?: Pair[];
  /** With `trace`. */
  trace?: Trace;
}

export interface Verification {
  valid: boolean;
  problems: string[];
  blockingPairs: Pair[];
  /** Claims that only a new search could check. */
  unchecked: string[];
}
