import { NOWHERE } from "../allocator/types.js";
import { drawTickets, rankOf, wishesOf } from "./order.js";
import { needsOf, PartyMaker, suits } from "./parties.js";
import { type FrozenRound, type Lottery, NO_KIND } from "./types.js";

export interface BrokenGroup {
  members: number[];
  problem: "RULE" | "PINS" | "NO_UNIT" | "NO_ROOM" | "CHANGED";
}

/** The groups whose members are in different units, or only some of whom have a bed. `lottery` is null after a change. */
export function findBrokenGroups(
  round: FrozenRound,
  unitOf: Int32Array,
  lottery: Lottery | null,
): BrokenGroup[] {
  const { housing } = round;
  const parted = [...housing.groups.entries()].filter(([, members]) =>
    members.some((member) => unitOf[member] !== unitOf[members[0]!]),
  );
  if (parted.length === 0) return [];
  const { broken } = new PartyMaker(round).form();
  return parted.map(([at, members]) => {
    const [pool, needs] = [housing.pools[members[0]!]!, needsOf(housing, members)];
    const fits = housing.units.some((unit) => unit.beds >= members.length && suits(unit, pool, needs));
    return { members, problem: broken.get(at) ?? (!fits ? "NO_UNIT" : lottery ? "NO_ROOM" : "CHANGED") };
  });
}

/** Those who are not where they were pinned. */
export function findBrokenPins({ housing: { pins } }: FrozenRound, unitOf: Int32Array): number[] {
  return [...pins.keys()].filter((person) => pins[person] !== NOWHERE && pins[person] !== unitOf[person]);
}

export interface LostKind {
  person: number;
  drawn: number;
  kind: number;
}

/** Those whom late places took out of the kind that they drew, and into one that they want less. */
export function findLostKinds(
  { housing }: FrozenRound,
  { turns, late = [] }: Lottery,
  seed: number,
): LostKind[] {
  const tickets = drawTickets(housing, seed);
  const lateKinds = new Map(late.map(({ person, kind }) => [person, kind]));
  return turns.flatMap(({ members, kind: drawn }) =>
    members.flatMap((person) => {
      const kind = lateKinds.get(person) ?? NO_KIND;
      if (kind === NO_KIND) return [];
      const wishes = wishesOf(housing, tickets, members);
      return rankOf({ wishes }, kind) > rankOf({ wishes }, drawn) ? { person, drawn, kind } : [];
    }),
  );
}
