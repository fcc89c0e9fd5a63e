import { NOWHERE } from "../../../allocator/types.js";
import { tiesIn } from "../../../housing/parts.js";
import { findBrokenGroups } from "../../../housing/unmet.js";
import { defineThread } from "../../../platform/thread.js";
import { LEFT_OVER_REASONS } from "../../../preferences/left-over.js";
import { forEachNamed } from "../../../preferences/rankings.js";
import { rankGiven, roomFit } from "../../../preferences/review-rooms.js";
import type { FrozenPool } from "../../../preferences/types.js";
import { LIST, marksFor } from "../buildings/marks.js";
import { whyNotTogether } from "../reviews/why-not-thread.js";
import { type OpenRun, openRun, type StoredRun } from "../runs/stored-run.js";
import { GROUP_PROBLEMS } from "./group-problems.js";

// The first sentence says where they are. The caller adds their turn in the lottery after it.
export const whyRoomThread = defineThread(
  import.meta.url,
  async ({ stored, id }: { stored: StoredRun; id: string }): Promise<string[]> => {
    const open = openRun(stored);
    const { housing, people } = open.round;
    const { unitOf } = open.beds;
    const marks = marksFor(open);
    const person = open.names.ids.indexOf(id);
    const name = marks.person(person);
    const { leftOver } = open.figuresOf(person);
    const mates = leftOver
      ? []
      : [...unitOf.keys()].filter((other) => other !== person && unitOf[other] === unitOf[person]);
    if (leftOver && !housing.endless) return [`${name} has no bed. ${LEFT_OVER_REASONS[leftOver]}`];
    const locked = people.locked.some((pair) => pair.includes(person))
      ? ", and the two are locked together"
      : "";
    const inPairs = leftOver
      ? `${name} has no roommate. ${LEFT_OVER_REASONS[leftOver]}`
      : `${name} shares with ${marks.people(mates)}${locked}.`;
    return [
      ...(housing.endless ? [inPairs] : describeUnit(open, person, mates)),
      ...describeCompany(people, person, mates, marks.person),
      ...missedFriends(people, person, mates).map(
        ({ friend, rank }) =>
          `Not with ${marks.person(friend)} (choice ${rank}): ${whyNotTogether(open, person, friend).explanation}`,
      ),
    ];
  },
);

function describeUnit(open: OpenRun, person: number, mates: readonly number[]): string[] {
  const { round, beds } = open;
  const { housing } = round;
  const marks = marksFor(open);
  const [name, unit] = [marks.person(person), beds.unitOf[person]!];
  const bond = tiesIn(round, beds).bondOf.get(person);
  const others = (members: readonly number[]): string =>
    marks.people(members.filter((member) => member !== person));
  const broken = findBrokenGroups(round, beds.unitOf, open.lottery()).find(({ members }) =>
    members.includes(person),
  );
  const pin = housing.pins[person]!;
  return [
    `${name} is in ${marks.unit(unit)}${mates.length > 0 ? `, with ${marks.people(mates)}` : ", alone"}.`,
    pin !== NOWHERE &&
      (pin === unit
        ? `${name} is pinned to this unit.`
        : `${name} is pinned to another unit, which they could not be given.`),
    housing.needs[person] !== 0 && "The unit meets their needs.",
    bond &&
      (housing.groups.includes(bond as number[])
        ? `${name} is in a group with ${others(bond)}.`
        : `${name} is locked to ${others(bond)}.`),
    broken &&
      `Their group with ${others(broken.members)} does not share a unit. ${GROUP_PROBLEMS[broken.problem]}`,
  ].filter((sentence) => typeof sentence === "string");
}

const MOST_MISSED = 3;

/** What someone and their roommates thought of each other, and how they fit. */
function describeCompany(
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
function missedFriends(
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
