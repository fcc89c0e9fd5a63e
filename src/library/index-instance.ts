import { checkPairRules } from "../solver/check-input.js";
import { InputError } from "../solver/input-error.js";
import { checkLimit } from "../solver/limits.js";
import { Prefixes } from "../solver/prefixes.js";
import type { IndexPair, Instance, Problem, Rules } from "../solver/types.js";
import { indexLists } from "./index-lists.js";
import { readName, unknownName } from "./names.js";

/** An instance, or just its `preferences`. */
export type InstanceInput = Instance | Instance["preferences"];

export interface IndexedInstance {
  /** Everyone in input order; a person's index is their place here. */
  names: string[];
  problem: Problem;
  warnings: string[];
}

const MOST_WARNINGS = 100;
const FIELDS = ["preferences", "people", "excluded", "forbidden", "locked"];

/** Checks an instance and turns its names into indexes. `rules` only words the warnings. */
export function indexInstance(input: InstanceInput, rules: Rules = {}): IndexedInstance {
  const { names, problem, warnings } = indexPeople(unwrap(input));
  return {
    names,
    problem,
    warnings: [...misplacedFields(names), ...warnings, ...oneSidedWarnings(problem, rules)],
  };
}

/** Beside bare lists, `forbidden: [["Ann", "Bo"]]` is one more list, and the rule would be lost in silence. */
function misplacedFields(names: readonly string[]): string[] {
  return FIELDS.filter((field) => field !== "preferences" && names.includes(field)).map(
    (field) =>
      `"${field}" is read as a person. To use it as a field, write { "preferences": { … }, "${field}": … }.`,
  );
}

/** The people, their lists and the pair rules. `otherFields` are those that the caller reads. */
export function indexPeople(
  instance: Instance,
  otherFields: readonly string[] = [],
): IndexedInstance & { indexOf: Map<string, number> } {
  const names = namesOf(instance);
  const indexOf = new Map(names.map((name, person) => [name, person]));
  const warnings = Object.keys(instance)
    .filter((field) => !FIELDS.includes(field) && !otherFields.includes(field))
    .map((field) => `The field "${field}" is not known and was ignored.`);
  const problem = indexLists(instance.preferences, names, indexOf, warnings);
  for (const rule of ["excluded", "forbidden", "locked"] as const) {
    const pairs = readPairs(instance[rule], rule, indexOf);
    if (pairs.length > 0) problem[rule] = pairs;
  }
  checkPairRules(problem, (person) => `"${names[person]}"`);

  if (warnings.length > MOST_WARNINGS) {
    warnings.splice(
      MOST_WARNINGS,
      Infinity,
      `${warnings.length - MOST_WARNINGS} more warnings are not shown.`,
    );
  }
  return { names, indexOf, problem, warnings };
}

export function oneSidedWarnings(problem: Problem, { unlisted }: Rules): string[] {
  const oneSided = countOneSided(problem);
  if (oneSided === 0) return [];
  const effect = unlisted === "last" ? "" : ", so such a pair cannot room together";
  const count = oneSided === 1 ? "1 listing is" : `${oneSided} listings are`;
  return [`${count} one-sided: the person listed does not list back${effect}.`];
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function unwrap(input: unknown): Instance {
  if (isRecord(input) && !(input instanceof Map)) {
    if (isRecord(input.preferences)) return input as unknown as Instance;
    if (Object.values(input).some(Array.isArray) || Object.keys(input).length === 0) {
      return { preferences: input as Instance["preferences"] };
    }
  }
  throw new InputError('An instance is an object like { "preferences": { "Ann": ["Bo"], "Bo": ["Ann"] } }.');
}

function namesOf({ preferences, people }: Instance): string[] {
  const owners = Object.keys(preferences);
  checkLimit("people", owners.length);
  if (owners.some((name) => name.trim() === "")) throw new InputError("A list belongs to a blank name.");
  if (people === undefined || people === null) return owners;
  if (!Array.isArray(people)) throw new InputError('"people" must be an array of names.');
  checkLimit("people", people.length);
  const stated = people.flatMap((value) => readName(value, '"people"') ?? []);
  return [...new Set([...stated, ...owners])];
}

function readPairs(pairs: unknown, rule: string, indexOf: Map<string, number>): IndexPair[] {
  if (pairs === undefined || pairs === null) return [];
  if (!Array.isArray(pairs))
    throw new InputError(`"${rule}" must be an array of pairs, like [["Ann", "Bo"]].`);
  return pairs.map((pair: unknown, at) => {
    const where = `pair ${at + 1} of "${rule}"`;
    const members = Array.isArray(pair) ? pair.flatMap((value) => readName(value, `"${rule}"`) ?? []) : [];
    if (members.length !== 2) throw new InputError(`Expected two names in ${where}.`);
    const [a, b] = members.map((name) => {
      if (!indexOf.has(name)) throw unknownName(name, where, indexOf);
      return indexOf.get(name)!;
    });
    return [a!, b!];
  });
}

function countOneSided(problem: Problem): number {
  const { offsets, choices } = problem;
  const size = offsets.length - 1;
  if (choices.length === size * (size - 1)) return 0;
  const lists = new Prefixes(problem);
  let count = 0;
  for (let person = 0; person < size; person++) {
    for (let entry = offsets[person]!; entry < offsets[person + 1]!; entry++) {
      if (!lists.has(choices[entry]!, person)) count++;
    }
  }
  return count;
}
