// "Why this room?" for the student or a parent. Every sentence rests on the student's own data and place, and so does
// every silence: a turn's number, or what it passed over, would tell of whoever shared the turn.
import { NOWHERE } from "../../../allocator/types.js";
import { type MoveCause, NO_PRIORITY } from "../../../housing/types.js";
import { defineThread } from "../../../platform/thread.js";
import type { LeftOverReason } from "../../../preferences/left-over.js";
import { rankGiven } from "../../../preferences/review-rooms.js";
import { LIST, marksFor } from "../buildings/marks.js";
import { asSubmitted, isInGroup } from "../reviews/as-submitted.js";
import type { Step } from "../runs/history.js";
import { type OpenRun, openRun, type StoredRun } from "../runs/stored-run.js";

const NO_PLACE: Partial<Record<LeftOverReason, string>> = {
  NO_BED: "Every bed that is open to you is taken.",
  NEEDS_UNMET: "No free bed meets your needs.",
  DISPLACED: "You come before everyone who is waiting for one.",
  ODD_HEADCOUNT: "An odd number of students were to be paired.",
};

/** The other causes are about someone else, and all read alike. */
const OWN_CAUSES: Partial<Record<MoveCause, string>> = {
  NEXT_IN_LINE: "You were given this bed later, as the first in line who could take it.",
  REHOUSED: "You were given this bed ahead of those who were waiting, because you had lost one.",
  UNIT_CLOSED: "The room that you had before was taken out of use.",
  UNIT_SHRANK: "The room that you had before no longer had a bed for everyone in it.",
  NEED: "The room that you had before did not meet your needs.",
  MERGE: "You were moved when half-empty rooms were merged.",
};

const LOTTERY =
  "Students choose a kind of room in turn: those with needs first, then by the office's priority, then by lot. Each gets the best kind on their list that still has room for them. Students who are to live together share a turn and a list.";

export function matesOf({ beds: { unitOf } }: OpenRun, person: number): number[] {
  const unit = unitOf[person];
  return unit === NOWHERE
    ? []
    : [...unitOf.keys()].filter((other) => other !== person && unitOf[other] === unit);
}

interface Question {
  id: string;
  step: Step | undefined;
  drewKinds: boolean;
}

export const forStudentThread = defineThread(
  import.meta.url,
  ({ stored, id, step, drewKinds }: Question & { stored: StoredRun }): string[] => {
    const open = openRun(stored);
    const { housing } = open.round;
    const marks = marksFor(open);
    const person = open.names.ids.indexOf(id);
    const [unit, mates] = [open.beds.unitOf[person]!, matesOf(open, person)];
    const { leftOver } = open.figuresOf(person);
    const kind = housing.units[unit]?.kind ?? NOWHERE;
    const none = `You have no ${housing.endless ? "roommate" : "bed"} at present.`;
    const place = housing.endless
      ? "You have a roommate."
      : unit !== NOWHERE &&
        `Your place is in ${marks.unit(unit)}${open.names.kinds[kind] ? `, which is of the kind ${marks.kind(kind)}` : ""}.`;
    const wishes = housing.wishes[person]!.map(marks.kind);
    const inGroup = isInGroup(open.round, person);
    const group = housing.groups.find((members) => members.includes(person));
    const { people, unsure } = asSubmitted(open.round);
    const named = mates.filter((mate) => rankGiven(people, person, mate) !== null).length;
    const changed = step?.from
      ? "The housing office changed your place after the rooms were first made."
      : "You joined after the rooms were first made.";
    return [
      leftOver ? [none, NO_PLACE[leftOver] ?? []].flat().join(" ") : place,
      step && ((step.to.cause && OWN_CAUSES[step.to.cause]) || changed),
      !leftOver && housing.pins[person] === unit && "The housing office chose this room for you.",
      !leftOver && housing.needs[person] !== 0 && "It meets the needs that the office has noted for you.",
      drewKinds &&
        (wishes.length > 0
          ? `Of the kinds in use, the ${wishes.length > 1 ? `wishes that count for you are ${LIST.format(wishes)}, in that order` : `wish that counts for you is ${wishes[0]}`}.`
          : "You wished for none of the kinds in use."),
      housing.priorities[person] !== NO_PRIORITY &&
        `Your priority is ${housing.priorities[person]}. Lower numbers go first.`,
      drewKinds && !step && LOTTERY,
      !leftOver &&
        inGroup &&
        (group!.every((member) => open.beds.unitOf[member] === unit)
          ? "You share with your whole group."
          : "Your group does not all share one room."),
      named > 0 &&
        `You named ${mates.length === 1 ? "your roommate" : `${unsure.has(person) ? "at least " : ""}${named} of your ${mates.length} roommates`}.`,
      named === 0 &&
        mates.length > 0 &&
        !unsure.has(person) &&
        `You did not name ${mates.length === 1 ? "your roommate" : "any of your roommates"}.`,
    ].filter((sentence) => typeof sentence === "string");
  },
);
