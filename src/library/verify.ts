import { checkRules } from "../solver/check-input.js";
import type { Answer, Core, IndexPair, Problem, Rules } from "../solver/types.js";
import { checkAnswer, checkProof, checkRooms, REPLAY_CLAIM } from "../verifier/check-answer.js";
import { checkCores } from "../verifier/check-core.js";
import { type CheckRules, Lists, NOBODY } from "../verifier/lists.js";
import { createTraceChecker } from "../verifier/trace-checker.js";
import { type IndexedInstance, type InstanceInput, indexInstance } from "./index-instance.js";
import { namePairs } from "./name-answer.js";
import { type ClaimedSolution, readSolution, readTableRow } from "./read-solution.js";
import type { Pair, Verification } from "./solution.js";

/** A fault that leaves nothing further to check. */
class Refusal extends Error {}

/** Checks a solution without solving. Give it the `stability` and `unlisted` it was solved with. */
export function verify(instance: InstanceInput, solution: unknown, options: Rules = {}): Verification {
  return verifyInstance(indexInstance(instance), solution, options);
}

/** `verify`, for a caller that has the lists by index already. */
export function verifyInstance(
  { names, problem }: IndexedInstance,
  solution: unknown,
  options: Rules,
): Verification {
  const rules = checkRules(options);
  try {
    return new Examination(names, problem, readSolution(solution), rules).run();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { valid: false, problems: [error.message], blockingPairs: [], unchecked: [] };
  }
}

class Examination {
  private readonly indexes: Map<string, number>;
  private readonly rules: CheckRules;

  constructor(
    private readonly names: string[],
    private readonly problem: Problem,
    private readonly solution: ClaimedSolution,
    rules: Rules,
  ) {
    this.indexes = new Map(names.map((name, person) => [name, person]));
    const objective = solution.objective ?? rules.objective;
    this.rules = { ...rules, objective, nameOf: (person) => names[person]! };
  }

  run(): Verification {
    const { solution } = this;
    const answer = this.readAnswer();
    const isBareProof = solution.outcome !== "STABLE" && !solution.fallback;
    const check = isBareProof ? this.checkBareProof(answer) : checkAnswer(this.problem, answer, this.rules);
    const problems = check.problems.concat(
      this.checkOtherCores(),
      this.checkFigures(answer.partner),
      this.checkLargestStable(answer),
      this.checkMatchings(),
      this.checkTrace(answer),
    );
    const unchecked = check.unchecked.filter((claim) => claim !== REPLAY_CLAIM || !solution.trace);
    if (solution.count) unchecked.push("The count of stable matchings.");
    if (solution.matchings) unchecked.push("That the list of stable matchings leaves none out.");
    if (solution.stablePairs) unchecked.push("Which pairs occur in a stable matching.");
    const blockingPairs = namePairs(this.names, check.blockingPairs);
    return { valid: problems.length === 0, problems, blockingPairs, unchecked };
  }

  private readonly indexOf = (name: string): number => {
    const person = this.indexes.get(name);
    if (person === undefined) throw new Refusal(`The solution names "${name}", who is not in the instance.`);
    return person;
  };

  private readonly indexPair = ([a, b]: Pair): IndexPair => [this.indexOf(a), this.indexOf(b)];

  private partnersOf(pairs: Pair[]): Int32Array {
    const partner = new Int32Array(this.names.length).fill(NOBODY);
    for (const [a, b] of pairs.map(this.indexPair)) {
      const twice = a === b || partner[a] !== NOBODY ? a : partner[b] !== NOBODY ? b : NOBODY;
      if (twice !== NOBODY) throw new Refusal(`${this.names[twice]} is matched twice.`);
      partner[a] = b;
      partner[b] = a;
    }
    return partner;
  }

  private readAnswer(): Answer {
    const { outcome, matching, fallback, proof, partition, oddRings } = this.solution;
    if (outcome === "STABLE" && !matching) throw new Refusal("The solution has no matching.");
    const rooms = outcome === "STABLE" ? matching : fallback;
    const parties = partition?.map((party) => party.map(this.indexOf)) ?? null;
    const cores = this.readCores();
    const implied = parties ? "PARTITION" : cores.length > 0 ? "SEARCH" : null;
    return {
      outcome,
      cores,
      partner: this.partnersOf(rooms?.pairs ?? []),
      blockingPairs: (outcome === "STABLE" ? [] : (fallback?.blockingPairs ?? [])).map(this.indexPair),
      provenOptimal: rooms?.provenOptimal ?? false,
      proof: proof ?? (outcome === "NO_STABLE_MATCHING" ? implied : null),
      partition: parties,
      oddRings:
        oddRings?.map((ring) => ring.map(this.indexOf)) ??
        (parties ?? []).filter((party) => party.length > 1 && party.length % 2 === 1),
    };
  }

  private readonly indexCore = ({ members, ring }: Core<string>): Core => ({
    members: members.map(this.indexOf),
    ring: ring.map(this.indexOf),
  });

  /** Either field is a proof. `cores` is checked apart if it does not start with `core`. */
  private readCores(): Core[] {
    const { core, cores } = this.solution;
    return (core && !this.isCoreListed() ? [{ members: core, ring: [] }] : (cores ?? [])).map(this.indexCore);
  }

  private isCoreListed(): boolean {
    const { core, cores } = this.solution;
    return !core || JSON.stringify(core) === JSON.stringify(cores?.[0]?.members);
  }

  private checkOtherCores(): string[] {
    const { cores } = this.solution;
    if (!cores?.length || this.isCoreListed()) return [];
    return checkCores(new Lists(this.problem), cores.map(this.indexCore), this.rules);
  }

  /** A partition or a core stands on its own, so it may be handed in without a fallback. */
  private checkBareProof(answer: Answer): ReturnType<typeof checkAnswer> {
    const { outcome, proof, partition, cores } = answer;
    const hasProof = proof === "PARTITION" ? partition : proof === "SEARCH" && cores?.length;
    if (outcome !== "NO_STABLE_MATCHING" || !hasProof) {
      throw new Refusal("The solution has neither a fallback nor a partition or a core.");
    }
    const problems = checkProof(new Lists(this.problem), answer, this.rules);
    return { valid: problems.length === 0, problems, blockingPairs: [], unchecked: [] };
  }

  private checkFigures(partner: Int32Array): string[] {
    const { outcome, matching, fallback } = this.solution;
    const problems: string[] = [];
    const unmatched = (outcome === "STABLE" ? matching : fallback)?.unmatched;
    const claimed = new Set(unmatched?.map(this.indexOf));
    const misplaced = partner.findIndex((other, person) => (other === NOBODY) !== claimed.has(person));
    if (unmatched && misplaced >= 0) {
      const where = claimed.has(misplaced) ? "both in a pair and" : "neither in a pair nor";
      problems.push(`${this.names[misplaced]} is ${where} among the unmatched.`);
    }
    if (outcome !== "STABLE") return problems;
    const lists = new Lists(this.problem);
    const actual = { cost: 0, regret: 0 };
    partner.forEach((other, person) => {
      if (other === NOBODY) return;
      const rank = 1 + lists.tieStart(person, lists.placeOf(person, other)) - lists.start(person);
      actual.cost += rank;
      actual.regret = Math.max(actual.regret, rank);
    });
    for (const figure of ["cost", "regret"] as const) {
      const given = matching?.[figure] ?? actual[figure];
      if (given !== actual[figure]) problems.push(`The ${figure} is ${actual[figure]}, not ${given}.`);
    }
    return problems;
  }

  private checkStable(partner: Int32Array): ReturnType<typeof checkAnswer> {
    const claims = { blockingPairs: [], provenOptimal: false, proof: null, partition: null, oddRings: [] };
    return checkAnswer(this.problem, { outcome: "STABLE", partner, ...claims }, this.rules);
  }

  private checkLargestStable({ oddRings }: Answer): string[] {
    const largest = this.solution.fallback?.largestStable;
    if (!largest) return [];
    const partner = this.partnersOf(largest.pairs);
    const removed = new Set(largest.removed.map(this.indexOf));
    const [fault] = checkRooms(new Lists(this.problem), partner, this.rules);
    if (fault) return [`The largest stable matching: ${fault}`];
    const holds =
      [...removed].every((person) => partner[person] === NOBODY) &&
      this.checkStable(partner).blockingPairs.every(([a, b]) => removed.has(a) || removed.has(b));
    if (!holds) return ["The largest stable matching is not stable without the people it removes."];
    const losesOne = (ring: number[]): boolean => ring.filter((person) => removed.has(person)).length === 1;
    return removed.size === oddRings.length && oddRings.every(losesOne)
      ? []
      : ["The largest stable matching does not remove one person from each odd ring."];
  }

  private checkMatchings(): string[] {
    const seen = new Set<string>();
    for (const [at, pairs] of (this.solution.matchings ?? []).entries()) {
      const partner = this.partnersOf(pairs);
      const [problem] = this.checkStable(partner).problems;
      if (problem) return [`Matching ${at + 1} of the list: ${problem}`];
      if (seen.size === seen.add(partner.join()).size) return [`Matching ${at + 1} of the list is a repeat.`];
    }
    return [];
  }

  private checkTrace(answer: Answer): string[] {
    const { trace } = this.solution;
    if (!trace) return [];
    const checker = createTraceChecker(this.problem, answer, this.rules);
    for (const { type, from, to } of trace.phase1) {
      checker[type === "PROPOSE" ? "propose" : "reject"](this.indexOf(from), this.indexOf(to));
    }
    for (const [person, name] of this.names.entries()) {
      checker.row(person, readTableRow(trace.table, name).map(this.indexOf));
    }
    for (const { rotation } of trace.phase2) checker.rotation(rotation.map(this.indexPair));
    if (trace.failure) checker.failure(trace.failure.phase, this.indexOf(trace.failure.person));
    return checker.finish();
  }
}
