import { type CheckRules, type Lists, NOBODY } from "./lists.js";

/** The steps that a check may still take. One is a look at an option, or at 16 entries of a list. */
export interface Meter {
  left: number;
}

/** A roommate for a member of a core: another member, an outsider or nobody. */
export interface Option {
  /** Two members' options on each other have the same number. */
  room: number;
  other: number;
  rank: number;
  /** If the other is a member: their place in the core, and their rank of the owner. */
  member: number;
  rankBack: number;
}

export interface Options {
  /** For each member, best first. */
  rows: Option[][];
  /** 1 for each room that a rule forbids. */
  closed: Uint8Array;
}

/** The rank of having no roommate. */
const ALONE = 2 ** 30;

/** Every roommate that each member could need. Undefined if the meter runs out. */
export function optionsOf(
  lists: Lists,
  members: readonly number[],
  { unlisted }: CheckRules,
  meter: Meter,
): Options | undefined {
  const { choices } = lists.problem;
  const rankAt = (person: number, place: number): number =>
    lists.tieStart(person, place) - lists.start(person);
  /** ALONE for someone whom they would not take. */
  const rankOf = (person: number, other: number): number => {
    const place = lists.placeOf(person, other);
    meter.left -= 1 + ((place - lists.start(person)) >> 4);
    return place < lists.end(person) || unlisted === "last" ? rankAt(person, place) : ALONE;
  };
  const isMember = new Set(members);
  const rows = members.map((): Option[] => []);
  const closed: number[] = [];

  for (const [at, person] of members.entries()) {
    for (const [member, other] of members.slice(0, at).entries()) {
      const [rank, rankBack] = [rankOf(person, other), rankOf(other, person)];
      if (rank === ALONE || rankBack === ALONE || lists.isExcluded(person, other)) continue;
      const room = closed.push(Number(lists.isForbidden(person, other))) - 1;
      rows[at]!.push({ room, other, rank, member, rankBack });
      rows[member]!.push({ room, other: person, rank: rankBack, member: at, rankBack: rank });
    }
    // The other members can take all but one of this many outsiders, so any further down are never needed.
    let wanted = members.length;
    const add = (other: number, rank: number): void => {
      rows[at]!.push({ room: closed.push(0) - 1, other, rank, member: NOBODY, rankBack: 0 });
      wanted--;
    };
    const isFree = (other: number): boolean =>
      meter.left-- > 0 &&
      !isMember.has(other) &&
      !lists.isLocked(other) &&
      !lists.isExcluded(person, other) &&
      !lists.isForbidden(person, other) &&
      rankOf(other, person) !== ALONE;
    for (let place = lists.start(person); place < lists.end(person) && wanted > 0; place++)
      if (isFree(choices[place]!)) add(choices[place]!, rankAt(person, place));
    const last = rankAt(person, lists.end(person));
    for (let other = 0; unlisted === "last" && other < lists.size && wanted > 0; other++)
      if (isFree(other) && rankOf(person, other) === last) add(other, last);
    if (wanted > 0) add(NOBODY, ALONE);
    if (meter.left < 0) return undefined;
  }
  for (const row of rows) row.sort((a, b) => a.rank - b.rank);
  return { rows, closed: Uint8Array.from(closed) };
}
