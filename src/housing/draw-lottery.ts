import { NOWHERE } from "../allocator/types.js";
import { findWaiting } from "./admit.js";
import { BedCount, type Seat, type Shortfall } from "./bed-count.js";
import { Follower } from "./follower.js";
import { standingOf } from "./line.js";
import { compareInOrder, drawTickets, wishesOf } from "./order.js";
import { needsOf, type Party, PartyMaker } from "./parties.js";
import { type FrozenRound, NO_KIND, type PassReason, type Turn } from "./types.js";

export interface Draw {
  turns: Turn[];
  waitingFrom: number;
  /** The party of each turn. */
  parties: Party[];
  /** Each unit's pool after the last turn, or ANY_POOL if no pool claimed it. */
  poolOf: Int32Array;
}

/**
 * The line decides who gets a bed. Then comes serial dictatorship over kinds: each party in its turn gets the best kind
 * that still has room for it.
 */
export function drawLottery(round: FrozenRound, seed: number): Draw {
  const { housing } = round;
  const tickets = drawTickets(housing, seed);
  const maker = new PartyMaker(round);
  const all = maker.form().parties;
  const count = new BedCount(housing, all);
  const follower = new Follower(round, count);
  const turns: Turn[] = [];
  const parties: Party[] = [];

  function inOrder(these: readonly Party[], largestFirst = false): Party[] {
    const keyed = these.map((party) => {
      const { members } = party;
      const key = [
        ...standingOf(housing, members),
        largestFirst ? -members.length : 0,
        tickets[members[0]!]!,
      ];
      return { party, key };
    });
    return keyed.sort((a, b) => compareInOrder(a.key, b.key)).map(({ party }) => party);
  }

  function takeTurn(party: Party): void {
    const { members, pin } = party;
    const wishes = pin === NOWHERE ? wishesOf(housing, tickets, members) : [];
    const kinds = function* (): Generator<number> {
      yield* wishes;
      yield* follower.kindsFor(members).filter((kind) => !wishes.includes(kind));
    };
    const canSplit = maker.canSplit(party);
    // Later parties' needs (tier 1) outrank a party with none. Their beds (tier 2) also outrank its staying together.
    const guardedTiers = canSplit ? 2 : needsOf(housing, members) === 0 ? 1 : 0;
    const seat =
      pin === NOWHERE
        ? chooseSeat(count, party, kinds(), guardedTiers)
        : { kind: housing.units[pin]!.kind, unit: pin };
    const got = seat ? wishes.indexOf(seat.kind) : -1;
    const passed = wishes
      .slice(0, got < 0 ? undefined : got)
      .map((kind): PassReason => (count.seats(party, kind).length > 0 ? "RESERVED" : "FULL"));
    const result = pin !== NOWHERE ? "PINNED" : seat ? "SEATED" : canSplit ? "SPLIT" : "NO_BED";
    turns.push({ members, result, kind: seat?.kind ?? NO_KIND, unit: seat?.unit ?? NOWHERE, passed });
    parties.push(party);
    if (seat) {
      count.take(party, seat);
      follower.note(members, seat.kind);
      return;
    }
    count.expect(party, -1);
    const parts = canSplit ? inOrder(maker.split(party), true) : [];
    for (const part of parts) count.expect(part, 1);
    for (const part of parts) takeTurn(part);
  }

  for (const party of inOrder(all.filter(({ pin }) => pin !== NOWHERE))) takeTurn(party);
  const line = inOrder(all.filter(({ pin }) => pin === NOWHERE));
  const waiting = findWaiting(count, maker, line);
  const admitted = line.filter((party) => !waiting.has(party));
  const hasWishes = ({ members }: Party): boolean => wishesOf(housing, tickets, members).length > 0;
  for (const party of admitted.filter(hasWishes)) takeTurn(party);
  // Among those who have no wishes, the large go first, while there are whole units for them.
  const indifferent = admitted.filter((party) => !hasWishes(party));
  for (const party of inOrder(indifferent, true)) takeTurn(party);
  const waitingFrom = turns.length;
  for (const party of waiting) count.expect(party, 1);
  for (const party of waiting) takeTurn(party);
  return { turns, waitingFrom, parties, poolOf: count.poolOf };
}

/**
 * The first seat that leaves later parties no worse off, or else the one that adds least to their shortfall.
 * Undefined if even that one makes the first `guardedTiers` entries of the shortfall worse.
 */
function chooseSeat(
  count: BedCount,
  party: Party,
  kinds: Iterable<number>,
  guardedTiers: number,
): Seat | undefined {
  const before = count.shortfall();
  let best: { seat: Seat; shortfall: Shortfall } | undefined;
  for (const kind of kinds) {
    for (const seat of count.seats(party, kind)) {
      const shortfall = count.shortfallWith(party, seat);
      if (compareInOrder(shortfall, before) <= 0) return seat;
      if (!best || compareInOrder(shortfall, best.shortfall) < 0) best = { seat, shortfall };
    }
  }
  return best && compareInOrder(best.shortfall, before, guardedTiers) <= 0 ? best.seat : undefined;
}
