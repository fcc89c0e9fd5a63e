import { InputError } from "../solver/input-error.js";
import { areKeptApart, type Model, needsOf, suits } from "./model.js";
import { type AllocationProblem, type Labels, NOWHERE } from "./types.js";

export const MOST_BEDS = 64;
export const MOST_AFFINITY = 1_000_000;
export const MOST_EFFORT = 1_000;

const LIMITS = {
  people: { most: 1_000_000, what: "people in an allocation" },
  units: { most: 1_000_000, what: "units" },
  links: { most: 25_000_000, what: "wishes, keep-apart pairs and affinities together" },
  needs: { most: 32, what: "different needs" },
} as const;

export function checkAllocationLimit(limit: keyof typeof LIMITS, actual: number): void {
  const { most, what } = LIMITS[limit];
  if (actual <= most) return;
  throw new InputError(
    `The limit is ${most.toLocaleString("en")} ${what}; this input has ${actual.toLocaleString("en")}.`,
  );
}

export function checkBeds(beds: unknown, unit: () => string): asserts beds is number {
  if (typeof beds === "number" && Number.isInteger(beds) && beds >= 1 && beds <= MOST_BEDS) return;
  const given = typeof beds === "string" ? `the text "${beds}"` : beds === undefined ? "none" : String(beds);
  throw new InputError(`A unit has 1 to ${MOST_BEDS} beds, but ${unit()} has ${given}.`);
}

export function listTags(mask: number, labels: Labels): string {
  return [...Array(32).keys()]
    .filter((bit) => (mask >>> bit) & 1)
    .map(labels.tag)
    .join(" and ");
}

/** What must hold before a model is built. */
export function checkSizes(problem: AllocationProblem, labels: Labels): void {
  const { offsets, choices, beds, excluded = [], affinity, groups = [] } = problem;
  checkAllocationLimit("people", offsets.length - 1);
  checkAllocationLimit("units", beds.length);
  checkAllocationLimit(
    "links",
    choices.length + excluded.length + (affinity?.kind === "sparse" ? affinity.values.length : 0),
  );
  for (const [unit, count] of beds.entries()) checkBeds(count, () => labels.unit(unit));
  const largest = beds.reduce((most, count) => Math.max(most, count), 0) || MOST_BEDS;
  const groupOf = new Map<number, number>();
  for (const [at, group] of groups.entries()) {
    if (group.length > largest) {
      throw new InputError(
        `${nameGroup(group, labels)} has ${group.length} people, but no unit has more than ${largest} ${largest === 1 ? "bed" : "beds"}. Split the group.`,
      );
    }
    for (const member of group) {
      const earlier = groupOf.get(member);
      if (earlier !== undefined) {
        const where = earlier === at ? "twice in one group" : "in two groups";
        throw new InputError(
          `Each person can be in one group only, but ${labels.person(member)} is ${where}.`,
        );
      }
      groupOf.set(member, at);
    }
  }
}

function nameGroup(group: readonly number[], labels: Labels): string {
  return `The group of ${group.slice(0, 4).map(labels.person).join(", ")}${group.length > 4 ? " and others" : ""}`;
}

/** Refuses rules that contradict each other or the units, however many beds are free. */
export function checkRulesAgree(model: Model, labels: Labels): void {
  const { problem, beds, tags, needs, pinned } = model;
  const largestByTags = new Map<number, number>();
  for (const [unit, mask] of tags.entries())
    largestByTags.set(mask, Math.max(largestByTags.get(mask) ?? 0, beds[unit]!));
  const largestByNeeds = new Map<number, number>();
  const largestWith = (wanted: number): number => {
    const largest =
      largestByNeeds.get(wanted) ??
      [...largestByTags].reduce((most, [mask, count]) => (wanted & ~mask ? most : Math.max(most, count)), 0);
    largestByNeeds.set(wanted, largest);
    return largest;
  };
  for (const [person, wanted] of needs.entries()) {
    if (wanted === 0 || largestWith(wanted) > 0) continue;
    throw new InputError(`No unit has ${listTags(wanted, labels)}, which ${labels.person(person)} needs.`);
  }
  for (const group of problem.groups ?? []) {
    const conflict = findConflict(model, group, labels);
    if (conflict) throw new InputError(`${nameGroup(group, labels)} cannot share: ${conflict}.`);
    const wanted = needsOf(model, group);
    if (wanted !== 0 && largestWith(wanted) < group.length) {
      throw new InputError(
        `${nameGroup(group, labels)} needs ${group.length} beds in a unit with ${listTags(wanted, labels)}, and there is no such unit.`,
      );
    }
    if (group.some((member) => ![NOWHERE, pinned[member]].includes(problem.pinned?.[member] ?? NOWHERE))) {
      throw new InputError(`${nameGroup(group, labels)} is pinned to more than one unit.`);
    }
  }
  const pinnedTo = new Map<number, number[]>();
  for (const [person, unit] of pinned.entries()) {
    if (unit === NOWHERE) continue;
    if (!suits(model, unit, person)) {
      throw new InputError(
        `The pool or needs of ${labels.person(person)} rule out their pin to ${labels.unit(unit)}.`,
      );
    }
    if (!pinnedTo.get(unit)?.push(person)) pinnedTo.set(unit, [person]);
  }
  for (const [unit, people] of pinnedTo) {
    const conflict =
      people.length > beds[unit]! ? "it has too few beds" : findConflict(model, people, labels);
    if (conflict) throw new InputError(`Those pinned to ${labels.unit(unit)} cannot share it: ${conflict}.`);
  }
}

function findConflict(model: Model, people: readonly number[], labels: Labels): string | undefined {
  for (const [at, b] of people.entries()) {
    for (const a of people.slice(0, at)) {
      const fault =
        model.pools[a] !== model.pools[b]
          ? "in different pools"
          : areKeptApart(model, a, b)
            ? "to be kept apart"
            : "";
      if (fault) return `${labels.person(a)} and ${labels.person(b)} are ${fault}`;
    }
  }
  return undefined;
}
