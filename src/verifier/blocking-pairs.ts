import type { IndexPair, Problem, Rules } from "../solver/types.js";
import { Lists, NOBODY } from "./lists.js";

/** A matching that leaves thousands alone has millions of blocking pairs; the listing stops here. */
export const MOST_BLOCKING_PAIRS = 2_000_000;

/**
 * The pairs who would leave their roommates for each other, lower index first and in order.
 * Under super-stability, liking each other as much is enough. Linear in the entries and the result.
 */
export function findBlockingPairs(
  problem: Problem,
  partner: ArrayLike<number>,
  rules: Rules = {},
): IndexPair[] {
  const lists = new Lists(problem);
  const isSuper = rules.stability === "super";
  const wantsUpTo = new Uint32Array(lists.size);
  const wantsAnyone = new Uint8Array(lists.size);
  for (let person = 0; person < lists.size; person++) {
    const place = lists.placeOf(person, partner[person]!);
    wantsUpTo[person] = isSuper ? lists.tieEnd(person, place) : lists.tieStart(person, place);
    const atBottom = isSuper ? place === lists.end(person) : partner[person] === NOBODY;
    if (rules.unlisted === "last" && atBottom) wantsAnyone[person] = 1;
  }

  const pairs: IndexPair[] = [];
  const consider = (a: number, b: number): void => {
    if (pairs.length >= MOST_BLOCKING_PAIRS || partner[a] === b) return;
    if (!lists.isLocked(a) && !lists.isLocked(b) && !lists.isExcluded(a, b))
      pairs.push(a < b ? [a, b] : [b, a]);
  };
  forEachMutualWish(lists, wantsUpTo, (a, b) => {
    if (!wantsAnyone[a] && !wantsAnyone[b]) consider(a, b);
  });
  const anyone: number[] = [];
  for (let a = 0; rules.unlisted === "last" && a < lists.size && pairs.length < MOST_BLOCKING_PAIRS; a++) {
    if (wantsAnyone[a]) {
      for (const b of anyone) consider(a, b);
      anyone.push(a);
      continue;
    }
    for (let place = lists.start(a); place < wantsUpTo[a]!; place++) {
      if (wantsAnyone[problem.choices[place]!]) consider(a, problem.choices[place]!);
    }
  }
  return pairs.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
}

/** Visits each pair a < b in which both stand before the other's `upTo` place. */
export function forEachMutualWish(
  lists: Lists,
  upTo: Uint32Array,
  visit: (a: number, b: number) => void,
): void {
  const { size } = lists;
  const { choices } = lists.problem;
  // Group the wishes by whom they are for, so that each list is read three times and never searched.
  const cursor = new Uint32Array(size + 1);
  for (let a = 0; a < size; a++) {
    for (let place = lists.start(a); place < upTo[a]!; place++) {
      if (choices[place]! > a) cursor[choices[place]! + 1]!++;
    }
  }
  for (let b = 0; b < size; b++) cursor[b + 1]! += cursor[b]!;
  const admirers = size <= 2 ** 16 ? new Uint16Array(cursor[size]!) : new Uint32Array(cursor[size]!);
  for (let a = 0; a < size; a++) {
    for (let place = lists.start(a); place < upTo[a]!; place++) {
      if (choices[place]! > a) admirers[cursor[choices[place]!]!++] = a;
    }
  }
  const wantedBy = new Int32Array(size).fill(NOBODY);
  for (let b = 1; b < size; b++) {
    if (cursor[b - 1] === cursor[b]) continue;
    for (let place = lists.start(b); place < upTo[b]!; place++) wantedBy[choices[place]!] = b;
    for (let at = cursor[b - 1]!; at < cursor[b]!; at++) {
      if (wantedBy[admirers[at]!] === b) visit(admirers[at]!, b);
    }
  }
}
