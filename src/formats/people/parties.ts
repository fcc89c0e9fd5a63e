import type { PlannedPerson } from "../import-types.js";
import { listed, type Problems, quote } from "../problems.js";
import { fold } from "./keys.js";

/** The sets of people who must share, by the pairs that a file names and by its labels of groups. */
export function partiesOf(
  people: readonly PlannedPerson[],
  pairs: readonly [number, number][],
  byLabel: boolean,
): number[][] {
  const leaders = people.map((_, person) => person);
  const leaderOf = (person: number): number => {
    let at = person;
    while (leaders[at] !== at) {
      leaders[at] = leaders[leaders[at]!]!;
      at = leaders[at]!;
    }
    return at;
  };
  const join = (a: number, b: number): void => {
    leaders[leaderOf(b)] = leaderOf(a);
  };
  const labels = new Map<string, number>();
  for (const [person, { details }] of byLabel ? people.entries() : []) {
    const label = details?.GROUP && fold(details.GROUP);
    if (label) join(labels.get(label) ?? labels.set(label, person).get(label)!, person);
  }
  for (const [a, b] of pairs) join(a, b);
  const parties = new Map<number, number[]>();
  for (const person of people.keys()) {
    const leader = leaderOf(person);
    if (leader !== person && !parties.get(leader)?.push(person)) parties.set(leader, [leader, person]);
  }
  return [...parties.values()];
}

/** Gives all of a party one label, which no other party has. */
export function labelParties(people: readonly PlannedPerson[], parties: readonly number[][]): void {
  for (const party of parties) {
    const members = party.map((person) => people[person]!);
    const { name, row } = members[0]!;
    const label =
      members.find(({ details }) => details?.GROUP)?.details?.GROUP ??
      `With ${name}${row ? `, row ${row}` : ""}`;
    for (const member of members) member.details = { ...member.details, GROUP: label };
  }
}

/** Where people are only paired, two who must share are a locked pair, and more cannot be. */
export function lockParties(
  people: readonly PlannedPerson[],
  parties: readonly number[][],
  problems: Problems,
): [number, number][] {
  return parties.flatMap((party): [number, number][] => {
    if (party.length === 2) return [[party[0]!, party[1]!]];
    const names = listed(party.map((person) => quote(people[person]!.name)));
    problems.error(
      "CONFLICTING_RULE",
      people[party[0]!]!,
      `${names} must share, but with no rooms given, people are matched in pairs.`,
    );
    return [];
  });
}
