import type { Budget, Settings } from "../budget.js";
import { Graph } from "../search/graph.js";
import { Search, type Verdict } from "../search/search.js";
import { NOBODY } from "../table.js";
import type { Surroundings } from "./surroundings.js";

/** Asks of the members of some surroundings, or of any part of them, whether they can be housed so that no two of them block. */
export class Trial {
  private readonly search: Search;
  private readonly people: number[];
  private readonly placeOf: Map<number, number>;

  /** The search starts from `partner`, in which few pairs block. */
  constructor(around: Surroundings, partner: Int32Array, settings: Settings) {
    this.people = around.people;
    this.placeOf = around.placeOf;
    const start = Int32Array.from(around.people, (person) => this.placeOf.get(partner[person]!) ?? NOBODY);
    this.search = new Search(new Graph(around.problem), settings.stability, start);
    this.search.domains.reasons = new Set();
  }

  /** "impossible" says that `members` are a core. */
  house(members: readonly number[], budget: Budget): Verdict {
    const { graph, domains } = this.search;
    const places = members.map((person) => this.placeOf.get(person)!);
    const isMember = new Uint8Array(graph.size);
    for (const place of places) isMember[place] = 1;
    for (let edge = 0; edge < graph.other.length; edge++)
      domains.binds[edge] = isMember[graph.other[edge]!]! & isMember[graph.owner(edge)]!;
    budget.spend(graph.other.length);
    return this.search.find({ people: places }, budget);
  }

  /** After "impossible": those whom the refutation needed. */
  get blamed(): number[] {
    return this.search.blamed().map((place) => this.people[place]!);
  }

  /** After "found": someone's roommate. */
  roommateOf(person: number): number {
    return this.people[this.search.matcher.partnerOf(this.placeOf.get(person)!)] ?? NOBODY;
  }
}
