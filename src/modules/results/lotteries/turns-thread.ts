import type { PassedKind, TurnResult } from "../../../generated/graphql.js";
import { hasTurnsToShow } from "../../../housing/check-round.js";
import { drawTickets, priorityOf, wishesOf } from "../../../housing/order.js";
import { needsOf, suits } from "../../../housing/parties.js";
import { type Housing, type LatePlacement, NO_KIND } from "../../../housing/types.js";
import { defineThread } from "../../../platform/thread.js";
import type { Page } from "../../ground/api/paging.js";
import { marksFor } from "../buildings/marks.js";
import { openRun, type StoredRun } from "../runs/stored-run.js";

interface TurnsQuestion {
  page: Page;
  participantId?: string | null | undefined;
}

export interface StoredTurn {
  number: number;
  memberIds: string[];
  hasNeeds: boolean;
  priority: number | null;
  wishes: string[];
  result: TurnResult;
  kind: string | null;
  passedOver: PassedKind[];
  /** With marks for names. */
  explanation: string;
}

interface TurnsAnswer {
  total: number;
  rows: StoredTurn[];
}

/** A kind can have beds to spare and still no room for a party, so this says what it lacked. */
function describeFull(housing: Housing, members: number[], kind: number): string {
  const [pool, needs] = [housing.pools[members[0]!]!, needsOf(housing, members)];
  const open = housing.units.filter((unit) => unit.kind === kind && suits(unit, pool, 0));
  const meeting = open.filter((unit) => suits(unit, pool, needs));
  const lacks = [
    needs !== 0 && "meets their needs",
    members.length > 1 && `takes ${members.length} together`,
  ];
  const that = lacks.filter(Boolean).join(" and ");
  if (open.length === 0) return "has no unit for their pool";
  if (meeting.length === 0) return "has no unit that meets their needs";
  if (meeting.every(({ beds }) => beds < members.length)) return `has no unit that ${that}`;
  return `had no unit left ${that ? `that ${that}` : "for them"}`;
}

export const turnsThread = defineThread(
  import.meta.url,
  async ({ stored, page, participantId }: TurnsQuestion & { stored: StoredRun }): Promise<TurnsAnswer> => {
    const open = openRun(stored);
    const [{ names }, lottery] = [open, open.lottery()];
    const { housing } = open.round;
    const marks = marksFor(open);
    const tickets = drawTickets(housing, stored.settings.seed);
    const only = participantId == null ? undefined : names.ids.indexOf(participantId);
    const all = hasTurnsToShow(housing, lottery) ? lottery!.turns : [];
    const turns = [...all.entries()].filter(
      ([, { members }]) => only === undefined || members.includes(only),
    );

    const late = new Map(lottery?.late.map((placement) => [placement.person, placement]));
    function describeLate({ person, kind, cause }: LatePlacement): string {
      const name = marks.person(person);
      if (kind === NO_KIND) return `Once the rooms were made, no bed was left that ${name} could take.`;
      if (cause === "UPGRADED")
        return `A bed then came free in ${marks.kind(kind)}, which ${name} wished for more.`;
      return cause === "LEFT_OUT"
        ? `Once the rooms were made, ${name} had no bed, and was placed late in ${marks.kind(kind)}.`
        : `So that someone else could have a bed, ${name} was then moved to one in ${marks.kind(kind)}.`;
    }

    const rows = turns.slice(page.start, page.start + page.first + 1).map(([at, turn]): StoredTurn => {
      const { members, kind, unit } = turn;
      const wishes = wishesOf(housing, tickets, members);
      const result = turn.result !== "SEATED" ? turn.result : wishes.includes(kind) ? "WISH" : "OTHER";
      const [hasNeeds, priority] = [needsOf(housing, members) !== 0, priorityOf(housing, members)];
      const passedOver = turn.passed.map((reason, place) => ({ kind: names.kinds[wishes[place]!]!, reason }));
      const grounds = [
        ...(result === "PINNED" ? ["a pin"] : wishes.length === 0 ? ["no wishes"] : []),
        ...(hasNeeds ? ["a need"] : []),
        ...(priority === null ? [] : [`priority ${priority}`]),
      ];
      const endings: Record<TurnResult, () => string> = {
        PINNED: () => `The pin is to ${marks.unit(unit)}.`,
        WISH: () => `They got ${marks.kind(kind)}, their wish number ${wishes.indexOf(kind) + 1}.`,
        OTHER: () => `They got ${marks.kind(kind)}, which had room.`,
        SPLIT: () => "No kind had room for them together, so they took the next turns apart.",
        NO_BED: () => "By the count of beds, no kind had one for them.",
      };
      return {
        number: at + 1,
        memberIds: members.map((member) => names.ids[member]!),
        hasNeeds,
        priority,
        wishes: wishes.map((wish) => names.kinds[wish]!),
        result,
        kind: names.kinds[kind] || null,
        passedOver,
        explanation: [
          `${marks.people(members)} had turn ${at + 1} of ${all.length}${grounds.length > 0 ? ` (${grounds.join(", ")})` : ""}.`,
          ...passedOver.map(
            (passed, place) =>
              `"${passed.kind}" ${passed.reason === "FULL" ? describeFull(housing, members, wishes[place]!) : "had only beds that a later party needed"}.`,
          ),
          endings[result](),
          ...(result === "SPLIT" ? [] : members)
            .flatMap((member) => late.get(member) ?? [])
            .map(describeLate),
        ].join(" "),
      };
    });
    return { total: turns.length, rows };
  },
);
