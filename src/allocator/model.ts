import { buildLinks, findLink, KEPT_APART, type Links } from "./links.js";
import { type AllocationProblem, ANY_POOL, APART, NOWHERE } from "./types.js";

export const NOBODY = -1;

/** A problem with every default filled in, laid out for the search. */
export interface Model {
  problem: AllocationProblem;
  size: number;
  beds: Uint8Array;
  links: Links;
  /** Empty unless the affinity is dense. */
  dense: Int16Array;
  /** Whoever is this person's sole first choice and has them as theirs, unless a pool or a rule parts them. */
  mate: Int32Array;
  /** Each group is a ring. Someone in no group follows themselves. */
  nextInGroup: Int32Array;
  needs: Int32Array;
  tags: Int32Array;
  pools: Int32Array;
  unitPools: Int32Array;
  /** Spread over each group. */
  pinned: Int32Array;
  /** False if there are no groups, needs, pools or pins, whose arrays the search then need not read. */
  hasRules: boolean;
}

export function buildModel(problem: AllocationProblem): Model {
  const size = problem.offsets.length - 1;
  const units = problem.beds.length;
  const model: Model = {
    problem,
    size,
    beds: problem.beds,
    links: buildLinks(problem),
    dense: problem.affinity?.kind === "dense" ? problem.affinity.values : new Int16Array(0),
    mate: new Int32Array(size).fill(NOBODY),
    nextInGroup: new Int32Array(size).map((_, person) => person),
    needs: problem.needs ? new Int32Array(problem.needs) : new Int32Array(size),
    tags: problem.tags ? new Int32Array(problem.tags) : new Int32Array(units),
    pools: problem.pools ?? new Int32Array(size),
    unitPools: problem.unitPools ?? new Int32Array(units).fill(ANY_POOL),
    pinned: problem.pinned?.slice() ?? new Int32Array(size).fill(NOWHERE),
    hasRules: Boolean(
      problem.groups?.length ||
        problem.needs?.some(Boolean) ||
        problem.pools?.some(Boolean) ||
        problem.unitPools?.some((pool) => pool > 0) ||
        problem.pinned?.some((unit) => unit !== NOWHERE),
    ),
  };
  for (const group of problem.groups ?? []) {
    const pin = Math.max(NOWHERE, ...group.map((member) => model.pinned[member]!));
    for (const [at, member] of group.entries()) {
      model.nextInGroup[member] = group[(at + 1) % group.length]!;
      model.pinned[member] = pin;
    }
  }
  for (let person = 0; person < size; person++) {
    const choice = soleFirstChoice(problem, person);
    if (choice === NOBODY || soleFirstChoice(problem, choice) !== person) continue;
    if (model.pools[person] === model.pools[choice] && !areKeptApart(model, person, choice)) {
      model.mate[person] = choice;
    }
  }
  return model;
}

export function soleFirstChoice(
  { offsets, choices, ranks }: Pick<AllocationProblem, "offsets" | "choices" | "ranks">,
  person: number,
): number {
  const first = offsets[person]!;
  const length = offsets[person + 1]! - first;
  return length === 0 || (length > 1 && ranks?.[first + 1] === 0) ? NOBODY : choices[first]!;
}

/** For two of one pool. */
export function areKeptApart({ links, dense, size }: Model, a: number, b: number): boolean {
  if (dense.length > 0 && dense[a * size + b] === APART) return true;
  const link = findLink(links, a, b);
  return link >= 0 && (links.bits[link]! & KEPT_APART) !== 0;
}

/** Whether the unit has the person's tags, and is not set aside for another pool. */
export function suits({ needs, tags, pools, unitPools }: Model, unit: number, person: number): boolean {
  const pool = unitPools[unit]!;
  return (needs[person]! & ~tags[unit]!) === 0 && (pool === ANY_POOL || pool === pools[person]);
}

export function groupOf({ nextInGroup }: Model, person: number): number[] {
  const group = [person];
  for (let next = nextInGroup[person]!; next !== person; next = nextInGroup[next]!) group.push(next);
  return group;
}

export function needsOf({ needs }: Model, people: readonly number[]): number {
  return people.reduce((all, person) => all | needs[person]!, 0);
}
