import { APART, type DenseAffinity } from "../allocator/types.js";
import { overriddenDealBreakers } from "./build-problem.js";
import { anyDealBroken, DEAL_BROKEN, MAX_FIT, pairFit, SCORE_BITS } from "./fit.js";
import { fitTable } from "./fit-table.js";
import { namedEachOther } from "./rankings.js";
import type { FrozenPool, FrozenQuestionnaire } from "./types.js";

// Stored runs are verified by computing all this again, so a change here needs a new format version.

const MOST_AFFINITY = 32_000;

/** The misfit counts to the fourth power, so a point gained at a fit of 40 is worth 27 gained at 80. */
export function affinityOf(fit: number): number {
  return MOST_AFFINITY - Math.round((MOST_AFFINITY * (MAX_FIT - fit) ** 4) / MAX_FIT ** 4);
}

/** Leaving deal-breakers aside. Two who never answered suit each other best, which leaves the others to each other. */
export function pairAffinity(questionnaire: FrozenQuestionnaire, a: number, b: number): number {
  const silent = !questionnaire.profiles[a] && !questionnaire.profiles[b];
  return affinityOf(silent ? MAX_FIT : pairFit(questionnaire, a, b) & SCORE_BITS);
}

/** Whether a deal-breaker keeps two people apart: it does unless they named each other. */
export function dealBroken({ questionnaire, rankings }: FrozenPool, a: number, b: number): boolean {
  return !!questionnaire && anyDealBroken(questionnaire, a, b) && !namedEachOther(rankings, a, b);
}

/** Those who share one of `rooms` in spite of a deal-breaker, or named each other in spite of one. Then 1 if they share. */
export function dealBreakersSetAside(
  pool: FrozenPool,
  rooms: readonly number[][],
): [number, number, number][] {
  const sharing = rooms.flatMap((members) =>
    members.flatMap((b, at) =>
      members.slice(0, at).flatMap((a) => (dealBroken(pool, a, b) ? [[a, b] as const] : [])),
    ),
  );
  const roomOf: number[][] = [];
  for (const members of rooms) for (const member of members) roomOf[member] = members;
  return [...sharing, ...overriddenDealBreakers(pool)].map(([a, b]) => [
    a,
    b,
    Number(roomOf[a]?.includes(b) ?? 0),
  ]);
}

/** Every two people's affinity. Deal-breakers part people, but not those whom `together` puts in one unit. */
export function affinityTable(
  pool: FrozenPool,
  together: readonly (readonly number[])[] = [],
): DenseAffinity | undefined {
  const { questionnaire } = pool;
  if (!questionnaire) return undefined;
  const size = questionnaire.profiles.length;
  const byFit = Int16Array.from({ length: 256 }, (_, fit) =>
    fit & DEAL_BROKEN ? APART : affinityOf(Math.min(fit, MAX_FIT)),
  );
  const fits = fitTable(questionnaire);
  const values = new Int16Array(size * size);
  for (let at = 0; at < values.length; at++) values[at] = byFit[fits[at]!]!;
  const silent = [...questionnaire.profiles.keys()].filter((person) => !questionnaire.profiles[person]);
  for (const a of silent) for (const b of silent) values[a * size + b] = MOST_AFFINITY;
  for (const people of [...overriddenDealBreakers(pool), ...together]) {
    for (const a of people) for (const b of people) values[a * size + b] = pairAffinity(questionnaire, a, b);
  }
  for (let person = 0; person < size; person++) values[person * size + person] = 0;
  return { kind: "dense", values };
}
