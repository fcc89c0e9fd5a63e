import { NOWHERE, type Score } from "../../../allocator/types.js";
import type { WhyNot } from "../../../generated/graphql.js";
import { tryPairing } from "../../../housing/pairs-by-score.js";
import { isDoubles, partnersIn } from "../../../housing/parts.js";
import { type Joining, tryJoining } from "../../../housing/try-joining.js";
import { NO_KIND } from "../../../housing/types.js";
import { defineThread } from "../../../platform/thread.js";
import { rankGiven } from "../../../preferences/review-rooms.js";
import { describeWhyNot, whyNot } from "../../../preferences/why-not.js";
import { marksFor } from "../buildings/marks.js";
import { type OpenRun, openRun, type StoredRun } from "../runs/stored-run.js";
import { asSubmitted } from "./as-submitted.js";

export const whyNotThread = defineThread(
  import.meta.url,
  ({ stored, a, b }: { stored: StoredRun; a: string; b: string }) => {
    const open = openRun(stored);
    return whyNotTogether(open, open.names.ids.indexOf(a), open.names.ids.indexOf(b));
  },
);

/** Why two people do not share a room, with marks for names. */
export function whyNotTogether(open: OpenRun, a: number, b: number): WhyNot {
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
  const at = parts.findIndex((part) => part.people.includes(a));
  if (housing.endless) return whyNotPaired(open, at, a, b);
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
      explanation: describeWhyNot(ruled, marks.person, open.names.questions, marks.apart),
    };
  }
  if (kindOf[a] !== kindOf[b] || kindOf[a] === NO_KIND) {
    const has = (person: number): string =>
      unitOf[person] === NOWHERE ? "no bed" : marks.kind(kindOf[person]!);
    return { reason: "DIFFERENT_KINDS", explanation: `${one} has ${has(a)} and ${other} has ${has(b)}.` };
  }

  const part = parts[at]!;
  const paired =
    isDoubles(housing, part) &&
    open.results[at]!.outcome !== "SWAP_STABLE" &&
    unitOf[a] !== NOWHERE &&
    unitOf[b] !== NOWHERE;
  if (paired) return whyNotPaired(open, at, a, b);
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

function whyNotPaired(open: OpenRun, result: number, a: number, b: number): WhyNot {
  const { round } = open;
  const {
    part: { people },
    pool,
    unitOf,
  } = open.filled(result);
  const marks = marksFor(open);
  const nameOf = (at: number): string => marks.person(people[at] ?? -1);
  const partner = partnersIn(unitOf, people);
  const [x, y] = [people.indexOf(a), people.indexOf(b)];
  const why = whyNot({ ...pool, addedMates: undefined }, open.settings, partner, x, y);
  if ("sides" in why && open.results[result]!.outcome === "SWAP_STABLE") {
    const joining = tryPairing(pool, partner, x, y);
    if (joining)
      return describeJoining(joining, [x, y], nameOf, `the free bed beside ${nameOf(x + y - joining.mover)}`);
    return {
      reason: "PLACED",
      explanation: `Joining ${nameOf(x)} and ${nameOf(y)} would leave ${nameOf(partner[x]!)} with ${nameOf(partner[y]!)}, whom a pair rule or a deal-breaker keeps apart.`,
    };
  }
  if (why.reason === "LOCKED" && !round.people.locked.some((pair) => pair.includes(people[why.person]!))) {
    return {
      reason: "PLACED",
      explanation: `${nameOf(why.person)} shares with ${nameOf(why.roommate)} by a group or a pin.`,
    };
  }
  // The part's own lists close up where a friend got another kind, and end in group mates who were not named.
  const submitted = asSubmitted(round).people;
  const given = (by: number | null, to: number | null): number | null =>
    rankGiven(submitted, people[by!]!, people[to!]!);
  for (const side of "sides" in why ? why.sides : []) {
    side.byGroup = side.roommateRank !== null && given(side.person, side.roommate) === null;
    side.otherRank &&= given(side.person, side.other);
    side.roommateRank &&= given(side.person, side.roommate);
    side.wishedAs &&= given(side.roommate, side.person);
  }
  return {
    reason: why.reason,
    explanation: describeWhyNot(why, nameOf, open.names.questions, () => marks.apart(a, b)),
  };
}

const MEASURED: Record<keyof Score, string> = {
  housed: "the number of people with a bed",
  firstChoicePairs: "the number of mutual first choices who share",
  withFriend: "the number of people who share with someone they named",
  rankPoints: "how highly people ranked their roommates",
  affinity: "how well roommates' answers fit",
};

/** What joining two people would do to the score. `freeBed` says where the mover would go if nobody has to leave. */
function describeJoining(
  { mover, displaced, measure, gains }: Joining,
  pair: [number, number],
  nameOf: (person: number) => string,
  freeBed: string,
): WhyNot {
  const step = displaced === undefined ? `take ${freeBed}` : `trade places with ${nameOf(displaced)}`;
  const effect = measure
    ? `${gains ? "raise" : "lower"} ${MEASURED[measure]}, and with it the score`
    : "leave the score as it is";
  return {
    reason: gains ? "COULD_JOIN" : "SCORE",
    explanation: `The best single step that joins ${pair.map(nameOf).join(" and ")} is for ${nameOf(mover)} to ${step}. That would ${effect}.`,
  };
}
