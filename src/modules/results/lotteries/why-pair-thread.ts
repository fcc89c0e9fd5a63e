import { unpackPool } from "../../../formats/run/frozen-pool.js";
import { serveThread } from "../../../platform/thread.js";
import { explainLeftOver, LEFT_OVER_REASONS } from "../../../preferences/left-over.js";
import { describeWhyNot, whyNot } from "../../../preferences/why-not.js";
import { apartMark, MARK } from "../buildings/marks.js";
import { describeCompany, missedFriends } from "../reviews/company.js";
import { partnersOf, type StoredPool } from "../runs/stored-pool.js";

export interface PairQuestion {
  person: number;
  ids: string[];
  questionTexts: string[];
}

await serveThread(
  async ({
    packed,
    settings,
    rooms,
    person,
    ids,
    questionTexts,
  }: StoredPool & PairQuestion): Promise<string[]> => {
    const pool = unpackPool(packed);
    const partner = partnersOf(rooms);
    const nameOf = (index: number): string => (ids[index] ? `${MARK}${ids[index]}${MARK}` : "nobody");
    const apart = (a: number, b: number): string => apartMark(ids[a]!, ids[b]!);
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
          `Not with ${nameOf(friend)} (choice ${rank}): ${describeWhyNot(whyNot(pool, settings, partner, person, friend), nameOf, questionTexts, apart)}`,
      ),
    ];
  },
);
