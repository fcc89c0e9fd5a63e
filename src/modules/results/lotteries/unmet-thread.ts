import { type BrokenGroup, findBrokenGroups, findBrokenPins, findLostKinds } from "../../../housing/unmet.js";
import { defineThread } from "../../../platform/thread.js";
import { forEachNamed } from "../../../preferences/rankings.js";
import { countNamed } from "../../../preferences/review-rooms.js";
import { asSubmitted } from "../reviews/as-submitted.js";
import { type OpenRun, openRun, type StoredRun } from "../runs/stored-run.js";

export interface Unmet {
  groups: { memberIds: string[]; problem: BrokenGroup["problem"] }[];
  pinnedIds: string[];
  firstChoices: string[][];
  lostKinds: { id: string; drawn: string; kind: string | null }[];
}

export const unmetThread = defineThread(
  import.meta.url,
  async ({ stored }: { stored: StoredRun }): Promise<Unmet> => {
    const open = openRun(stored);
    const [{ round, names, beds }, lottery] = [open, open.lottery()];
    const idsOf = (people: number[]): string[] => people.map((person) => names.ids[person]!);
    return {
      groups: findBrokenGroups(round, beds.unitOf, lottery).map(({ members, problem }) => ({
        memberIds: idsOf(members),
        problem,
      })),
      pinnedIds: idsOf(findBrokenPins(round, beds.unitOf)),
      firstChoices: findPartedFirstChoices(open).map(idsOf),
      lostKinds: (lottery ? findLostKinds(round, lottery, stored.settings.seed) : []).map(
        ({ person, drawn, kind }) => ({
          id: names.ids[person]!,
          drawn: names.kinds[drawn]!,
          kind: names.kinds[kind] || null,
        }),
      ),
    };
  },
);

/** Two who are each other's sole first choice, and are in different units or of whom only one has a bed. */
function findPartedFirstChoices({ round, beds: { unitOf } }: OpenRun): number[][] {
  const { people } = asSubmitted(round);
  const firstOf = Array.from(unitOf, (_, person) => {
    const first: number[] = [];
    forEachNamed(people.rankings, person, (other, rank) => rank === 0 && first.push(other));
    return first.length === 1 && countNamed(people, person) > 0 ? first[0]! : -1;
  });
  return firstOf.flatMap((b, a) => (a < b && firstOf[b] === a && unitOf[a] !== unitOf[b] ? [[a, b]] : []));
}
