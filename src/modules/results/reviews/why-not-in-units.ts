import { NOWHERE } from "../../../allocator/types.js";
import type { WhyNot } from "../../../generated/graphql.js";
import { isDoubles, type Part, partnersIn, poolOfPart, tiesIn } from "../../../housing/parts.js";
import { tryJoining } from "../../../housing/try-joining.js";
import { NO_KIND } from "../../../housing/types.js";
import { rankGiven } from "../../../preferences/review-rooms.js";
import { describeWhyNot, whyNot } from "../../../preferences/why-not.js";
import { marksFor } from "../buildings/marks.js";
import type { OpenRound, StoredRound } from "../runs/stored-round.js";
import { describeJoining } from "./why-not-by-score.js";

/** Why two people of a run with an inventory do not share a unit, with marks for names. */
export function whyNotInUnits(stored: StoredRound, open: OpenRound, a: number, b: number): WhyNot {
  const { round, beds, names, parts } = open;
  const { housing, people } = round;
  const { kindOf, unitOf } = beds;
  const marks = marksFor(open);
  const [one, other] = [marks.person(a), marks.person(b)];
  if (housing.pools[a] !== housing.pools[b]) {
    const poolOf = (person: number): string => names.pools[housing.pools[person]!]!;
    return {
      reason: "DIFFERENT_POOLS",
      explanation: `${one} is in the pool "${poolOf(a)}" and ${other} in "${poolOf(b)}", and each pool is matched apart.`,
    };
  }
  if (unitOf[a] === unitOf[b] && unitOf[a] !== NOWHERE)
    return { reason: "TOGETHER", explanation: `${one} and ${other} do share a unit.` };
  const ruled = whyNot(
    { ...people, locked: [] },
    { unlisted: "last" },
    new Int32Array(unitOf.length).fill(-1),
    a,
    b,
  );
  if (ruled.reason === "EXCLUDED" || ruled.reason === "DEAL_BREAKER") {
    return {
      reason: ruled.reason,
      explanation: describeWhyNot(ruled, marks.person, stored.questionTexts, marks.apart),
    };
  }
  if (kindOf[a] !== kindOf[b] || kindOf[a] === NO_KIND) {
    const has = (person: number): string =>
      kindOf[person] === NO_KIND ? "no bed" : marks.kind(kindOf[person]!);
    return {
      reason: "DIFFERENT_KINDS",
      explanation: `${one} has ${has(a)} and ${other} has ${has(b)}, and rooms are made within each kind.`,
    };
  }

  const at = parts.findIndex((part) => part.people.includes(a));
  const part = parts[at]!;
  const paired =
    isDoubles(housing, part) &&
    !stored.results[at]!.swapStable &&
    unitOf[a] !== NOWHERE &&
    unitOf[b] !== NOWHERE;
  if (paired) return whyNotPaired(stored, open, part, a, b);
  const joining = tryJoining(round, beds, part, a, b);
  if (!joining) {
    const singles = [a, b].every((person) => (housing.units[unitOf[person]!]?.beds ?? 0) < 2);
    const explanation = singles
      ? `Neither ${one} nor ${other} has a unit that two can share.`
      : `Every trade or move that would join ${one} and ${other} goes against a group, a lock, a pin, a need, a pair rule or a deal-breaker.`;
    return { reason: "PLACED", explanation };
  }
  return describeJoining(joining, [a, b], marks.person, `a free bed in ${marks.unit(joining.unit)}`);
}

function whyNotPaired(stored: StoredRound, open: OpenRound, part: Part, a: number, b: number): WhyNot {
  const { round, beds } = open;
  const { people } = part;
  const marks = marksFor(open);
  const nameOf = (at: number): string => (people[at] === undefined ? "nobody" : marks.person(people[at]));
  const pool = poolOfPart(round, part, tiesIn(round, beds));
  const why = whyNot(
    pool,
    stored.settings,
    partnersIn(beds.unitOf, people),
    people.indexOf(a),
    people.indexOf(b),
  );
  if (why.reason === "LOCKED" && !round.people.locked.some((pair) => pair.includes(people[why.person]!))) {
    return {
      reason: "PLACED",
      explanation: `${nameOf(why.person)} shares with ${nameOf(why.roommate)} by a group or a pin.`,
    };
  }
  // The part's own lists close up where a friend got another kind.
  const given = (by: number | null, to: number | null): number | null =>
    rankGiven(round.people, people[by!]!, people[to!]!);
  for (const side of "sides" in why ? why.sides : []) {
    side.otherRank &&= given(side.person, side.other);
    side.roommateRank &&= given(side.person, side.roommate);
    side.wishedAs &&= given(side.roommate, side.person);
  }
  return {
    reason: why.reason,
    explanation: describeWhyNot(why, nameOf, stored.questionTexts, () => marks.apart(a, b)),
  };
}
