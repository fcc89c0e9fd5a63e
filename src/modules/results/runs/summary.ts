import type { ChoiceCounts } from "../../../preferences/review-rooms.js";

/** Ranks from 1 to 10 are counted apart, and all later ones together. */
export const RANK_BINS = 11;

/** A pool's figures for the review. Every one adds up across pools. */
export type Summary = { [Count in keyof ChoiceCounts]: number } & {
  rooms: number;
  blockingPairs: number;
  overridden: number;
  ranks: number[];
  /** How many rooms have each fit from 0 to 100. Empty if none has one. */
  fits: number[];
  /** The same for rooms in which nobody named another. Version 0.1.0 did not count it. */
  strangerFits?: number[];
  /** With an inventory only. */
  beds?: { housed: number; wished: number; firstWish: number; anyWish: number; doubles: boolean };
};

/** How many have a roommate, or with an inventory a bed. */
export function housedIn({ beds, rooms }: Summary): number {
  return beds?.housed ?? 2 * rooms;
}
