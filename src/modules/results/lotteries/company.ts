import { forEachNamed } from "../../../preferences/rankings.js";
import { rankGiven, roomFit } from "../../../preferences/review-rooms.js";
import type { FrozenPool } from "../../../preferences/types.js";
import { LIST } from "../buildings/marks.js";

const MOST_MISSED = 3;

/** What someone and their roommates thought of each other, and how they fit. */
export function describeCompany(
  pool: FrozenPool,
  person: number,
  mates: readonly number[],
  nameOf: (person: number) => string,
): string[] {
  if (mates.length === 0) return [];
  const list = (
    value: (mate: number) => number | null,
    words: (mate: string, value: number) => string,
  ): string =>
    LIST.format(mates.flatMap((mate) => (value(mate) === null ? [] : words(nameOf(mate), value(mate)!))));
  const named = list(
    (mate) => rankGiven(pool, person, mate),
    (mate, rank) => `${mate} (choice ${rank})`,
  );
  const namedBy = list(
    (mate) => rankGiven(pool, mate, person),
    (mate, rank) => `${mate} (choice ${rank})`,
  );
  const fits = list(
    (mate) => roomFit(pool, person, mate),
    (mate, fit) => `${fit} with ${mate}`,
  );
  const { offsets } = pool.rankings;
  const nobody = offsets[person] === offsets[person + 1] ? "nobody" : "nobody who is in this room";
  return [
    `${nameOf(person)} named ${named || nobody}${namedBy && `, and was named by ${namedBy}`}.`,
    ...(fits ? [`Out of 100, their answers fit ${fits}.`] : []),
  ];
}

/** The first few whom someone named above every roommate. */
export function missedFriends(
  pool: FrozenPool,
  person: number,
  mates: readonly number[],
): { friend: number; rank: number }[] {
  const best = Math.min(...mates.map((mate) => rankGiven(pool, person, mate) ?? Number.POSITIVE_INFINITY));
  const missed: { friend: number; rank: number }[] = [];
  forEachNamed(pool.rankings, person, (friend, before) => {
    if (before + 1 < best && missed.length < MOST_MISSED) missed.push({ friend, rank: before + 1 });
  });
  return missed;
}
