import { ticket } from "../solver/lottery.js";
import { type Housing, NO_PRIORITY } from "./types.js";

/** Each person's number in a run's lottery. No two are equal, and the lowest goes first. */
export function drawTickets({ pools, keys }: Pick<Housing, "pools" | "keys">, seed: number): Uint32Array {
  return Uint32Array.from(pools, (_, person) => ticket(seed, keys?.[person] ?? person));
}

/** A party goes by the wishes of its member with the lowest ticket who has any, so no member gains by misreporting. */
export function wishesOf({ wishes }: Housing, tickets: Uint32Array, members: readonly number[]): number[] {
  const wishing = members.filter((member) => wishes[member]!.length > 0);
  return wishes[wishing.sort((a, b) => tickets[a]! - tickets[b]!)[0]!] ?? [];
}

/** Where a kind stands among someone's wishes. All that they did not wish for come last. */
export function rankOf({ wishes }: { wishes: readonly number[] }, kind: number): number {
  return wishes.includes(kind) ? wishes.indexOf(kind) : wishes.length;
}

/** The best among the members. */
export function priorityOf({ priorities }: Housing, members: readonly number[]): number | null {
  const given = members.map((member) => priorities[member]!).filter((priority) => priority !== NO_PRIORITY);
  return given.length > 0 ? Math.min(...given) : null;
}

/** The first difference, as a comparator gives it. */
export function compareInOrder(a: readonly number[], b: readonly number[], length = a.length): number {
  for (let at = 0; at < length; at++) if (a[at] !== b[at]) return a[at]! - b[at]!;
  return 0;
}
