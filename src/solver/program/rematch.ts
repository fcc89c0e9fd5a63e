import type { Budget, Settings } from "../budget.js";
import { ticket } from "../lottery.js";
import type { Search } from "../search/search.js";
import type { Aim } from "./aims.js";
import { minimise } from "./minimise.js";
import type { Program, Row } from "./program.js";

/** A matching to improve. With `takesStrangers`, whoever has no edge will room with someone unlisted. */
export interface Hall {
  search: Search;
  settings: Settings;
  takesStrangers: boolean;
}

/** What it costs for someone to hold an edge, or none. */
export function costOf(
  { search: { graph }, takesStrangers }: Hall,
  aim: Aim,
  person: number,
  edge: number,
): number {
  if (edge >= 0) return aim.ofRank(graph.rank[edge]!);
  const { offsets } = graph.problem;
  return takesStrangers ? aim.ofRank(offsets[person + 1]! - offsets[person]!) : aim.ofAlone;
}

/**
 * Gives `group` the best rooms for the last of `aims` that do no worse by the others, while everyone
 * else stays put. Says whether that is proven. Each pair is a column, each person has at most one,
 * and each pair that could block is a row: one of the two does well enough.
 */
export async function rematch(
  hall: Hall,
  group: readonly number[],
  aims: readonly Aim[],
  budget: Budget,
): Promise<boolean> {
  const { search } = hall;
  const { seed } = hall.settings;
  const { graph, domains, matcher } = search;
  const { other, mirror } = graph;
  // In lottery order, so that the order of the input does not choose among equally good rooms.
  const people = group.toSorted((a, b) => ticket(seed, a) - ticket(seed, b));
  const edgesOf = new Map<number, number[]>(people.map((person) => [person, []]));
  for (const person of people)
    edgesOf.set(
      person,
      domains.liveEdges(person).filter((edge) => edgesOf.has(other[edge]!)),
    );
  const rooms = people.flatMap((person) => edgesOf.get(person)!.filter((edge) => person < other[edge]!));
  if (rooms.length === 0) return true;
  const columnOf = new Map(
    rooms.flatMap((edge, at) => [
      [edge, at],
      [mirror[edge]!, at],
    ]),
  );
  const columnsBefore = (person: number, end: number): number[] =>
    edgesOf
      .get(person)!
      .filter((edge) => edge < end)
      .map((edge) => columnOf.get(edge)!);
  const wellEnough = (edge: number): number[] =>
    columnsBefore(graph.owner(edge), domains.isSuper ? graph.tieStart[edge]! : graph.tieEnd[edge]!);

  const start: Program["start"] = rooms.map((edge) => (matcher.mate[graph.owner(edge)] === edge ? 1 : 0));
  const rows: Row[] = [];
  for (const person of people) {
    rows.push({ columns: columnsBefore(person, Infinity), least: domains.mustBeHoused[person]!, most: 1 });
    for (let edge = graph.start[person]!; edge < graph.start[person + 1]!; edge++) {
      const [back, isInside] = [mirror[edge]!, edgesOf.has(other[edge]!)];
      if (!domains.mayBlock(edge) || (isInside ? edge > back : !search.wants(back))) continue;
      const columns = new Set(
        [wellEnough(edge), isInside ? wellEnough(back) : [], columnOf.get(edge) ?? []].flat(),
      );
      // One more column lets the pair block, at a price.
      if (aims[0]!.ofBlocking) columns.add(start.push(search.wants(edge) && search.wants(back) ? 1 : 0) - 1);
      rows.push({ columns: [...columns], least: 1 });
    }
  }
  // Without this row, the relaxation houses an odd number of people in half rooms.
  if (people.length % 2 === 1) rows.push({ columns: [...rooms.keys()], most: people.length >> 1 });
  const costsBy = (aim: Aim): number[] => {
    const gain = (edge: number): number =>
      costOf(hall, aim, graph.owner(edge), edge) - costOf(hall, aim, graph.owner(edge), -1);
    return start.map((_, at) =>
      at < rooms.length ? gain(rooms[at]!) + gain(mirror[rooms[at]!]!) : aim.ofBlocking,
    );
  };
  for (const costs of aims.slice(0, -1).map(costsBy)) {
    const columns = [...costs.keys()].filter((at) => costs[at] !== 0);
    const most = costs.reduce((sum, cost, at) => sum + cost * start[at]!, 0);
    rows.push({ columns, weights: columns.map((at) => costs[at]!), most });
  }

  const pairs = rooms.map((edge) => graph.pairOf(edge));
  const { chosen, isProven } = await minimise({ costs: costsBy(aims.at(-1)!), start, rows, pairs }, budget);
  for (const person of people) matcher.mate[person] = -1;
  for (const [edge, at] of columnOf) if (chosen[at]) matcher.mate[graph.owner(edge)] = edge;
  return isProven;
}
