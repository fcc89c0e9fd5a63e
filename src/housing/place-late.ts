import { NOWHERE } from "../allocator/types.js";
import { BedSearch, GROUP, KIND, type Lot, type Steps, UNIT } from "./bed-search.js";
import { placesBy, standingOf } from "./line.js";
import { Occupancy } from "./occupancy.js";
import { drawTickets, rankOf, wishesOf } from "./order.js";
import type { Ties } from "./parts.js";
import { type FrozenRound, type LatePlacement, NO_KIND, type Turn } from "./types.js";

/**
 * The lottery ignores pair rules, so it may give the last double to two who must not share, and one gets no bed.
 * This places such people afterwards, in the order of the line, and records who ends up with other than they drew.
 */
export class LatePlacer {
  private readonly lots: Lot[] = [];
  private readonly causes = new Map<number, LatePlacement["cause"]>();
  private readonly steps: Steps = { trades: 0, chains: 0, overtaking: 0 };
  private readonly grouped: Set<number>;
  /** Everyone, in the order of the line. */
  private readonly line: number[];
  private readonly partyOf: (readonly number[])[] = [];

  /** `drawnKinds` has each person's kind when the rooms were first made. */
  constructor(
    private readonly round: FrozenRound,
    turns: readonly Turn[],
    drawnKinds: Int32Array,
    seed: number,
  ) {
    const { housing } = round;
    const tickets = drawTickets(housing, seed);
    const places = placesBy(turns, ({ members }) => [...standingOf(housing, members), tickets[members[0]!]!]);
    for (const { members } of turns) {
      const wishes = wishesOf(housing, tickets, members);
      for (const member of members) {
        this.lots[member] = { place: places[member]!, kind: drawnKinds[member]!, wishes };
        this.partyOf[member] = members;
      }
    }
    this.grouped = new Set(housing.groups.flat());
    this.line = [...places.keys()].sort((a, b) => places[a]! - places[b]!);
  }

  /**
   * Changes `unitOf`, and says whether it did. If not, nobody without a bed can take a free one. Repeating it ends,
   * since each change houses more people, gives a bed to an earlier chooser, or meets a better wish.
   */
  improve(unitOf: Int32Array, ties: Ties): boolean {
    const { causes } = this;
    if (causes.size === 0 && !unitOf.includes(NOWHERE)) return false;
    const rooms = new Occupancy(this.round, unitOf, ties);
    const search = new BedSearch(rooms, this.lots, this.steps);
    /** By kind, those who have had their turn here and wish for it. */
    const wishing = Array.from({ length: this.round.housing.kindCount }, (): number[] => []);
    for (const person of this.line) {
      let offered = rooms.moves.length;
      if (unitOf[person] !== NOWHERE) this.promote(person, rooms, search);
      else this.placeWithParty(person, rooms, search);
      // A bed that this has freed goes first to those ahead in the line.
      for (; offered < rooms.moves.length; offered++) {
        const { from } = rooms.moves[offered]!;
        for (const other of rooms.open.has(from) ? wishing[rooms.housing.units[from]!.kind]! : []) {
          const { kind } = rooms.housing.units[from]!;
          if (!rooms.open.has(from)) break;
          if (this.wantsMore(other, kind, rooms) && rooms.admits([other], from))
            this.promote(other, rooms, search);
        }
      }
      for (const kind of this.lots[person]!.wishes) wishing[kind]!.push(person);
    }
    return rooms.moves.length > 0;
  }

  /** Those who did not get what they drew: they have another kind, no bed, or a unit apart from their group. */
  list(kindOf: Int32Array, unitOf: Int32Array): LatePlacement[] {
    return [...this.causes]
      .filter(([person]) => {
        const { kind } = this.lots[person]!;
        const members = this.partyOf[person]!;
        const isParted =
          this.grouped.has(person) && members.some((other) => unitOf[other] !== unitOf[person]);
        return kindOf[person] !== kind || isParted;
      })
      .sort(([a], [b]) => a - b)
      .map(([person, cause]) => ({ person, kind: kindOf[person]!, cause }));
  }

  private placeWithParty(person: number, rooms: Occupancy, search: BedSearch): void {
    const { causes } = this;
    const kept = rooms.moves.length;
    const [group, party] = [rooms.partyOf(person, true), rooms.partyOf(person, false)];
    for (const member of group) causes.set(member, "LEFT_OUT");
    const isWhole =
      group.length > party.length && group.every((a) => group.every((b) => a === b || !rooms.areApart(a, b)));
    if (!(isWhole && this.place(group, search)) && !this.place(party, search)) search.house(party, GROUP);
    for (const { person: mover } of rooms.moves.slice(kept))
      if (causes.get(mover) !== "LEFT_OUT") causes.set(mover, "MADE_ROOM");
  }

  /** Tries the drawn kind and each wish after it, even at a later one's cost; then any kind; last, a later one's bed in any kind. */
  private place(party: readonly number[], search: BedSearch): boolean {
    const { kind, wishes } = this.lots[party[0]!]!;
    return (
      (wishes.includes(kind)
        ? wishes
            .slice(wishes.indexOf(kind))
            .some((wish) => search.house(party, UNIT, wish) || search.overtake(party, [wish]))
        : kind !== NO_KIND && search.house(party, UNIT, kind)) ||
      search.house(party, UNIT) ||
      search.house(party, KIND) ||
      search.overtake(party, [...new Set([...wishes, ...new Array(this.round.housing.kindCount).keys()])])
    );
  }

  /** Whether someone with a bed wishes more for this kind, and can go there without leaving a party behind. */
  private wantsMore(person: number, kind: number, rooms: Occupancy): boolean {
    const [lot, now] = [this.lots[person]!, rooms.kindOf(person)];
    if (now === NO_KIND || rankOf(lot, kind) >= rankOf(lot, now)) return false;
    if (now === lot.kind && this.partyOf[person]!.length > 1) return false;
    return !this.grouped.has(person) && !rooms.isPinned(person) && rooms.partyOf(person, false).length === 1;
  }

  /** Moves someone to the best kind that they want more than theirs, if a bed there is free. */
  private promote(person: number, rooms: Occupancy, search: BedSearch): void {
    const better = this.lots[person]!.wishes.filter((kind) => this.wantsMore(person, kind, rooms));
    if (better.length === 0) return;
    const moved = search.takeFreeBeds({ party: [person], accepts: (kind) => better.includes(kind) });
    if (moved && !this.causes.has(person)) this.causes.set(person, "UPGRADED");
  }
}
