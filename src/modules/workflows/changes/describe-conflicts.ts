import type { SwapConflictKind } from "../../../generated/graphql.js";
import type { Run } from "../../../generated/prisma/client.js";
import { type Conflict, findConflicts } from "../../../housing/rules.js";
import { type Context, signedIn } from "../../ground/api/context.js";
import { loadParticipants, type Participant } from "../../intake/participants/loaders.js";
import { apartMark, LIST, mark } from "../../results/buildings/marks.js";
import { spellOut } from "../../results/buildings/spell-out.js";
import { readTodaysRules } from "../../results/runs/todays-rules.sql.js";
import type { Effect } from "./preview-thread.js";

export interface WordedConflict {
  members: Participant[];
  kind: SwapConflictKind;
  explanation: string;
}

/** `today` is false where only the frozen input has it. It still counts, as rooms are verified against that input. */
type Dated = Conflict<string> & { today: boolean };

/** What stands against a change, by the frozen input and by the round as it is now, in words for staff. */
export async function describeConflicts(
  context: Context,
  run: Run,
  effect: Effect,
): Promise<WordedConflict[]> {
  const { stays } = effect;
  const [ids, units] = [stays.map(({ person }) => person), stays.map(({ unit }) => unit)];
  const { rules, residents } = await context.app.db.inTenant(signedIn(context).tenantId, (tx) =>
    readTodaysRules(tx, run, ids, units),
  );
  const today = stays.flatMap((stay) => [...findConflicts(rules, stay)]);
  const keyOf = ({ kind, people, unit }: Conflict<string>): string => `${kind} ${people.toSorted()} ${unit}`;
  const isToday = new Set(today.map(keyOf));
  // Removing a pin takes effect at once, and someone who stays in their unit needs only the bed.
  const all = [...effect.conflicts.filter(({ kind }) => kind !== "PIN"), ...today]
    .filter(
      ({ kind, people, unit }) =>
        !run.hasInventory || kind === "NO_SUCH_BED" || residents.get(people[0]!)?.room !== unit,
    )
    .filter((conflict, at, list) => list.findIndex((other) => keyOf(other) === keyOf(conflict)) === at)
    .map((conflict): Dated => ({ ...conflict, today: isToday.has(keyOf(conflict)) }));
  const worded = (run.hasInventory ? all : inPairs(effect, all)).map(async ({ kind, people, ...rest }) => ({
    kind: kind === "POOL" || kind === "CLOSED" || kind === "NO_SUCH_BED" ? ("UNIT" as const) : kind,
    members: await loadParticipants(context, people),
    explanation: await spellOut(context, run.id, wordsFor({ kind, people, ...rest }, run)),
  }));
  const holders = await loadParticipants(
    context,
    effect.losesHold.map(({ id }) => id),
  );
  const held = effect.losesHold.flatMap(({ id, unit }, at) => {
    if (holders[at]!.withdrawnAt) return [];
    const words = `This bed in ${mark(unit)} is held for ${mark(id)}, who lost theirs and has no other.`;
    return spellOut(context, run.id, words).then(
      (explanation): WordedConflict => ({ kind: "HELD_BED", members: [holders[at]!], explanation }),
    );
  });
  return Promise.all([...worded, ...held]);
}

/** The weightiest conflict of each new pair. */
function inPairs({ after }: Effect, conflicts: readonly Dated[]): Dated[] {
  return after.flatMap(({ number, ids }) =>
    ["LOCKED", "EXCLUDED", "NOT_MUTUAL", "DEAL_BREAKER"]
      .flatMap((kind) => conflicts.filter((conflict) => conflict.kind === kind && conflict.unit === number))
      .slice(0, 1)
      .map((conflict) => ({ ...conflict, people: ids })),
  );
}

function wordsFor({ kind, people, unit: number, today }: Dated, run: Run): string {
  const [mover, unit] = [mark(people[0]!), mark(number)];
  const [all, others] = [people, people.slice(1)].map((ids) => LIST.format(ids.map(mark)));
  const once = (fact: string): string =>
    `When these rooms were made, ${mover} ${fact}. That has changed: rematch first, to take it in.`;
  switch (kind) {
    case "LOCKED":
      if (!run.hasInventory)
        return `${all} cannot share a room: one of them is locked to someone else. A lock holds until you delete it and rematch.`;
      return today
        ? `${mover} is locked to ${others}. To move both, pin one to the unit and rematch. To part them, delete the rule and rematch.`
        : once(`was locked to ${others}`);
    case "GROUP":
      return today
        ? `${mover} would leave ${others} of their group. To move them all, pin one to the unit and rematch.`
        : `${mover} would leave a group that has since changed or ended.`;
    case "NEED":
      return today
        ? `${unit} does not meet the needs of ${mover}.`
        : once("had a need that the unit did not meet");
    case "PIN":
      return `${mover} is pinned to another unit. Remove the pin first.`;
    case "CLOSED":
      return today
        ? `${unit} is no longer in use.`
        : `${unit} was offline, or for a pool with nobody in it, when these rooms were made.`;
    case "NO_SUCH_BED":
      return `${unit} has since lost beds, and has none for ${mover}.`;
    case "POOL":
      return `${unit} belongs to another pool.`;
    case "EXCLUDED":
      return `${all} cannot share a room: ${apartMark(people[0]!, people[1]!)}.`;
    case "NOT_MUTUAL":
      return `${all} did not both name each other, which this round asks of roommates.`;
    case "DEAL_BREAKER":
      return `${all} would share a room against a deal-breaker.`;
  }
}
