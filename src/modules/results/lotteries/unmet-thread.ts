import { type BrokenGroup, findBrokenGroups, findBrokenPins, findLostKinds } from "../../../housing/unmet.js";
import { defineThread } from "../../../platform/thread.js";
import { openRun, type StoredRun } from "../runs/stored-run.js";

export interface Unmet {
  groups: { memberIds: string[]; problem: BrokenGroup["problem"] }[];
  pinnedIds: string[];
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
