import type { Answer, IndexPair, Problem } from "../solver/types.js";
import { findBlockingPairs } from "./blocking-pairs.js";
import { checkCores, withCheckableCores } from "./check-core.js";
import { checkPartition } from "./check-partition.js";
import { type CheckRules, Lists, NOBODY } from "./lists.js";

export interface AnswerCheck {
  valid: boolean;
  problems: string[];
  /** The true blocking pairs of the matching or fallback, whatever the answer claims. */
  blockingPairs: IndexPair[];
  /** Claims that only a new search could check. */
  unchecked: string[];
}

const MOST_PROBLEMS = 50;

/** Checks an answer without solving. The trace, if any, is for `createTraceChecker`. */
export function checkAnswer(problem: Problem, answer: Answer, rules: CheckRules = {}): AnswerCheck {
  const { nameOf = String } = rules;
  const lists = new Lists(problem);
  const malformed = checkShape(lists, answer.partner, nameOf);
  if (malformed) return { valid: false, problems: [malformed], blockingPairs: [], unchecked: [] };

  const blockingPairs = findBlockingPairs(problem, answer.partner, rules);
  const problems = checkRooms(lists, answer.partner, rules).concat(
    checkBlockingPairs(answer, blockingPairs, nameOf),
    answer.outcome === "STABLE" ? [] : checkFirstChoices(lists, answer.partner, nameOf),
    checkProof(lists, answer, rules),
  );
  if (answer.outcome !== "STABLE" && blockingPairs.length === 0 && problems.length === 0) {
    problems.push(`The outcome is ${answer.outcome}, but the fallback is itself a stable matching.`);
  }
  if (problems.length > MOST_PROBLEMS)
    problems.splice(MOST_PROBLEMS, Infinity, "There are more problems than these.");
  return {
    valid: problems.length === 0,
    problems,
    blockingPairs,
    unchecked: uncheckedClaims(lists, answer, rules),
  };
}

/** Checks an answer that was just solved. A core that is too large to check is dropped, and is no fault. */
export function checkSolved(
  problem: Problem,
  found: Answer,
  rules: CheckRules,
): { answer: Answer; problems: string[] } {
  const { problems } = checkAnswer(problem, found, rules);
  if (problems.length === 0 || !found.cores) return { answer: found, problems };
  const answer = withCheckableCores(problem, found, rules);
  return { answer, problems: checkAnswer(problem, answer, rules).problems };
}

type NameOf = (person: number) => string;

function checkShape(lists: Lists, partner: Int32Array, nameOf: NameOf): string | undefined {
  if (partner.length !== lists.size) return `The answer is for ${partner.length} people, not ${lists.size}.`;
  for (let person = 0; person < lists.size; person++) {
    const other = partner[person]!;
    if (other === NOBODY) continue;
    if (!lists.isPerson(other) || other === person) return `${nameOf(person)} has no real roommate.`;
    if (partner[other] !== person)
      return `${nameOf(person)} is with ${nameOf(other)}, but not the other way round.`;
  }
  return undefined;
}

export function checkRooms(
  lists: Lists,
  partner: Int32Array,
  { nameOf = String, unlisted }: CheckRules,
): string[] {
  const problems: string[] = [];
  partner.forEach((other, person) => {
    if (lists.isLocked(person)) {
      const mate = lists.lockedTo[person]!;
      if (other !== mate && person < mate)
        problems.push(`${nameOf(person)} and ${nameOf(mate)} are locked, but apart.`);
    } else if (other === NOBODY) {
      return;
    } else if (lists.isExcluded(person, other) || lists.isForbidden(person, other)) {
      if (person < other) problems.push(`${nameOf(person)} and ${nameOf(other)} may not room together.`);
    } else if (unlisted !== "last" && !lists.lists(person, other)) {
      problems.push(`${nameOf(person)} rooms with ${nameOf(other)}, who is not on their list.`);
    }
  });
  return problems;
}

function checkBlockingPairs(answer: Answer, actual: IndexPair[], nameOf: NameOf): string[] {
  const key = ([a, b]: IndexPair): number => Math.min(a, b) * answer.partner.length + Math.max(a, b);
  const both = ([a, b]: IndexPair): string => `${nameOf(a)} and ${nameOf(b)}`;
  const isStable = answer.outcome === "STABLE";
  const admitted = new Set(isStable ? [] : answer.blockingPairs.map(key));
  const real = new Set(actual.map(key));
  const hidden = actual.filter((pair) => !admitted.has(key(pair))).slice(0, MOST_PROBLEMS + 1);
  const invented = answer.blockingPairs.filter((pair) => !real.has(key(pair))).slice(0, MOST_PROBLEMS + 1);
  return [
    ...hidden.map(
      (pair) => `${both(pair)} are a blocking pair${isStable ? "" : " that the fallback does not list"}.`,
    ),
    ...invented.map((pair) => `${both(pair)} are listed as a blocking pair, but are not one.`),
  ];
}

/** A fallback keeps together two people who are each other's sole first choice. */
function checkFirstChoices(lists: Lists, partner: Int32Array, nameOf: NameOf): string[] {
  const soleFirst = (person: number): number => {
    const start = lists.start(person);
    return lists.tieEnd(person, start) === start + 1 && !lists.isLocked(person)
      ? lists.problem.choices[start]!
      : NOBODY;
  };
  const problems: string[] = [];
  for (let a = 0; a < lists.size; a++) {
    const b = soleFirst(a);
    if (b < a || partner[a] === b || soleFirst(b) !== a || lists.isExcluded(a, b) || lists.isForbidden(a, b))
      continue;
    problems.push(
      `${nameOf(a)} and ${nameOf(b)} are each other's first choice, but the fallback parts them.`,
    );
  }
  return problems;
}

export function checkProof(lists: Lists, answer: Answer, rules: CheckRules): string[] {
  if (answer.cores?.length && answer.proof !== "SEARCH") return ["Only a SEARCH proof can have a core."];
  if (answer.outcome !== "NO_STABLE_MATCHING") {
    return answer.proof ? [`The outcome ${answer.outcome} cannot have a ${answer.proof} proof.`] : [];
  }
  if (!answer.proof) return ["The outcome is NO_STABLE_MATCHING, but there is no proof."];
  if (answer.proof !== "PARTITION") return checkCores(lists, answer.cores ?? [], rules);
  if (!answer.partition) return ["The proof is PARTITION, but there is no partition."];
  return checkPartition(lists, answer.partition, answer.oddRings, rules);
}

function uncheckedClaims(
  lists: Lists,
  { outcome, proof, provenOptimal, partner, cores }: Answer,
  rules: CheckRules,
): string[] {
  const { objective = "any" } = rules;
  const claims: string[] = [];
  if (proof === "SEARCH" && !cores?.length)
    claims.push("That no stable matching exists: the proof is a finished search.");
  if (provenOptimal && outcome !== "STABLE") claims.push("That the fallback is optimal.");
  if (provenOptimal && outcome === "STABLE" && objective !== "any") {
    claims.push(`That the matching is optimal for the objective ${objective}.`);
  } else if (
    provenOptimal &&
    outcome === "STABLE" &&
    partner.indexOf(NOBODY) !== partner.lastIndexOf(NOBODY)
  ) {
    // Only with ties do stable matchings differ in size.
    if (rules.stability !== "super" && !lists.isStrict(rules))
      claims.push("That no stable matching houses more people.");
  }
  if (proof === "REPLAY") claims.push(REPLAY_CLAIM);
  return claims;
}

export const REPLAY_CLAIM = "That no stable matching exists: the proof is in the trace.";
