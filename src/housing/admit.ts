import type { BedCount } from "./bed-count.js";
import { compareInOrder } from "./order.js";
import type { Party, PartyMaker } from "./parties.js";

/** The entries of a shortfall that are about having a bed at all. */
const NEEDS_AND_BEDS = 2;

/**
 * Goes down the line, and returns the parties for whom the count has no bed left. It must expect the whole line, and
 * afterwards expects only the others. Of a party that can be split, those who fit still count against later ones.
 */
export function findWaiting(count: BedCount, maker: PartyMaker, line: readonly Party[]): Set<Party> {
  const piecesOf = (party: Party): Party[] =>
    maker.canSplit(party)
      ? party.members.map((one) => ({ ...party, members: [one], bond: "NONE" }))
      : [party];
  const isShort = compareInOrder(count.shortfall(), [0, 0], NEEDS_AND_BEDS) > 0;
  const waiting = new Set<Party>();
  const counted: Party[] = [];
  for (const party of line) count.expect(party, -1);
  for (const party of line) {
    for (const piece of piecesOf(party)) {
      if (count.hasSeatFor(piece) && (!isShort || fits(count, piece))) counted.push(piece);
      else waiting.add(party);
    }
  }
  for (const piece of isShort ? counted : []) count.expect(piece, -1);
  for (const party of line) if (!waiting.has(party)) count.expect(party, 1);
  return waiting;
}

/** If so, the count expects the party from now on. */
function fits(count: BedCount, party: Party): boolean {
  const before = count.shortfall();
  count.expect(party, 1);
  if (compareInOrder(count.shortfall(), before, NEEDS_AND_BEDS) <= 0) return true;
  count.expect(party, -1);
  return false;
}
