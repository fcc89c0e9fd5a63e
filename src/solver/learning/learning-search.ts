import type { Budget } from "../budget.js";
import type { Verdict } from "../search/search.js";
import { atLeast, Bounds, type Nogood, worseThan } from "./bounds.js";
import { Queue } from "./queue.js";
import { Rooms } from "./rooms.js";
import { ALONE, NO_PAIR, type TiedLists } from "./tied-lists.js";

/**
 * The exact search for weak stability in lists too long to copy. It holds a matching, takes someone
 * in a blocking pair, and guesses that they do well enough. It reads only the people and the parts of
 * lists that this leads it to, and keeps what it learns from one call to the next.
 */
export class LearningSearch {
  /** After "impossible": the people whom the proof needed. */
  blamed: number[] = [];
  private readonly bounds: Bounds;
  private readonly rooms: Rooms;
  /** Everyone who may be outside their bounds, or in a blocking pair that this call has to remove. */
  private readonly suspects: Queue;
  /** How many steps of the bounds have had their consequences drawn, and how many were held against the rooms. */
  private drawn = 0;
  private checked = 0;

  constructor(
    private readonly lists: TiedLists,
    partner: Int32Array,
    private readonly mustBeHoused: (person: number) => boolean = () => false,
  ) {
    this.bounds = new Bounds(lists.size);
    this.rooms = new Rooms(lists, this.bounds, partner);
    this.suspects = new Queue(lists.size);
  }

  get partner(): Int32Array {
    return this.rooms.partner;
  }

  /**
   * Changes the matching so that neither `person` nor anyone moved is in a blocking pair, or leaves
   * it as it was. "impossible" says that no stable matching will do, and ends the use of this search.
   */
  settle(person: number, budget: Budget): Verdict {
    const { bounds, lists, rooms } = this;
    lists.budget = bounds.budget = budget;
    budget.spend(lists.size >> 3);
    const restore = rooms.save();
    this.suspects.clear();
    this.review(person);
    this.checked = 0;
    const verdict = this.run(budget);
    bounds.backTo(0);
    this.drawn = Math.min(this.drawn, bounds.steps.length);
    if (verdict !== "found") restore();
    return verdict;
  }

  /** The rooms are not taken back with the guesses: most of them are still right. */
  private run(budget: Budget): Verdict {
    while (!budget.isSpent) {
      let broken = this.drawConsequences();
      if (!broken) {
        const person = this.nextSuspect();
        if (person === undefined) return "found";
        broken = this.attendTo(person);
      }
      if (!broken) continue;
      const standing = this.bounds.learn(broken);
      if (standing < 0) {
        this.blamed = this.bounds.blamedFor(broken);
        return "impossible";
      }
      this.rooms.allowTakingAgain();
      this.drawn = standing;
      this.checked = Math.min(this.checked, standing);
    }
    return "unfinished";
  }

  /** Whoever does worse than y would leave for y, so y must do at least as well as them. */
  private drawConsequences(): Nogood | undefined {
    const { bounds, lists } = this;
    for (; this.drawn < bounds.steps.length; this.drawn++) {
      const { slot, value, earlier } = bounds.steps[this.drawn]!;
      const person = slot >> 1;
      const broken = bounds.recall(slot);
      if (broken) return broken;
      if (slot !== worseThan(person)) continue;
      const start = lists.endOf(person, earlier < 0 ? -1 : ~bounds.steps[earlier]!.value);
      const end = lists.endOf(person, ~value);
      lists.budget.spend(2 * (end - start));
      for (let entry = start; entry < end; entry++) {
        const other = lists.choices[entry]!;
        const back = lists.rankBack(person, entry);
        if (back === NO_PAIR || bounds.holds(atLeast(other), back)) continue;
        const blocking = [worseThan(other), ~back, slot, ~lists.ranks[entry]!];
        if (!bounds.deny(blocking)) return blocking;
      }
    }
    return undefined;
  }

  private nextSuspect(): number | undefined {
    const { bounds, rooms, suspects } = this;
    for (; this.checked < bounds.steps.length; this.checked++) {
      const person = bounds.steps[this.checked]!.slot >> 1;
      if (rooms.isOutOfBounds(person)) this.review(person);
    }
    for (const person of rooms.moved) this.review(person);
    rooms.moved.clear();
    // A place in line may be out of date.
    for (let person = suspects.first; person !== undefined; person = suspects.first) {
      this.review(person);
      if (suspects.first === person) break;
    }
    return suspects.first;
  }

  /**
   * Those whom the bounds force to move come first, the furthest out before the others. Then come the
   * blocking pairs that like each other most, since what they settle is seldom undone by the rest.
   */
  private review(person: number): void {
    const { lists, rooms, suspects } = this;
    lists.budget.spend(20);
    if (this.isForced(person)) {
      const rank = rooms.held[person] === ALONE ? rooms.heldAtFirst[person]! : rooms.held[person]!;
      suspects.set(person, -(Math.min(rank, lists.size) + 1) / (this.bounds.values[atLeast(person)]! + 1));
      return;
    }
    const entry = this.bestBlocker(person);
    if (entry >= 0) suspects.set(person, lists.ranks[entry]! + lists.rankBack(person, entry));
    else if (rooms.held[person] === ALONE && this.mustBeHoused(person)) suspects.set(person, ALONE);
    else suspects.delete(person);
  }

  private attendTo(person: number): Nogood | undefined {
    const { bounds, lists, rooms } = this;
    if (this.isForced(person)) {
      rooms.unpair(person);
      return this.isForced(person) ? rooms.house(person) : undefined;
    }
    const entry = this.bestBlocker(person);
    const rank = entry < 0 ? lists.rankAbove(person, ALONE) : lists.ranks[entry]!;
    if (!bounds.holds(worseThan(person), ~rank)) {
      bounds.guess(atLeast(person), rank);
      return undefined;
    }
    if (entry < 0) return [worseThan(person), ~rank];
    // Then the other must do well enough, and does not yet.
    rooms.unpair(lists.choices[entry]!);
    return rooms.house(lists.choices[entry]!);
  }

  /** Outside their bounds, and not someone alone who could better their bound by an ordinary proposal. */
  private isForced(person: number): boolean {
    const { bounds, lists, rooms } = this;
    if (!rooms.isOutOfBounds(person)) return false;
    const entry =
      rooms.held[person] === ALONE ? this.bestBlocker(person, bounds.values[atLeast(person)]) : -1;
    return entry < 0 || bounds.holds(worseThan(person), ~lists.ranks[entry]!);
  }

  /** The best entry above `rank` on which `person` blocks, or -1. */
  private bestBlocker(person: number, rank = this.rooms.held[person]!): number {
    const { lists } = this;
    const { held } = this.rooms;
    const start = lists.offsets[person]!;
    const end = Math.min(start + rank, lists.offsets[person + 1]!);
    let entry = start;
    for (; entry < end; entry++) {
      const back = lists.rankBack(person, entry);
      if (back !== NO_PAIR && back < held[lists.choices[entry]!]!) break;
    }
    lists.budget.spend(10 + entry - start);
    return entry < end ? entry : -1;
  }
}
