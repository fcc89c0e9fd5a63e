import { NOWHERE } from "../allocator/types.js";
import { BedSearch, GROUP, KIND, type Lot, type Steps, UNIT } from "./bed-search.js";
import { leavesBedsToScore } from "./check-round.js";
import { Occupancy } from "./occupancy.js";
import { drawTickets, rankOf, wishesOf } from "./order.js";
import type { Ties } from "./parts.js";
import { type FrozenRound, type LatePlacement, NO_KIND, type Turn } from "./types.js";

/**
 * The lottery ignores pair rules, so it may give the last double to two who must not share, and one gets no bed.
 * This places such people afterwards, in the lottery's order, and records who ends up with other than they drew.
 */
export class LatePlacer {
  private readonly lots: Lot[] = [];
  private readonly causes = new Map<number, LatePlacement["cause"]>();
  private readonly steps: Steps = { chains: 0, overtaking: 0 };
  private readonly grouped: Set<number>;
  private readonly byTurn: boolean;

  /** `drawnKinds` has each person's kind when the rooms were first made. */
  constructor(
    private readonly round: FrozenRound,
    private readonly turns: readonly Turn[],
    drawnKinds: Int32Array,
    seed: number,
  ) {
    const { housing } = round;
    const tickets = drawTickets(housing.pools.length, seed);
    for (const [turn, { members }] of turns.entries()) {
      const wishes = wishesOf(housing, tickets, members);
      for (const member of members)
        this.lots[member] = { turn, kind: drawnKinds[member]!, wishes, alone: members.length === 1 };
    }
    this.grouped = new Set(housing.groups.flat());
    this.byTurn = !leavesBedsToScore(housing);
  }

  /**
   * Changes `unitOf`, and says whether it did. If not, nobody without a bed can take a free one. Repeating it ends,
   * since each change houses more people, gives a bed to an earlier chooser, or meets a better wish.
   */
  improve(unitOf: Int32Array, ties: Ties): boolean {
    const { lots, causes } = this;
    if (causes.size === 0 && !unitOf.includes(NOWHERE)) return false;
    const rooms = new Occupancy(this.round, unitOf, ties);
    const search = new BedSearch(rooms, lots, this.steps);
    for (const person of [...unitOf.keys()].sort((a, b) => lots[a]!.turn - lots[b]!.turn)) {
      if (unitOf[person] !== NOWHERE) this.promote(person, rooms, search);
      else {
        const [group, party] = [rooms.partyOf(person, true), rooms.partyOf(person, false)];
        for (const member of group) causes.set(member, "LEFT_OUT");
        const isWhole =
          group.length > party.length &&
          group.every((a) => group.every((b) => a === b || !rooms.areApart(a, b)));
        if (isWhole && this.place(group, search)) continue;
        if (!this.place(party, search)) search.house(party, GROUP);
      }
    }
    for (const { person } of rooms.moves) if (!causes.has(person)) causes.set(person, "MADE_ROOM");
    return rooms.moves.length > 0;
  }

  /** Those who did not get what they drew: they have another kind, no bed, or a unit apart from their group. */
  list(kindOf: Int32Array, unitOf: Int32Array): LatePlacement[] {
    return [...this.causes]
      .filter(([person]) => {
        const { turn, kind } = this.lots[person]!;
        const { members } = this.turns[turn]!;
        const isParted =
          this.grouped.has(person) && members.some((other) => unitOf[other] !== unitOf[person]);
        return kindOf[person] !== kind || isParted;
      })
      .sort(([a], [b]) => a - b)
      .map(([person, cause]) => ({ person, kind: kindOf[person]!, cause }));
  }

  /** Tries the drawn kind, even at a later chooser's cost; then any kind; last, a later chooser's bed in any kind. */
  private place(party: readonly number[], search: BedSearch): boolean {
    const lot = this.lots[party[0]!]!;
    const drew = this.byTurn && lot.kind !== NO_KIND;
    return (
      (drew && (search.house(party, UNIT, lot.kind) || search.overtake(party, [lot.kind]))) ||
      search.house(party, UNIT) ||
      search.house(party, KIND) ||
      (drew &&
        search.overtake(party, [
          ...new Set([...lot.wishes, ...new Array(this.round.housing.kindCount).keys()]),
        ]))
    );
  }

  /** Moves someone who lost their drawn kind to a kind that they want more, if a bed there has since come free. */
  private promote(person: number, rooms: Occupancy, search: BedSearch): void {
    const lot = this.lots[person]!;
    const now = rooms.kindOf(person);
    const party = rooms.partyOf(person, false);
    if (now === lot.kind || party.length > 1 || this.grouped.has(person) || rooms.isPinned(person)) return;
    search.takeFreeBeds({ party, accepts: (kind) => rankOf(lot, kind) < rankOf(lot, now) });
  }
}
