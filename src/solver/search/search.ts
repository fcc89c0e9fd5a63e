import type { Budget } from "../budget.js";
import type { Stability } from "../types.js";
import { depthFirst, type Split, type Visit } from "./backtrack.js";
import { Domains } from "./domains.js";
import type { Graph } from "./graph.js";
import { Matcher } from "./matcher.js";

export interface Goal {
  /** Whose blocking pairs to look at first. Everyone the search moves is added. */
  people: readonly number[];
  /** Narrows the domains before the search starts. */
  assume?: () => void;
}

export type Verdict = "found" | "impossible" | "unfinished";

const FIRST_RESTART = 20_000;

/**
 * The exact search for ties. It always holds a matching, and branches only on a pair that blocks it:
 * either the first of the two does well enough, or the second must. Indifference therefore costs no
 * branching, and in a large cohort the search touches only the people around the trouble.
 */
export class Search {
  readonly domains: Domains;
  readonly matcher: Matcher;
  /** People who may be in a blocking pair are `suspects[window[0] .. window[1])`. */
  private readonly suspects: number[] = [];
  private readonly window = new Int32Array(3);
  /** How often a split on each person has failed. Splitting there first keeps refutations short. */
  private readonly failures: Float64Array;
  private lastSplit = -1;

  constructor(
    readonly graph: Graph,
    stability: Stability,
    partner: Int32Array,
  ) {
    this.domains = new Domains(graph, stability);
    this.matcher = new Matcher(this.domains);
    this.failures = new Float64Array(graph.size);
    partner.forEach((other, person) => {
      const edge = other < 0 ? -1 : graph.edge(person, other);
      if (edge >= 0 && !this.domains.dead[edge]) this.matcher.mate[person] = edge;
    });
  }

  matching(): Int32Array {
    return this.graph.matchingOf(this.matcher.mate);
  }

  /** The edges on which one of `people` blocks and is not allowed to, one for each pair. */
  blockingEdges(people: readonly number[]): number[] {
    const edges: number[] = [];
    for (const person of people) {
      const end = this.wantedEnd(person);
      for (let edge = this.graph.start[person]!; edge < end; edge++) {
        if (person < this.graph.other[edge]! && this.blocks(edge)) edges.push(edge);
      }
    }
    return edges;
  }

  /** Whether its owner would leave what they have for it. */
  wants(edge: number): boolean {
    const person = this.graph.owner(edge);
    return edge < this.wantedEnd(person) && edge !== this.matcher.mate[person];
  }

  /** Looks for a stable matching that meets the goal. If there is one, it becomes the matching held. */
  find(goal: Goal, budget: Budget): Verdict {
    const { mate } = this.matcher;
    const { journal } = this.domains;
    for (let steps = FIRST_RESTART + 100 * goal.people.length; !budget.isSpent; steps *= 2) {
      const attempt = budget.part(steps);
      const mark = journal.mark();
      let moves: [number, number][] | undefined;
      this.domains.reasons?.clear();
      for (const _ of this.explore(goal, attempt, () => "leaf")) {
        const moved = journal.indexes.slice(mark).filter((_, at) => journal.arrays[mark + at] === mate);
        moves = moved.map((person) => [person, mate[person]!]);
        break;
      }
      for (const [person, edge] of moves ?? []) mate[person] = edge;
      if (moves) return "found";
      if (!attempt.isSpent) return "impossible";
    }
    return "unfinished";
  }

  /** After "impossible": the people in `domains.reasons`. Two of them block, whatever the others do. */
  blamed(): number[] {
    return [...new Set([...(this.domains.reasons ?? [])].flatMap((edge) => this.graph.pairOf(edge)))];
  }

  /** Walks the search tree, asking `atStable` how to go on from each stable matching. Leaves no trace. */
  *explore(goal: Goal, budget: Budget, atStable: () => Visit): Generator<void> {
    const { journal } = this.domains;
    const mark = journal.mark();
    this.domains.budget = budget;
    this.lastSplit = -1;
    try {
      journal.write(this.window, 2, mark);
      for (const person of goal.people) {
        this.suspect(person);
        this.domains.activate(person);
      }
      goal.assume?.();
      yield* depthFirst(journal, () => {
        budget.spend(10);
        if (!this.domains.propagate() || budget.isSpent || !this.rehouse()) return this.fail();
        this.suspectTheMoved();
        const edge = this.worstBlockingEdge();
        return edge < 0 ? atStable() : this.splitOn(edge);
      });
    } finally {
      journal.undo(mark);
    }
  }

  private fail(): Visit {
    if (this.lastSplit >= 0) for (const person of this.graph.pairOf(this.lastSplit)) this.failures[person]!++;
    return "dead end";
  }

  /** Brings the matching in line with what the domains have lost since the last visit. */
  private rehouse(): boolean {
    const { journal, dead, mustBeHoused } = this.domains;
    const { matcher, graph } = this;
    const homeless: number[] = [];
    this.domains.budget.spend(4 * (journal.mark() - this.window[2]!));
    for (let at = this.window[2]!, end = journal.mark(); at < end; at++) {
      const index = journal.indexes[at]!;
      if (journal.arrays[at] === mustBeHoused) homeless.push(index);
      if (journal.arrays[at] !== dead || matcher.mate[graph.owner(index)] !== index) continue;
      homeless.push(graph.owner(index), graph.other[index]!);
      matcher.unpair(graph.owner(index));
    }
    return homeless.every(
      (person) => !mustBeHoused[person] || matcher.mate[person]! >= 0 || matcher.house(person),
    );
  }

  private suspectTheMoved(): void {
    const { journal } = this.domains;
    for (let at = this.window[2]!, end = journal.mark(); at < end; at++) {
      if (journal.arrays[at] === this.matcher.mate) this.suspect(journal.indexes[at]!);
    }
    journal.write(this.window, 2, journal.mark());
  }

  private suspect(person: number): void {
    this.suspects[this.window[1]!] = person;
    this.domains.journal.write(this.window, 1, this.window[1]! + 1);
  }

  private worstBlockingEdge(): number {
    const { graph, window, failures } = this;
    let worst = -1;
    let most = -1;
    let cleared = window[1]!;
    for (let at = window[0]!; at < window[1]!; at++) {
      const person = this.suspects[at]!;
      const end = this.wantedEnd(person);
      this.domains.budget.spend(1 + end - graph.start[person]!);
      for (let edge = graph.start[person]!; edge < end; edge++) {
        if (!this.blocks(edge)) continue;
        cleared = Math.min(cleared, at);
        const weight = failures[person]! + failures[graph.other[edge]!]!;
        if (weight > most) [worst, most] = [edge, weight];
      }
    }
    this.domains.journal.write(window, 0, cleared);
    return worst;
  }

  private wantedEnd(person: number): number {
    const { start, tieStart, tieEnd } = this.graph;
    const mate = this.matcher.mate[person]!;
    if (mate < 0) return start[person + 1]!;
    return this.domains.isSuper ? tieEnd[mate]! : tieStart[mate]!;
  }

  /** Whether an edge that its owner wants is wanted back. */
  private blocks(edge: number): boolean {
    return this.domains.binds[edge] === 1 && this.wants(this.graph.mirror[edge]!);
  }

  private splitOn(edge: number): Split {
    const { domains, graph } = this;
    const person = graph.owner(edge);
    const wellEnough = domains.isSuper ? graph.tieStart[edge]! : graph.tieEnd[edge]!;
    const branch = (narrow: () => void) => (): void => {
      this.lastSplit = edge;
      domains.activate(person);
      domains.activate(graph.other[edge]!);
      narrow();
    };
    return [
      branch(() => domains.demand(person, wellEnough)),
      branch(() => domains.killBefore(person, wellEnough)),
    ];
  }
}
