import type { Answer, IndexPair, Problem, TraceListener } from "../solver/types.js";
import { type CheckRules, Lists, NOBODY } from "./lists.js";
import { ProposalReplay, WrongStep } from "./replay-proposals.js";
import { RotationReplay } from "./replay-rotations.js";

export interface TraceChecker extends TraceListener {
  /** What is wrong with the trace: nothing, or its first wrong step. */
  finish(): string[];
}

/**
 * Replays a trace as it streams by.
 *
 * It establishes that every step is one Irving's algorithm may take on these lists, for some way of
 * breaking their ties; that a STABLE answer is where the run ends; and that a run offered with a
 * PARTITION or REPLAY proof fails. On strict lists, or under super-stability, a failed run proves
 * that no stable matching exists.
 *
 * It does not establish that ties were broken by the lottery, nor anything from a run that fails on
 * weakly ordered lists. Forbidden pairs, super-stability and the pairing of people who did not list
 * each other play no part in the run: `checkAnswer` checks those on the answer itself.
 *
 * With unlisted people last, a small pool's failed run may be on the listings or on the lists written out in full.
 */
export function createTraceChecker(problem: Problem, answer: Answer, rules: CheckRules = {}): TraceChecker {
  const onListings = new Replay(problem, answer, rules);
  const mayBeInFull =
    rules.unlisted === "last" &&
    answer.outcome === "NO_STABLE_MATCHING" &&
    problem.offsets.length - 1 <= MOST_WRITTEN_OUT;
  if (!mayBeInFull) return onListings;
  const inFull = new Replay(writtenOut(new Lists(problem)), answer, rules);
  const toBoth =
    <Step extends keyof TraceListener>(step: Step) =>
    (...given: Parameters<TraceListener[Step]>): void => {
      for (const replay of [onListings, inFull]) Reflect.apply(replay[step], replay, given);
    };
  return {
    propose: toBoth("propose"),
    reject: toBoth("reject"),
    row: toBoth("row"),
    rotation: toBoth("rotation"),
    failure: toBoth("failure"),
    finish() {
      const faults = [onListings.finish(), inFull.finish()];
      // The replay that got further is the one that the trace was meant for.
      return faults.find((each) => each.length === 0) ?? faults[Number(inFull.steps > onListings.steps)]!;
    },
  };
}

const MOST_WRITTEN_OUT = 300;

class Replay implements TraceChecker {
  private readonly lists: Lists;
  private readonly proposals: ProposalReplay;
  private readonly rotations: RotationReplay;
  private readonly nameOf: (person: number) => string;
  private stage: "proposals" | "table" | "rotations" | "failed" = "proposals";
  steps = 0;
  private wrong: string | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly answer: Answer,
    private readonly rules: CheckRules,
  ) {
    const returnsWishes = rules.unlisted === "last" && answer.outcome === "STABLE";
    this.nameOf = rules.nameOf ?? String;
    this.lists = new Lists(returnsWishes ? withWishesReturned(new Lists(problem), answer.partner) : problem);
    this.proposals = new ProposalReplay(this.lists, this.nameOf);
    this.rotations = new RotationReplay(this.lists, this.proposals, this.nameOf);
  }

  propose(from: number, to: number): void {
    this.step(this.stage === "proposals", from, to, () => this.proposals.propose(from, to));
  }

  reject(from: number, to: number): void {
    this.step(this.stage === "proposals", from, to, () => this.proposals.reject(from, to));
  }

  row(person: number, list: ArrayLike<number>): void {
    this.step(this.stage === "proposals" || this.stage === "table", person, person, () => {
      if (this.stage === "proposals") this.proposals.requireFinished();
      this.stage = "table";
      this.rotations.row(person, list);
    });
  }

  rotation(pairs: readonly IndexPair[]): void {
    this.step(this.isInPhaseTwo(), 0, 0, () => {
      if (!pairs.flat().every((person) => this.lists.isPerson(person))) throw new WrongStep(STRANGER);
      this.stage = "rotations";
      this.rotations.rotation(pairs);
    });
  }

  failure(phase: 1 | 2, person: number): void {
    this.step(this.isInPhaseTwo(), person, person, () => {
      if (!(phase === 1 ? this.failsInPhaseOne(person) : this.rotations.emptied.has(person))) {
        throw new WrongStep(`The run does not fail at ${this.nameOf(person)} in phase ${phase}.`);
      }
      this.stage = "failed";
    });
  }

  finish(): string[] {
    const wrong = this.wrong ?? this.checkEnding();
    return wrong ? [wrong] : [];
  }

  private step(isInOrder: boolean, a: number, b: number, replay: () => void): void {
    if (this.wrong) return;
    this.steps++;
    try {
      if (!this.lists.isPerson(a) || !this.lists.isPerson(b)) throw new WrongStep(STRANGER);
      if (!isInOrder) throw new WrongStep("It is out of order: proposals, the table, rotations, a failure.");
      replay();
    } catch (error) {
      if (!(error instanceof WrongStep)) throw error;
      this.wrong = `Step ${this.steps} of the trace: ${error.message}`;
    }
  }

  private isInPhaseTwo(): boolean {
    return this.rotations.isTableComplete && this.stage !== "failed";
  }

  /** A stable matching pairs off exactly those who hold a proposal, so their number must be even. */
  private failsInPhaseOne(person: number): boolean {
    const { holds } = this.proposals;
    const holders = holds.filter((held) => held !== NOBODY).length;
    return this.stage === "table" && holds[person] === NOBODY && holders % 2 === 1;
  }

  /** A super-stable matching is stable however ties are broken, so there one failed run is enough too. */
  private isFailureConclusive(): boolean {
    const { problem, rules } = this;
    return new Lists(rules.stability === "super" ? { ...problem, ranks: undefined } : problem).isStrict(
      rules,
    );
  }

  private checkEnding(): string | undefined {
    const { answer, lists, rotations, nameOf } = this;
    if (!rotations.isTableComplete) return "The trace ends before the phase-1 table is complete.";
    if (this.stage === "failed") {
      if (answer.outcome === "STABLE") return "The trace ends in failure, but the outcome is STABLE.";
      const provesNothing = answer.proof === "REPLAY" && !this.isFailureConclusive();
      return provesNothing ? "A failed run proves nothing when lists have ties." : undefined;
    }
    if (rotations.emptied.size > 0) return "A list became empty, but the trace records no failure.";
    if (answer.proof === "PARTITION" || answer.proof === "REPLAY")
      return "The trace does not end in failure.";
    for (let person = 0; person < lists.size; person++) {
      if (rotations.entry(person, 1) !== NOBODY)
        return `The trace ends while ${nameOf(person)} has two entries left.`;
      if (answer.outcome !== "STABLE" || lists.isLocked(person)) continue;
      const mate = answer.partner[person]!;
      if (rotations.entry(person, 0) !== (lists.lists(person, mate) ? mate : NOBODY)) {
        return `The trace does not lead to the room that ${nameOf(person)} was given.`;
      }
    }
    return undefined;
  }
}

const STRANGER = "It names someone who is not in the instance.";

/** With unlisted people last, whoever rooms with someone who listed them counts as listing them last. */
function withWishesReturned(lists: Lists, partner: Int32Array): Problem {
  return withLastTies(lists, lists.problem.choices.length + lists.size, (person) => {
    const mate = partner[person]!;
    return lists.isPerson(mate) && !lists.lists(person, mate) && lists.lists(mate, person) ? [mate] : [];
  });
}

function writtenOut(lists: Lists): Problem {
  const everyone = Array.from({ length: lists.size }, (_, person) => person);
  return withLastTies(lists, lists.size ** 2, (person) =>
    everyone.filter((other) => other !== person && !lists.lists(person, other)),
  );
}

function withLastTies(lists: Lists, capacity: number, added: (person: number) => number[]): Problem {
  const { problem, size } = lists;
  const offsets = new Uint32Array(size + 1);
  const [choices, ranks] = [new Uint32Array(capacity), new Uint32Array(capacity)];
  for (let person = 0; person < size; person++) {
    const [start, end] = [lists.start(person), lists.end(person)];
    let at = offsets[person]!;
    for (let place = start; place < end; place++, at++) {
      choices[at] = problem.choices[place]!;
      ranks[at] = lists.tieStart(person, place) - start;
    }
    for (const other of added(person)) {
      ranks[at] = end - start;
      choices[at++] = other;
    }
    offsets[person + 1] = at;
  }
  return { ...problem, offsets, choices, ranks };
}
