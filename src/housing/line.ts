import { compareInOrder, drawTickets, priorityOf } from "./order.js";
import { needsOf } from "./parties.js";
import type { Housing, Turn } from "./types.js";

/** What comes before the draw in the line: a need, and then the office's priority. */
export function standingOf(housing: Housing, members: readonly number[]): [number, number] {
  return [Number(needsOf(housing, members) === 0), priorityOf(housing, members) ?? Number.MAX_SAFE_INTEGER];
}

/** Each person's place, from 0, by a key of their whole party and then by their own last turn. */
export function placesBy(turns: readonly Turn[], keyOf: (party: Turn) => number[]): number[] {
  const partyKeys: number[][] = [];
  const lastTurns = turns.flatMap((turn, at) => {
    const key = partyKeys[turn.members[0]!] ?? keyOf(turn);
    for (const member of turn.members) partyKeys[member] = key;
    return turn.result === "SPLIT" ? [] : { members: turn.members, key: [...key, at] };
  });
  const places = new Array<number>(partyKeys.length);
  for (const [place, { members }] of lastTurns.sort((a, b) => compareInOrder(a.key, b.key)).entries())
    for (const member of members) places[member] = place;
  return places;
}

/** A solve's lottery, and the lasting keys of its people. */
export interface Drawn {
  housing: Housing;
  turns: readonly Turn[];
  keys: readonly number[];
}

/**
 * The order of the draw for people with these lasting keys, as `Housing.line` has it. Those whom the solve did not have
 * follow, by when they first took part (`joinedAt`, by key) and then by ticket.
 */
export function continueLine(
  keys: number[],
  seed: number,
  drawn: Drawn | undefined,
  joinedAt: ReadonlyMap<number, number>,
): number[] {
  const placeOf = new Map<number, number>();
  if (drawn) {
    const tickets = drawTickets(drawn.housing, seed);
    // Under the rules of version 0.2.0 the order of the turns was the line.
    const places = placesBy(drawn.turns, ({ members }) =>
      drawn.housing.keys ? [tickets[members[0]!]!] : [],
    );
    for (const [person, key] of drawn.keys.entries()) placeOf.set(key, places[person]!);
  }
  const tickets = drawTickets({ pools: keys, keys }, seed);
  const last = Number.MAX_SAFE_INTEGER;
  const sorted = keys
    .map((key, person) =>
      placeOf.has(key)
        ? [0, placeOf.get(key)!, key, person]
        : [1, joinedAt.get(key) ?? last, tickets[person]!, person],
    )
    .sort((a, b) => compareInOrder(a, b));
  const line = new Array<number>(keys.length);
  for (const [place, key] of sorted.entries()) line[key.at(-1)!] = place;
  return line;
}
