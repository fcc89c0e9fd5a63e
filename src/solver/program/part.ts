import type { Budget } from "../budget.js";
import { ALWAYS_SETTLED } from "../fallback/local-search.js";
import { LONG_LIST } from "../fallback/repair.js";
import { randomStream } from "../lottery.js";
import { type Aim, LOWEST_RANKS } from "./aims.js";
import { costOf, type Hall, rematch } from "./rematch.js";

/** A part whose rows would have more entries than this is seldom one program. */
const MOST_WHOLE = 30_000;
const FIRST_PAIRS = 600;
const MOST_PAIRS = 1_500;
/** A group of this many is one program, however long its lists. */
const FEW_PEOPLE = 60;
const STEPS_FOR_WHOLE = 150_000_000;
const STEPS_FOR_NEIGHBOURHOOD = 50_000_000;
const MOST_IDLE = 10;
const STEPS_TO_MATCH = 100_000_000;

/** People whose rooms do not touch anyone else's. It meets aims one by one, and never goes back on an earlier one. */
export class Part {
  private readonly aims: Aim[] = [];
  private readonly pairs: number = 0;
  /** About how many its program has. */
  private readonly entries: number = 0;

  constructor(
    private readonly hall: Hall,
    readonly people: number[],
  ) {
    const { graph, domains } = hall.search;
    for (const person of people) {
      const length = domains.liveEdges(person).length;
      let rows = 0;
      for (let edge = graph.start[person]!; edge < graph.start[person + 1]!; edge++)
        if (domains.mayBlock(edge)) rows++;
      this.pairs += length / 2;
      this.entries += (length * (rows + 3)) / 2;
    }
  }

  /** Whether its program is most often a matter of milliseconds. */
  get isSmall(): boolean {
    return this.entries <= MOST_WHOLE / 10 || this.people.length <= FEW_PEOPLE;
  }

  score(aim: Aim): number {
    if (aim.ofBlocking) return this.hall.search.blockingEdges(this.people).length;
    return this.people.reduce((sum, person) => sum + this.held(aim, person), 0);
  }

  worstRank(): number {
    return this.people.reduce((worst, person) => Math.max(worst, this.held(LOWEST_RANKS, person)), 0);
  }

  /** How many the largest matching leaves alone, stable or not. Where that is too much work, the odd one out. */
  leastAlone(): number {
    const { domains, matcher } = this.hall.search;
    const alone = this.people.filter((person) => matcher.mate[person]! < 0).length;
    if (alone < 2 || alone * this.pairs > STEPS_TO_MATCH) return alone % 2;
    const mark = domains.journal.mark();
    const housed = matcher.houseMost(this.people);
    domains.journal.undo(mark);
    return this.people.length - housed;
  }

  /** Lowers the score, as one program or else a neighbourhood at a time. Says whether no lower one exists. */
  async lower(aim: Aim, budget: Budget, floor = this.floorOf(aim)): Promise<boolean> {
    const steps = this.people.length <= ALWAYS_SETTLED ? budget : budget.part(STEPS_FOR_WHOLE);
    let score = this.score(aim);
    const isProven = score <= floor || (await this.tryWhole(aim, steps));
    this.aims.push(aim);
    if (isProven || this.pairs > (LONG_LIST * this.people.length) / 2) return isProven;

    const random = randomStream(this.hall.settings.seed);
    score = this.score(aim);
    // The nearer the floor, the less there is to look for.
    for (
      let idle = 0, size = FIRST_PAIRS;
      idle < Math.min(MOST_IDLE, 3 * (score - floor)) && !budget.isSpent;
      idle++
    ) {
      budget.spend(100 * this.pairs);
      const people = this.neighbourhood(aim, Math.min(size, this.pairs / 2), random);
      const isEasy = await rematch(this.hall, people, this.aims, budget.part(STEPS_FOR_NEIGHBOURHOOD));
      const before = score;
      score = this.score(aim);
      if (score < before) idle = -1;
      else size = Math.min(MOST_PAIRS, isEasy ? size * 1.3 : size / 1.3);
    }
    return score <= floor;
  }

  async tryWhole(aim: Aim, budget: Budget, mostEntries = MOST_WHOLE): Promise<boolean> {
    const fits = this.entries <= mostEntries || this.isSmall;
    return fits && !budget.isSpent && rematch(this.hall, this.people, [...this.aims, aim], budget);
  }

  private held(aim: Aim, person: number): number {
    return costOf(this.hall, aim, person, this.hall.search.matcher.mate[person]!);
  }

  /** As if everyone could have their cheapest room, and paid half of it. */
  private floorOf(aim: Aim): number {
    const { graph, domains } = this.hall.search;
    let floor = 0;
    for (const person of this.people) {
      let least = domains.mustBeHoused[person] ? Infinity : costOf(this.hall, aim, person, -1);
      for (const edge of domains.liveEdges(person))
        least = Math.min(
          least,
          (aim.ofRank(graph.rank[edge]!) + aim.ofRank(graph.rank[graph.mirror[edge]!]!)) / 2,
        );
      floor += least;
    }
    return Math.ceil(floor);
  }

  /** Whole rooms with about `size` pairs among them, spreading from people who do badly to those they could get most easily. */
  private neighbourhood(aim: Aim, size: number, random: (bound: number) => number): number[] {
    const { search } = this.hall;
    const { graph, domains, matcher } = search;
    const { mate } = matcher;
    const couldGain = (person: number): boolean =>
      domains.liveEdges(person).some((edge) => costOf(this.hall, aim, person, edge) < this.held(aim, person));
    const troubled = aim.ofBlocking
      ? search.blockingEdges(this.people).flatMap((edge) => graph.pairOf(edge))
      : this.people.filter(couldGain);
    const loss = (edge: number): number => {
      const held = mate[graph.owner(edge)]!;
      return held < 0 ? 0 : Math.max(0, graph.tieStart[edge]! - graph.tieStart[held]!);
    };
    // People wait in line by how many ranks are given up on the way to them.
    const lines = [Array.from({ length: 4 }, () => troubled[random(troubled.length)] ?? this.people[0]!)];
    const inside = new Set<number>();
    let pairs = 0;
    for (let distance = 0; distance < lines.length; distance++) {
      for (const next of lines[distance] ?? []) {
        if (pairs >= size || inside.has(next)) continue;
        for (const person of mate[next]! < 0 ? [next] : [next, matcher.partnerOf(next)]) {
          inside.add(person);
          for (const edge of domains.liveEdges(person)) {
            if (inside.has(graph.other[edge]!)) pairs++;
            const at = distance + 1 + random(3) + loss(edge) + loss(graph.mirror[edge]!);
            lines[at] ??= [];
            lines[at].push(graph.other[edge]!);
          }
        }
      }
    }
    return [...inside];
  }
}
