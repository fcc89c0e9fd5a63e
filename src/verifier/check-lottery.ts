import { NOWHERE } from "../allocator/types.js";
import { type FrozenRound, type Lottery, NO_KIND, NO_PRIORITY, type Turn } from "../housing/types.js";
import { Bonds, nestTurns, partyFaults, partyWishes, type TurnTree } from "./check-parties.js";
import { type Asker, Recount, type Standing } from "./recount-beds.js";

const MOST_PROBLEMS = 50;

export interface LotteryNames {
  person(person: number): string;
  kind(kind: number): string;
}

/** The sign of the first entry that is not 0. */
const signOf = (values: readonly number[]): number => Math.sign(values.find((value) => value !== 0) ?? 0);

/**
 * Checks the parties, their order, and that none passed over a kind that it wanted more and that had room at its
 * turn. `tickets` are the numbers that the seed gives.
 */
export function checkLottery(
  round: FrozenRound,
  tickets: ArrayLike<number>,
  { turns, late, waitingFrom = turns.length }: Lottery,
  names: LotteryNames = { person: String, kind: String },
): { problems: string[]; unchecked: string[] } {
  const { housing } = round;
  const trees = nestTurns(turns, housing.pools.length);
  if (!trees) return { problems: ["The lottery does not give everyone exactly one turn."], unchecked: [] };
  const bonds = new Bonds(round);
  const problems = [...partyFaults(round, bonds, trees, names.person)];
  const askerOf = ({ members }: Turn): Asker => ({
    members,
    whole: bonds.isGroup(members) || bonds.isLock(members),
  });
  const count = new Recount(
    housing,
    trees.map(({ turn }) => askerOf(turn)),
  );
  // No bed is kept for those who wait until their turns come.
  const lastTurns = new Set(turns.slice(waitingFrom));
  const waiting = trees.map(({ turn }) => turn).filter((turn) => lastTurns.has(turn));
  for (const turn of waiting) count.ask(askerOf(turn), -1);
  const allKinds = [...new Array(housing.kindCount).keys()];
  let undecided = 0;

  const wishesOf = ({ members }: Turn): number[] => partyWishes(housing, tickets, members);

  function placeInOrder(turn: Turn, isPart: boolean): number[] {
    const { members, result } = turn;
    const silent = wishesOf(turn).length === 0;
    let [stage, bySize] = [result === "PINNED" ? 0 : 1 + Number(silent), silent];
    // The rules of version 0.2.0 let wishes count wherever a party stood.
    if (housing.keys && isPart) [stage, bySize] = [0, true];
    else if (housing.keys && result === "PINNED") bySize = false;
    else if (lastTurns.has(turn)) [stage, bySize] = [3, false];
    const priorities = members.map((member) => housing.priorities[member]!);
    return [
      stage,
      Number(members.every((member) => housing.needs[member] === 0)),
      Math.min(...priorities.map((priority) => (priority === NO_PRIORITY ? 2 ** 31 : priority))),
      bySize ? -members.length : 0,
      tickets[members[0]!]!,
    ];
  }

  /** What is wrong with a party's choice, before it is counted in. */
  function choiceFault(turn: Turn, asker: Asker, taken: Standing | undefined): string | undefined {
    const { members, result, kind, passed } = turn;
    const wishes = wishesOf(turn);
    const preferred = wishes.includes(kind) ? wishes.slice(0, wishes.indexOf(kind)) : wishes;
    const stated = preferred.map((each) => (count.waysInto(asker, each).length > 0 ? "RESERVED" : "FULL"));
    const canSplit = members.length > 1 && !bonds.isLock(members);
    if (!taken && canSplit !== (result === "SPLIT"))
      return canSplit ? "could have been split" : "cannot be split";
    const guarded = canSplit ? 2 : Number(members.every((member) => housing.needs[member] === 0));
    const before = count.asItStands(asker);
    const tiers = taken ? 3 : guarded;
    for (const each of taken ? preferred : allKinds) {
      for (const way of count.waysInto(asker, each)) {
        if (signOf(count.worstDifference(way, taken ?? before).slice(0, tiers)) <= 0) {
          return `passed over ${names.kind(each)}, which had room`;
        }
        if (signOf(count.worstDifference(taken ?? before, way).slice(0, tiers)) >= 0) undecided++;
      }
    }
    if (stated.join() !== passed.join()) return "has wrong reasons for the kinds that it passed over";
    const gain = taken ? count.worstDifference(before, taken) : [];
    if (!taken || signOf(gain) >= 0) return undefined;
    const better = allKinds.flatMap((each) => count.waysInto(asker, each));
    const avoidable =
      signOf(gain.slice(0, guarded)) < 0 ||
      better.some((way) => signOf(count.worstDifference(way, taken)) < 0);
    return avoidable ? `took a place in ${names.kind(kind)} that a later party needed` : undefined;
  }

  function replay(siblings: readonly TurnTree[]): void {
    let last: number[] | undefined;
    for (const { turn, parts } of siblings) {
      const { members, result, kind, unit } = turn;
      const blame = (fault: string | undefined): void => {
        if (fault) problems.push(`The party of ${members.map(names.person).join(", ")} ${fault}.`);
      };
      const place = placeInOrder(turn, siblings !== trees);
      if (turn === waiting[0]) for (const each of waiting) count.ask(askerOf(each), 1);
      if (last && signOf(place.map((value, at) => value - last![at]!)) < 0)
        blame("chose later than its turn");
      last = place;
      const asker = askerOf(turn);
      const seated = result === "PINNED" || result === "SEATED";
      const taken = seated && kind !== NO_KIND ? count.wayInto(asker, kind, unit) : undefined;
      if (seated ? !taken || (result === "PINNED" && unit === NOWHERE) : kind !== NO_KIND)
        blame("got a kind that had no room for it");
      else if (result !== "PINNED") blame(choiceFault(turn, asker, taken));
      if (taken) count.countIn(asker, kind, unit, result === "PINNED");
      else count.ask(asker, -1);
      for (const part of parts) count.ask(askerOf(part.turn), 1);
      replay(parts);
    }
  }
  replay(trees);

  const unchecked = [
    ...(undecided > 0
      ? [
          "That the shared units could not have been dealt to the pools in a way that left room in a kind that was passed over.",
        ]
      : []),
    ...(waiting.some(({ result, passed }) => result !== "NO_BED" && passed.length > 0)
      ? ["That those who chose last for want of a bed, and got one after all, could not have chosen sooner."]
      : []),
    ...(late.length > 0 ? ["That those who were placed late could not have kept what they drew."] : []),
  ];
  return { problems: problems.slice(0, MOST_PROBLEMS), unchecked };
}
