import { NOWHERE } from "../../../allocator/types.js";
import { partnersIn } from "../../../housing/parts.js";
import { defineThread } from "../../../platform/thread.js";
import { forEachNamed } from "../../../preferences/rankings.js";
import { rankGiven } from "../../../preferences/review-rooms.js";
import { Standings } from "../../../preferences/standings.js";
import { openRun, type StoredRun } from "../runs/stored-run.js";
import { asSubmitted } from "./as-submitted.js";

/** The blocking pairs in which one named the other, as ids. It follows the rankings, so it takes no table of fits. */
export const namedPairsThread = defineThread(
  import.meta.url,
  ({ stored }: { stored: StoredRun }): string[][] => {
    const open = openRun(stored);
    const submitted = asSubmitted(open.round).people;
    return open.results.flatMap(({ summary }, at) => {
      if (summary.blockingPairs === 0) return [];
      const {
        part: { people },
        pool,
        unitOf,
      } = open.filled(at);
      const partner = partnersIn(unitOf, people);
      const standings = new Standings(pool, open.settings);
      const present = people.map((_, person) => standings.of(person, partner[person]!));
      const gains = (person: number, other: number): boolean =>
        (open.round.housing.endless || unitOf[people[person]!] !== NOWHERE) &&
        standings.of(person, other) < present[person]!;
      const named = (person: number, other: number): boolean =>
        rankGiven(submitted, people[person]!, people[other]!) !== null;
      const pairs: [number, number][] = [];
      for (const a of people.keys()) {
        forEachNamed(pool.rankings, a, (b, rank) => {
          if (rank >= present[a]! || !gains(a, b) || !gains(b, a) || standings.obstacle(a, b)) return;
          if (named(a, b) && (a < b || !named(b, a))) pairs.push(a < b ? [a, b] : [b, a]);
        });
      }
      return pairs
        .sort((x, y) => x[0] - y[0] || x[1] - y[1])
        .map((pair) => pair.map((person) => open.names.ids[people[person]!]!));
    });
  },
);
