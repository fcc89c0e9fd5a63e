import { NOWHERE } from "../allocator/types.js";
import { dealBroken } from "../preferences/affinity.js";
import { overriddenDealBreakers } from "../preferences/build-problem.js";
import type { FilledPart } from "./check-round.js";
import { indexesBy } from "./parts.js";

/**
 * Those of a part who share in spite of a deal-breaker, and those who named each other in spite of one. The third
 * number is 1 if the two share.
 */
export function dealBreakersSetAside({ part, pool, unitOf }: FilledPart): [number, number, number][] {
  const units = part.people.map((person) => unitOf[person]!);
  const sharing = [...indexesBy(units).values()].flatMap((members) =>
    members.flatMap((b, at) =>
      members.slice(0, at).flatMap((a) => (dealBroken(pool, a, b) ? [[a, b] as const] : [])),
    ),
  );
  return [...sharing, ...overriddenDealBreakers(pool)].map(([a, b]) => [
    a,
    b,
    Number(units[a] !== NOWHERE && units[a] === units[b]),
  ]);
}
