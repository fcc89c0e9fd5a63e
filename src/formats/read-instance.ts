import { readAnswers } from "../preferences/check-questionnaire.js";
import { freezeQuestionnaire } from "../preferences/questionnaire.js";
import type { FrozenQuestionnaire } from "../preferences/types.js";
import { InputError } from "../solver/input-error.js";
import type { Instance, Unlisted } from "../solver/types.js";
import { flagsFor, USE_A_FLAG } from "./advice.js";
import type {
  ImportPlan,
  KnownPerson,
  PeopleRead,
  PlannedPerson,
  ReadOptions,
  TableOptions,
} from "./import-types.js";
import { PAIR_RULES } from "./lists/read-json.js";
import { fold } from "./people/keys.js";
import { partiesOf } from "./people/parties.js";
import { planImport } from "./plan-import.js";
import { listed, quote } from "./problems.js";
import { reportProblems } from "./report-plan.js";
import { countPeople } from "./summary.js";

const MAX_PAIRS_ACROSS_POOLS = 2_000_000;

export interface ReadInstanceOptions extends ReadOptions {
  /** A file of everyone who takes part, also those who never answered. */
  roster?: Uint8Array;
  rosterOptions?: TableOptions;
  /** How the instance will be solved. With "last", pools are kept apart by excluding the pairs across them. */
  unlisted?: Unlisted;
}

export interface ReadInstance {
  instance: Instance;
  read: PeopleRead;
  notices: string[];
  /** Everyone's details, by their name in the instance. */
  people: Map<string, PlannedPerson>;
  /** The answers to the columns that were taken as questions, in the order of `instance.people`. */
  questionnaire?: FrozenQuestionnaire;
  roomRules?: ImportPlan["roomRules"];
}

/** Reads rankings in any supported form. Throws an `InputError` that has one line for each fault. */
export async function readInstance(
  bytes: Uint8Array,
  { roster, rosterOptions, unlisted, ...options }: ReadInstanceOptions = {},
): Promise<ReadInstance> {
  const { answers: given, forRooms, pools } = options;
  const first =
    roster &&
    (await planImport(roster, {
      advice: flagsFor("roster"),
      ...rosterOptions,
      answers: given,
      forRooms,
      pools,
    }));
  const notices = first ? reportProblems(first, "Roster: ") : [];
  const known = first?.people ?? [];
  if (known.some(({ tiers }) => tiers?.length)) notices.push("Roster: its rankings are not used.");
  const remembered = first?.learnt;
  const plan = await planImport(bytes, { advice: USE_A_FLAG, ...options, known, remembered });
  notices.push(...reportProblems(plan));
  const used = new Set([...(remembered ?? []), ...plan.learnt].map(({ key }) => key));
  for (const { key } of options.answers ?? []) {
    if (!used.has(key)) notices.push(`Nothing asks ${quote(key)}, so that answer is not used.`);
  }
  const questions = plan.questions.map(({ weight = 3, ...question }) => ({ ...question, weight }));
  if (questions.length > 0) {
    notices.push(
      `Fit is worked out from ${listed(
        questions.map(({ text }) => quote(text)),
        100,
      )}.`,
    );
  } else if (options.addQuestions) notices.push("No column was taken for a question about living together.");
  if (
    !options.forRooms &&
    plan.shape === "ROSTER" &&
    questions.length === 0 &&
    plan.pairs.locked.length === 0 &&
    plan.people.every(({ avoids }) => !avoids)
  ) {
    const fault =
      "No rankings were found: no column names the people of other rows. " +
      'Give a roster (--roster FILE), or say which columns hold choices (--column "HEADING=choice").';
    throw new InputError([fault, ...notices.slice(0, 20)].join("\n"));
  }
  const mentioned = new Set(plan.people.map((person) => person.known));
  const rest = known.map((person, i) => ({ ...person, known: i })).filter((_, i) => !mentioned.has(i));
  const everyone = [...plan.people, ...rest];
  const names = distinctNames(everyone);
  const nameOf = (person: number): string => names[person]!;

  const preferences = Object.fromEntries(
    names.map((name, i) => [
      name,
      (plan.people[i]?.tiers ?? []).map((tier) => (tier.length === 1 ? nameOf(tier[0]!) : tier.map(nameOf))),
    ]),
  );
  const avoided = plan.people.flatMap(({ avoids }, i) => (avoids ?? []).map((j): [number, number] => [i, j]));
  const placeOf = new Map(everyone.map((person, i) => [person.known, i]));
  for (const [i, { avoids }] of known.entries()) {
    for (const j of avoids ?? []) avoided.push([placeOf.get(i)!, placeOf.get(j)!]);
  }
  const apart =
    !options.forRooms && (unlisted === "last" || questions.length > 0) ? pairsAcrossPools(everyone) : [];
  const bound = first?.pairs.locked.map((pair) => pair.map((i) => placeOf.get(i)!) as [number, number]) ?? [];
  const pairs = {
    ...plan.pairs,
    excluded: [...plan.pairs.excluded, ...avoided, ...apart],
    locked: [...plan.pairs.locked, ...bound],
  };
  const instance: Instance = { preferences, people: names };
  for (const rule of PAIR_RULES) {
    if (pairs[rule].length > 0) instance[rule] = pairs[rule].map(([a, b]) => [nameOf(a), nameOf(b)]);
  }
  const people = new Map(
    everyone.map((person, i) => {
      const listedAs = known[person.known ?? -1]?.details;
      return [names[i]!, listedAs ? { ...person, details: { ...person.details, ...listedAs } } : person];
    }),
  );
  if (!options.forRooms && plan.mapping.some(({ role }) => role === "GROUP" || role === "NEEDS")) {
    notices.push("Groups and needs are used only with --rooms.");
  }
  const read = first
    ? countPeople(
        everyone.map(({ pool }, i) => ({ pool, tiers: plan.people[i]?.tiers ?? null })),
        [...plan.pairs.excluded, ...plan.pairs.forbidden, ...avoided],
        pairs.locked.length + (forRooms ? partiesOf([...people.values()], [], true).length : 0),
      )
    : plan.read;
  if (questions.length === 0) return { instance, read, notices, people, roomRules: plan.roomRules };
  const answers = names.map((_, i) => readAnswers(questions, plan.people[i]?.answers ?? []).answers);
  return { instance, read, notices, people, questionnaire: freezeQuestionnaire(questions, answers) };
}

/** Namesakes get their email, id or another detail after their name. */
function distinctNames(people: readonly KnownPerson[]): string[] {
  const counts = new Map<string, number>();
  for (const { name } of people) counts.set(name, (counts.get(name) ?? 0) + 1);
  return people.map(({ name, email, externalId, aliases }, i) => {
    if (counts.get(name) === 1) return name;
    const told = aliases?.find((alias) => alias.startsWith(`${name} (`));
    return told && !email && !externalId ? told : `${name} (${email ?? externalId ?? i + 1})`;
  });
}

function pairsAcrossPools(people: readonly KnownPerson[]): [number, number][] {
  const pools = new Map<string, number[]>();
  for (const [i, { pool }] of people.entries()) {
    if (pool && !pools.get(fold(pool))?.push(i)) pools.set(fold(pool), [i]);
  }
  const pairs: [number, number][] = [];
  const earlier: number[] = [];
  for (const members of pools.values()) {
    if (pairs.length + earlier.length * members.length > MAX_PAIRS_ACROSS_POOLS) {
      throw new InputError(
        `With --unlisted last, the limit is ${MAX_PAIRS_ACROSS_POOLS.toLocaleString("en")} pairs across pools. ` +
          "Solve each pool from a file of its own, or run a round.",
      );
    }
    for (const b of members) for (const a of earlier) pairs.push([a, b]);
    for (const member of members) earlier.push(member);
  }
  return pairs;
}
