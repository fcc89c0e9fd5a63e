import type { Answer, Core, Problem } from "../solver/types.js";
import { Cases } from "./core-cases.js";
import { type Meter, optionsOf } from "./core-options.js";
import { type CheckRules, Lists, NOBODY } from "./lists.js";

// Stored cores were kept because they are within these limits, so neither may ever be lowered.
export const MOST_IN_CORE = 200;
const MOST_STEPS = 50_000_000;

/** With `rooms`, it is no core: that is each member's roommate in a housing where no two members block. */
type Verdict = "holds" | "too large" | { rooms: number[] };

/** Why `cores` are not separate sets of people, in each of which two block however they are housed. */
export function checkCores(lists: Lists, cores: readonly Core[], rules: CheckRules): string[] {
  const { nameOf = String } = rules;
  const seen = new Set<number>();
  for (const { members } of cores) {
    if (members.length < 2) return ["A core needs two people who can block."];
    for (const person of members) {
      if (!lists.isPerson(person)) return [`A core names ${person}, who is not in the instance.`];
      if (lists.isLocked(person)) return [`${nameOf(person)} is locked, and so cannot be in a core.`];
      if (seen.size === seen.add(person).size) return [`${nameOf(person)} is in the cores twice.`];
    }
  }
  const meter = { left: MOST_STEPS };
  for (const core of cores) {
    const fault =
      describe(judge(lists, core.members, rules, meter), core, nameOf) ?? checkRing(lists, core, rules);
    if (fault) return [`The core with ${nameOf(core.members[0]!)} ${fault}.`];
  }
  return [];
}

/** The answer without the cores that are too large to check. A false one stays, for `checkAnswer` to refuse. */
export function withCheckableCores(problem: Problem, answer: Answer, rules: CheckRules): Answer {
  if (!answer.cores) return answer;
  const [lists, meter] = [new Lists(problem), { left: MOST_STEPS }];
  const cores = answer.cores.filter(({ members }) => judge(lists, members, rules, meter) !== "too large");
  return { ...answer, cores: cores.length > 0 ? cores : undefined };
}

function judge(lists: Lists, members: readonly number[], rules: CheckRules, meter: Meter): Verdict {
  const options = members.length <= MOST_IN_CORE ? optionsOf(lists, members, rules, meter) : undefined;
  if (!options) return "too large";
  const rooms = new Cases(options, rules.stability === "super", meter).house();
  return rooms ? { rooms } : meter.left < 0 ? "too large" : "holds";
}

function describe(
  verdict: Verdict,
  { members }: Core,
  nameOf: (person: number) => string,
): string | undefined {
  if (verdict === "holds") return undefined;
  if (verdict === "too large")
    return `is too large to check: the limits are ${MOST_IN_CORE} people in a core, and ${MOST_STEPS / 1e6} million steps for all cores`;
  const rooms = members.flatMap((person, at) => {
    const other = verdict.rooms[at]!;
    if (other === NOBODY) return `${nameOf(person)} alone`;
    return members.slice(0, at).includes(other) ? [] : `${nameOf(person)} with ${nameOf(other)}`;
  });
  return `proves nothing: no two of its people block if they are housed as ${rooms.join(", ")}`;
}

function checkRing(
  lists: Lists,
  { members, ring }: Core,
  { nameOf = String, unlisted }: CheckRules,
): string | undefined {
  if (ring.length === 0) return undefined;
  const inRing = members.filter((person) => ring.includes(person));
  if (inRing.length < ring.length || ring.length < 3 || ring.length % 2 === 0)
    return "has a ring that is not an odd number of its people, three or more";
  for (const [at, person] of ring.entries()) {
    const [previous, next] = [ring.at(at - 1)!, ring[(at + 1) % ring.length]!];
    const rankOf = (other: number): number => lists.tieStart(person, lists.placeOf(person, other));
    if (lists.isExcluded(person, previous) || !(unlisted === "last" || lists.lists(person, previous)))
      return `has a ring in which ${nameOf(person)} cannot room with ${nameOf(previous)}`;
    if (rankOf(next) >= rankOf(previous))
      return `has a ring in which ${nameOf(person)} does not prefer ${nameOf(next)} to ${nameOf(previous)}`;
  }
  return undefined;
}
