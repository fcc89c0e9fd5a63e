import { unpackPool } from "../../../formats/run/frozen-pool.js";
import { serveThread } from "../../../platform/thread.js";
import { explainLeftOver, LEFT_OVER_REASONS } from "../../../preferences/left-over.js";
import { describeCompany, missedFriends } from "../reviews/company.js";
import { markOf, type PoolWording, whyNotInPairs } from "../reviews/why-not-in-pairs.js";
import { partnersOf, type StoredPool } from "../runs/stored-pool.js";

await serveThread(
  async ({ person, ...stored }: StoredPool & PoolWording & { person: number }): Promise<string[]> => {
    const { packed, settings, rooms, ids } = stored;
    const pool = unpackPool(packed);
    const partner = partnersOf(rooms);
    const nameOf = (index: number): string => markOf(ids, index);
    const mates = partner[person]! < 0 ? [] : [partner[person]!];
    const alone =
      mates.length === 0 && explainLeftOver(pool, settings, partner).find((each) => each.person === person);
    const locked = pool.locked.some((pair) => pair.includes(person));
    return [
      alone
        ? `${nameOf(person)} has no roommate. ${LEFT_OVER_REASONS[alone.reason]}`
        : `${nameOf(person)} shares with ${nameOf(mates[0]!)}${locked ? ", and the two are locked together" : ""}.`,
      ...describeCompany(pool, person, mates, nameOf),
      ...missedFriends(pool, person, mates).map(
        ({ friend, rank }) =>
          `Not with ${nameOf(friend)} (choice ${rank}): ${whyNotInPairs(stored, pool, person, friend).explanation}`,
      ),
    ];
  },
);
