import { forEachNamed, namedRank } from "./rankings.js";
import { type Partners, Standings } from "./standings.js";
import type { FrozenPool, RunSettings } from "./types.js";

/** Why someone has no roommate, or no bed, in words for staff. */
export const LEFT_OVER_REASONS = {
  ALONE_IN_POOL: "Nobody else is in their pool.",
  ODD_HEADCOUNT: "Their pool has an odd number of people, and everyone else has a roommate.",
  NOBODY_MUTUAL: "This round pairs only people who named each other, and they have no such pair.",
  CHOICES_TAKEN: "Everyone they named who also named them has another roommate.",
  RULES: "Nobody they could room with is free, and pair rules or deal-breakers keep them from others.",
  LEFT_APART: "They could room with someone else who is left over, but these rooms do not pair them.",
  NO_BED: "Every bed that their pool can have is taken.",
  NEEDS_UNMET: "No free bed meets their needs.",
  KEPT_FROM_BEDS:
    "Pair rules, deal-breakers or their group keep them from every free bed that would suit them.",
  BED_FREE: "A free bed would suit them, but these rooms do not give it to them. Move them, or rematch.",
  DISPLACED:
    "They had a bed and cannot keep it, and no way was found to give them another. They come before everyone who waits.",
  BED_HELD: "The only free beds that would suit them are kept for residents who had to leave them.",
} as const;

export type LeftOverReason = keyof typeof LEFT_OVER_REASONS;

/** Everyone without a roommate, and why. */
export function explainLeftOver(
  pool: FrozenPool,
  settings: Pick<RunSettings, "unlisted">,
  partner: Partners,
): { person: number; reason: LeftOverReason }[] {
  const standings = new Standings(pool, settings);
  const everyone = Array.from(partner, (_, person) => person);
  const leftOver = everyone.filter((person) => partner[person]! < 0);

  function reasonFor(person: number): LeftOverReason {
    if (everyone.length === 1) return "ALONE_IN_POOL";
    const isOpen = (other: number): boolean => other !== person && standings.obstacle(person, other) === null;
    if (settings.unlisted === "last") {
      if (leftOver.some(isOpen)) return "LEFT_APART";
      return leftOver.length === 1 && everyone.some(isOpen) ? "ODD_HEADCOUNT" : "RULES";
    }
    const mutual: number[] = [];
    forEachNamed(pool.rankings, person, (other) => {
      if (namedRank(pool.rankings, other, person) !== null) mutual.push(other);
    });
    if (mutual.length === 0) return "NOBODY_MUTUAL";
    const open = mutual.filter(isOpen);
    if (open.length === 0) return "RULES";
    if (open.some((other) => partner[other]! < 0)) return "LEFT_APART";
    return leftOver.length === 1 ? "ODD_HEADCOUNT" : "CHOICES_TAKEN";
  }

  return leftOver.map((person) => ({ person, reason: reasonFor(person) }));
}
