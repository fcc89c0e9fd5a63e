import { NOWHERE } from "../../../allocator/types.js";
import type { WhyNot } from "../../../generated/graphql.js";
import { tiesIn } from "../../../housing/parts.js";
import { findBrokenGroups } from "../../../housing/unmet.js";
import { defineThread } from "../../../platform/thread.js";
import { LEFT_OVER_REASONS } from "../../../preferences/left-over.js";
import { forEachNamed } from "../../../preferences/rankings.js";
import { countNamed, rankGiven, roomFit } from "../../../preferences/review-rooms.js";
import type { FrozenPool } from "../../../preferences/types.js";
import { LIST, mark, marksFor } from "../buildings/marks.js";
import { asSubmitted, isInGroup } from "../reviews/as-submitted.js";
import { whyNotTogether } from "../reviews/why-not-thread.js";
import { type OpenRun, openRun, type StoredRun } from "../runs/stored-run.js";
import { matesOf } from "./for-student-thread.js";
import { GROUP_PROBLEMS } from "./group-problems.js";

interface Question {
  id: string;
  /** How many people are in the ranking that they submitted. Null if it has been replaced since. */
  listed: number | null;
}

/** With marks for names. The caller adds their turn and their last move after `where`. */
interface Reasons {
  where: string;
  rest: string[];
  missed: { id: string; rank: number; why: WhyNot }[];
}

export const whyRoomThread = defineThread(
  import.meta.url,
  async ({ stored, id, listed }: Question & { stored: StoredRun }): Promise<Reasons> => {
    const open = openRun(stored);
    const { housing } = open.round;
    const { people, unsure } = asSubmitted(open.round);
    const marks = marksFor(open);
    const person = open.names.ids.indexOf(id);
    const name = marks.person(person);
    const { leftOver, heldRoom } = open.figuresOf(person);
    const mates = matesOf(open, person);
    if (leftOver && !housing.endless) {
      const held = heldRoom ? ` Their bed in ${mark(heldRoom)} is given to nobody else.` : "";
      return { where: `${name} has no bed. ${LEFT_OVER_REASONS[leftOver]}${held}`, rest: [], missed: [] };
    }
    const locked = people.locked.some((pair) => pair.includes(person))
      ? ", and the two are locked together"
      : "";
    const inPairs = leftOver
      ? `${name} has no roommate. ${LEFT_OVER_REASONS[leftOver]}`
      : `${name} shares with ${marks.people(mates)}${locked}.`;
    const [where, ...rest] = housing.endless ? [inPairs] : describeUnit(open, person, mates);
    const company =
      mates.length > 0
        ? describeCompany(people, person, mates, marks.person, listed, unsure.has(person))
        : [];
    const notes = [
      listed === null && `${name}'s ranking has been replaced since. This is about the earlier one.`,
      !unsure.has(person) &&
        countNamed(people, person) > 0 &&
        (listed ?? 0) > countNamed(people, person) &&
        "Choices are numbered without those who had withdrawn or left the pool.",
    ];
    return {
      where: where!,
      rest: [...rest, ...company, ...notes.filter((note) => note !== false)],
      missed: missedFriends(people, person, mates).map(({ friend, rank }) => ({
        id: open.names.ids[friend]!,
        rank,
        why: whyNotTogether(open, person, friend),
      })),
    };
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
        ? `${name} ${isInGroup(round, person) ? "is in a group" : "was paired, before the round had units,"} with ${others(bond)}.`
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
  listed: number | null,
  unsure: boolean,
): string[] {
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
  const nobody = listed === 0 ? "nobody" : "nobody who is in this room";
  const own =
    unsure && listed !== 0
      ? `${named && `named ${named}, and `}counted as having named their group, which this run does not tell from their own choices`
      : `named ${named || nobody}`;
  return [
    `${nameOf(person)} ${own}${namedBy && `, and was named by ${namedBy}`}.`,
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
    if (before < countNamed(pool, person) && before + 1 < best && missed.length < MOST_MISSED)
      missed.push({ friend, rank: before + 1 });
  });
  return missed;
}
