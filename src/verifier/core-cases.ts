import type { Meter, Option, Options } from "./core-options.js";
import { NOBODY } from "./lists.js";

/**
 * Goes through the ways to house a core, case by case: a member gets their best open option, or does not.
 * An option is closed only if it would make two members block, or another is always as good.
 */
export class Cases {
  private readonly rows: Option[][];
  private readonly closed: Uint8Array;
  private readonly closedInOrder: number[] = [];
  /** For each outsider, the members who could have them. */
  private readonly claims = new Map<number, { owner: number; option: Option }[]>();
  /** Members whose options have changed since their consequences were drawn. */
  private readonly changed = new Set<number>();
  /** How many cases each member has ended. Splitting on them first keeps the cases few. */
  private readonly deadEnds: number[];

  constructor(
    { rows, closed }: Options,
    private readonly isSuper: boolean,
    private readonly meter: Meter,
  ) {
    this.rows = rows;
    this.closed = closed;
    this.deadEnds = rows.map(() => 0);
    for (const [owner, row] of rows.entries()) {
      this.changed.add(owner);
      for (const option of row) {
        if (option.member !== NOBODY || option.other === NOBODY) continue;
        const claim = { owner, option };
        if (!this.claims.get(option.other)?.push(claim)) this.claims.set(option.other, [claim]);
      }
    }
  }

  /** Each member's roommate in a housing where no two of them block. Undefined if there is none, or the meter ran out. */
  house(given = this.rows): number[] | undefined {
    const open = [...given];
    while (this.meter.left >= 0 && this.narrow(open)) {
      const owner = this.hardest(open);
      if (owner === NOBODY) return open.map(([only]) => only!.other);
      const [best, ...rest] = open[owner]!;
      const mark = this.closedInOrder.length;
      this.close(owner, rest);
      const rooms = this.house(open);
      if (rooms) return rooms;
      this.deadEnds[owner]!++;
      for (const room of this.closedInOrder.splice(mark)) this.closed[room] = 0;
      this.close(owner, [best!]);
    }
    return undefined;
  }

  private hardest(open: readonly Option[][]): number {
    this.meter.left -= open.length;
    let [hardest, most] = [NOBODY, 0];
    for (const [owner, { length }] of open.entries()) {
      const weight = length > 1 ? (1 + this.deadEnds[owner]!) / length : 0;
      if (weight > most) [hardest, most] = [owner, weight];
    }
    return hardest;
  }

  /** Draws consequences until there are no more. False if someone has no option left. */
  private narrow(open: Option[][]): boolean {
    for (const owner of this.changed) {
      this.changed.delete(owner);
      this.meter.left -= 10 + open[owner]!.length;
      const left = open[owner]!.filter(({ room }) => !this.closed[room]);
      open[owner] = left;
      if (left.length === 0) {
        this.deadEnds[owner]!++;
        this.changed.clear();
        return false;
      }
      this.forestallBlocking(owner, open);
      if (left.length === 1) this.reserve(left[0]!, open);
      // Whoever is sure of an outsider gains nothing from another whom they like no more.
      const sure = left.findIndex((option) => option.member === NOBODY && this.rivals(option).length === 0);
      const isNeedless = ({ member }: Option, at: number): boolean => at > sure && member === NOBODY;
      if (sure >= 0) this.close(owner, left.filter(isNeedless));
    }
    return true;
  }

  /** A member whom the owner either gets or would leave for must not want to leave for the owner. */
  private forestallBlocking(owner: number, open: readonly Option[][]): void {
    const [best, second] = open[owner]!;
    for (const { room, rank, member, rankBack } of this.rows[owner]!) {
      if (rank > best!.rank) break;
      this.meter.left--;
      const isWanted = rank < best!.rank || this.isSuper || (room === best!.room && second?.rank !== rank);
      if (member === NOBODY || !isWanted) continue;
      const theirs = open[member]!;
      const tooLow = this.isSuper ? rankBack : rankBack + 1;
      for (let at = theirs.length - 1; at >= 0 && theirs[at]!.rank >= tooLow; at--)
        if (theirs[at]!.room !== room) this.close(member, [theirs[at]!]);
    }
  }

  /** Someone's last option is nobody else's. */
  private reserve(option: Option, open: readonly Option[][]): void {
    const { member, room } = option;
    if (member !== NOBODY)
      this.close(
        member,
        open[member]!.filter((each) => each.room !== room),
      );
    for (const rival of this.rivals(option)) this.close(rival.owner, [rival.option]);
  }

  private rivals({ other, room }: Option): { owner: number; option: Option }[] {
    const claims = this.claims.get(other) ?? [];
    this.meter.left -= claims.length;
    return claims.filter(({ option }) => option.room !== room && !this.closed[option.room]);
  }

  private close(owner: number, options: readonly Option[]): void {
    this.meter.left -= options.length;
    for (const { room, member } of options) {
      if (this.closed[room]) continue;
      this.closed[room] = 1;
      this.closedInOrder.push(room);
      this.changed.add(owner);
      if (member !== NOBODY) this.changed.add(member);
    }
  }
}
