import { breaksDeal, UNANSWERED } from "./fit.js";
import { namedRank } from "./rankings.js";
import { rankGiven, roomFit } from "./review-rooms.js";
import { type Partners, Standings } from "./standings.js";
import type { FrozenPool, RunSettings } from "./types.js";

/** How one of the two sees the other, beside the roommate they have. Ranks start at 1; null is not named. */
export interface Side {
  person: number;
  other: number;
  roommate: number | null;
  prefers: "ROOMMATE" | "OTHER" | "NEITHER";
  otherRank: number | null;
  roommateRank: number | null;
  otherFit: number | null;
  roommateFit: number | null;
  /** If `person` never answered the questionnaire, the rank that their roommate gave them. */
  wishedAs: number | null;
  /** Their roommate is a group mate who only counts as named. */
  byGroup?: boolean;
}

/** It reveals rankings and deal-breakers, so it is for staff only. */
export type WhyNot = { a: number; b: number } & (
  | { reason: "TOGETHER" | "EXCLUDED" }
  | { reason: "LOCKED"; person: number; roommate: number }
  | { reason: "NOT_MUTUAL"; notNamedBy: number[] }
  /** `dealBreakers` is empty where answers were erased. */
  | { reason: "DEAL_BREAKER"; dealBreakers: { person: number; question: number }[] }
  /** One prefers their roommate; or none does but one gains nothing; or both would rather be together. */
  | { reason: "PREFERS_ROOMMATE" | "TIED" | "BLOCKING"; sides: [Side, Side] }
);

function brokenDeals(
  pool: FrozenPool,
  person: number,
  other: number,
): { person: number; question: number }[] {
  const mine = pool.questionnaire?.profiles[person];
  const theirs = pool.questionnaire?.profiles[other];
  if (!Array.isArray(mine) || !Array.isArray(theirs)) return [];
  return mine.flatMap((answer, question) =>
    answer && breaksDeal(answer, theirs[question]?.choices ?? UNANSWERED) ? [{ person, question }] : [],
  );
}

/** Why two different people of one pool do not share a room. */
export function whyNot(
  pool: FrozenPool,
  settings: Pick<RunSettings, "unlisted">,
  partner: Partners,
  a: number,
  b: number,
): WhyNot {
  if (a === b) throw new RangeError("Two different people are needed.");
  if (partner[a] === b) return { a, b, reason: "TOGETHER" };
  const standings = new Standings(pool, settings);
  const reason = standings.isLocked(a) ? "LOCKED" : standings.obstacle(a, b);
  if (reason === "EXCLUDED") return { a, b, reason };
  if (reason === "LOCKED") {
    const person = standings.isLocked(a) ? a : b;
    return { a, b, reason, person, roommate: partner[person]! };
  }
  if (reason === "NOT_MUTUAL") {
    const notNamedBy = [a, b].filter((person) => namedRank(pool.rankings, person, a + b - person) === null);
    return { a, b, reason, notNamedBy };
  }
  if (reason === "DEAL_BREAKER") {
    return { a, b, reason, dealBreakers: [...brokenDeals(pool, a, b), ...brokenDeals(pool, b, a)] };
  }

  function side(person: number, other: number): Side {
    const roommate = partner[person]!;
    const gain = standings.of(person, roommate) - standings.of(person, other);
    return {
      person,
      other,
      roommate: roommate < 0 ? null : roommate,
      prefers: gain === 0 ? "NEITHER" : gain > 0 ? "OTHER" : "ROOMMATE",
      otherRank: rankGiven(pool, person, other),
      roommateRank: rankGiven(pool, person, roommate),
      otherFit: roomFit(pool, person, other),
      roommateFit: roomFit(pool, person, roommate),
      wishedAs:
        roommate >= 0 && pool.questionnaire?.profiles[person] === null
          ? rankGiven(pool, roommate, person)
          : null,
    };
  }
  const sides: [Side, Side] = [side(a, b), side(b, a)];
  if (sides.some(({ prefers }) => prefers === "ROOMMATE")) return { a, b, reason: "PREFERS_ROOMMATE", sides };
  return { a, b, reason: sides.some(({ prefers }) => prefers === "NEITHER") ? "TIED" : "BLOCKING", sides };
}

function describeSide(side: Side, nameOf: (person: number) => string): string {
  const { prefers, otherRank, roommateRank, otherFit, roommateFit, wishedAs } = side;
  const [person, other, roommate] = [side.person, side.other, side.roommate!].map(nameOf);
  if (prefers === "NEITHER") {
    return roommateRank === null
      ? `${person} named neither ${other} nor their roommate ${roommate}, and is as well off with either.`
      : `${person} ranked ${other} and their roommate ${roommate} equally.`;
  }
  if (side.byGroup)
    return `${person} is in a group with their roommate ${roommate}, and did not name ${other}.`;
  if (otherRank !== null) {
    return `${person} ranked their roommate ${roommate} (choice ${roommateRank}) above ${other} (choice ${otherRank}).`;
  }
  if (roommateRank !== null) {
    return `${person} named their roommate ${roommate} (choice ${roommateRank}) and did not name ${other}.`;
  }
  if (wishedAs !== null) {
    return `${person} never answered, so goes first to those who named them, as their roommate ${roommate} did (choice ${wishedAs}).`;
  }
  if (otherFit === null || roommateFit === null) {
    return `${person} named neither. Not all three answered the questionnaire, and the rules for missing answers put their roommate ${roommate} before ${other}.`;
  }
  return `${person} named neither, and fits their roommate ${roommate} better than ${other} (${roommateFit} against ${otherFit}).`;
}

/**
 * The reason in plain words. `questionTexts` are in the order of the frozen questionnaire. The input does not say
 * who keeps two people apart, so `whyApart` gives that clause.
 */
export function describeWhyNot(
  why: WhyNot,
  nameOf: (person: number) => string,
  questionTexts: readonly string[],
  whyApart: (a: number, b: number) => string,
): string {
  const both = `${nameOf(why.a)} and ${nameOf(why.b)}`;
  const otherThan = (person: number): string => nameOf(why.a + why.b - person);
  switch (why.reason) {
    case "TOGETHER":
      return `${both} do share a room.`;
    case "EXCLUDED":
      return `${both} cannot share a room: ${whyApart(why.a, why.b)}.`;
    case "LOCKED":
      return `${nameOf(why.person)} is locked to a room with ${nameOf(why.roommate)}.`;
    case "NOT_MUTUAL": {
      const [person, second] = why.notNamedBy;
      const fact =
        second === undefined ? `${nameOf(person!)} did not name ${otherThan(person!)}` : `${both} did not`;
      return `This round pairs only people who named each other, and ${fact}.`;
    }
    case "DEAL_BREAKER":
      return [
        `A deal-breaker keeps ${both} apart, and they did not both name each other.`,
        ...why.dealBreakers.map(({ person, question }) => {
          const text = questionTexts[question] ? `"${questionTexts[question]}"` : `question ${question + 1}`;
          return `${nameOf(person)} does not accept ${otherThan(person)}'s answer to ${text}.`;
        }),
      ].join(" ");
    case "BLOCKING":
      return `${both} would both rather room with each other. They are a blocking pair of these rooms.`;
    default:
      return why.sides
        .filter(({ prefers }) => prefers === (why.reason === "TIED" ? "NEITHER" : "ROOMMATE"))
        .map((side) => describeSide(side, nameOf))
        .join(" ");
  }
}
