import { defineThread } from "../../../platform/thread.js";
import { forEachNamed, poolSize } from "../../../preferences/rankings.js";
import { Standings } from "../../../preferences/standings.js";
import type { FrozenPool, RunSettings } from "../../../preferences/types.js";
import { openRun, type StoredRun } from "../runs/stored-run.js";

/** One person's list, best first. The first `namedCount` entries are those they named. */
export interface PackedList {
  person: number;
  namedCount: number;
  others: Uint32Array;
  ranks: Uint32Array;
  ruledOut: Uint8Array;
}

export const listsThread = defineThread(
  import.meta.url,
  ({ stored, resultId, people }: { stored: StoredRun; resultId: string; people: number[] }) => {
    const { pool } = openRun(stored).filled(stored.results.findIndex(({ id }) => id === resultId));
    return listsOf(pool, stored.settings, people);
  },
);

/** Each list is worked out alone, since building the whole problem takes a table of every two people. */
export function listsOf(pool: FrozenPool, settings: RunSettings, people: readonly number[]): PackedList[] {
  const size = poolSize(pool);
  const standings = new Standings(pool, settings);
  const listsEveryone = pool.questionnaire !== undefined && settings.unlisted === "last";

  return people.map((person): PackedList => {
    const named = new Set<number>();
    forEachNamed(pool.rankings, person, (other) => named.add(other));
    const entries = (listsEveryone ? Array.from({ length: size }, (_, other) => other) : [...named])
      .filter((other) => other !== person)
      .map((other) => ({ other, standing: standings.of(person, other) }))
      .filter(({ standing }) => Number.isFinite(standing))
      .sort((a, b) => a.standing - b.standing);
    const ranks = new Uint32Array(entries.length);
    entries.forEach(({ standing }, at) => {
      ranks[at] = standing === entries[at - 1]?.standing ? ranks[at - 1]! : at + 1;
    });
    return {
      person,
      namedCount: entries.filter(({ other }) => named.has(other)).length,
      others: Uint32Array.from(entries, ({ other }) => other),
      ranks,
      ruledOut: Uint8Array.from(entries, ({ other }) => Number(standings.obstacle(person, other) !== null)),
    };
  });
}
