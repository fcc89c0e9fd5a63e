import type { Core, Outcome, Stability } from "../solver/types.js";
import { withCommas } from "../solver/with-commas.js";

type Names = readonly string[];

/** What an explanation is made from. People are given by the names the reader knows. */
export interface OutcomeFacts {
  outcome: Outcome | "ADJUSTED";
  stability?: Stability;
  /** How many rooms of two, people left alone, blocking pairs and odd rings there are. */
  pairs: number;
  unmatched: number;
  blockingPairs: number;
  oddRings: number;
  provenOptimal: boolean;
  /** The first `MOST_NAMED` blocking pairs, and the rings that `ringsToName` chose for them. */
  namedPairs: readonly Names[];
  namedRings: readonly Names[];
  /** How many cores were found, and the first of them. */
  cores?: number;
  firstCore?: Core<string> | undefined;
}

export const MOST_NAMED = 3;
const MOST_NAMES = 7;

/** Those that hold someone in `pairs` come first: a ring may have passed its trouble on, and block nowhere. */
export function ringsToName<Ring extends readonly number[]>(
  rings: readonly Ring[],
  pairs: readonly (readonly number[])[],
): Ring[] {
  const blocking = new Set(pairs.flat());
  const blocks = (ring: Ring): boolean => ring.some((person) => blocking.has(person));
  return [...rings.filter(blocks), ...rings.filter((ring) => !blocks(ring))].slice(0, MOST_NAMED);
}

/** A few plain sentences for an administrator: the outcome, whom it affects, and then why. */
export function explainOutcome(facts: OutcomeFacts): string {
  const { outcome, blockingPairs, provenOptimal, namedPairs, namedRings } = facts;
  const isSuper = facts.stability === "super";
  const stable = isSuper ? "super-stable" : "stable";
  const wish = wishOf(facts.stability);
  const alone =
    facts.unmatched > 0 ? ` and leaves ${count(facts.unmatched, "person", "people")} without a roommate` : "";
  const rooms = `makes ${count(facts.pairs, "pair", "pairs")}${alone}`;
  if (outcome === "STABLE") {
    return `The matching is ${stable}: no two people who may share a room would both ${wish}. It ${rooms}.`;
  }

  const blocking = count(blockingPairs, "blocking pair", "blocking pairs");
  const unnamed = blockingPairs - namedPairs.length;
  const others = namedPairs.slice(1).map((pair) => pair.join(" and "));
  if (unnamed > 0) others.push(count(unnamed, "more pair", "more pairs"));
  const affected = [
    ...namedPairs.slice(0, 1).map(([a, b]) => `${a} and ${b} would both ${wish}.`),
    ...(others.length > 0 ? [`So would ${others.join("; ")}.`] : []),
  ];
  if (outcome === "ADJUSTED") {
    return [`A swap or a late change left ${blocking}.`, ...affected, `The matching ${rooms}.`].join(" ");
  }

  const fewest = provenOptimal
    ? "the fewest possible without parting mutual first choices"
    : "the fewest found";
  const fallback = [`The fallback ${rooms}.`, `It has ${blocking}, ${fewest}.`, ...affected];
  if (outcome === "UNDECIDED") {
    const verdict = `No ${stable} matching was found, but one may exist: the search reached its limit.`;
    return [verdict, ...fallback].join(" ");
  }
  const { firstCore, cores = 0 } = facts;
  const cause = firstCore
    ? [explainCore(firstCore, facts.stability)]
    : explainRings(namedRings, facts.oddRings);
  if (cores > 1)
    cause.push(`The lists hold at least ${count(cores - 1, "more such cause", "more such causes")}.`);
  return [`No ${stable} matching exists.`, ...fallback, ...cause].join(" ");
}

function wishOf(stability: Stability | undefined): string {
  return stability === "super"
    ? "be at least as well off together as they are"
    : "rather be together than as placed";
}

/** Why a core rules out stable rooms. It holds whatever the rooms are. */
export function explainCore({ members, ring }: Core<string>, stability?: Stability): string {
  const wish = wishOf(stability);
  // Two people who could be housed together would be no core.
  if (members.length === 2)
    return `The cause is that ${listNames(members)} are a forbidden pair. However these 2 are housed apart, they would both ${wish}.`;
  const always = `two of them would both ${wish}.`;
  if (ring.length === 0) {
    const cause = `The cause lies in the lists of ${listNames(members)}.`;
    return `${cause} However these ${members.length} are housed, together or with others, ${always}`;
  }
  // Names can repeat, so each in the ring accounts for one member only.
  const others = [...members];
  for (const name of ring) others.splice(others.indexOf(name), 1);
  const why =
    others.length > 0
      ? `They cannot all pair up with each other, and bringing in ${listNames(others, "or")} only moves the trouble.`
      : ring.length === 3
        ? "Whichever two of them share a room, one of the two prefers the third, who would gladly move."
        : "Their number is odd, so they cannot all pair up with each other.";
  return `${describeRing(ring)} ${why} However these ${members.length} are housed, ${always}`;
}

function explainRings(named: readonly Names[], total: number): string[] {
  if (total === 0) return ["Every way to pair people was ruled out."];
  const more = total - named.length;
  return [
    ...named.map(describeRing),
    ...(more > 0 ? [`The lists hold ${count(more, "more such ring", "more such rings")}.`] : []),
    CONSEQUENCE,
  ];
}

// It names nobody: the blocking pair that a ring forces need not hold any of its members.
const CONSEQUENCE =
  "An odd ring cannot pair up within itself, and however its members are housed, some pair blocks, in the ring or elsewhere.";

/** Why an odd ring rules out stable rooms. It holds whatever the rooms are. */
export function explainOddRing(ring: Names): string {
  return `${describeRing(ring)} ${CONSEQUENCE}`;
}

/** Each member prefers the next to the one before. */
function describeRing(ring: Names): string {
  const wishes = ring
    .slice(0, 3)
    .map((name, at) => `${name} prefers ${ring[(at + 1) % ring.length]} to ${ring.at(at - 1)}`)
    .join(", ");
  return `${listNames(ring)} form an odd ring: ${wishes}${ring.length > 3 ? ", and so on round the ring" : ""}.`;
}

function listNames(names: Names, joint = "and"): string {
  if (names.length > MOST_NAMES)
    return `${names.slice(0, 3).join(", ")} ${joint} ${count(names.length - 3, "other", "others")}`;
  return names.length === 1 ? names[0]! : `${names.slice(0, -1).join(", ")} ${joint} ${names.at(-1)}`;
}

function count(amount: number, one: string, many: string): string {
  return `${withCommas(amount)} ${amount === 1 ? one : many}`;
}
