import { checkPairsByScore } from "../../housing/pairs-by-score.js";
import { buildProblem } from "../../preferences/build-problem.js";
import { poolSize } from "../../preferences/rankings.js";
import type { FrozenPool } from "../../preferences/types.js";
import { InputError } from "../../solver/input-error.js";
import type { IndexPair, Problem } from "../../solver/types.js";
import { findBlockingPairs } from "../../verifier/blocking-pairs.js";
import { checkAnswer, REPLAY_CLAIM } from "../../verifier/check-answer.js";
import { type CheckRules, Lists } from "../../verifier/lists.js";
import { createTraceChecker } from "../../verifier/trace-checker.js";
import { type AdjustedResult, type BundlePool, readBundle } from "./bundle.js";
import { unpackPool } from "./frozen-pool.js";
import { replayTrail } from "./trail.js";
import { checkHousing, type Findings, type HousingCheck } from "./verify-housing.js";

export interface PoolCheck extends Findings {
  name: string;
  outcome: BundlePool["result"]["outcome"];
  /** The claimed result, by participant id. */
  rooms: [string, string][];
  unmatched: string[];
  blockingPairCount: number;
  /** Where the proof has any: the people in each core. */
  cores?: string[][];
  /** With an inventory. `rooms` then holds the pairs in doubles only, and `unmatched` those without a bed. */
  kind?: string | undefined;
  units?: { unit: string; members: string[] }[];
}

export interface BundleCheck {
  valid: boolean;
  runId: string;
  /** Anyone can write a bundle that holds. This tells whether it is the one that the office gave out. */
  sha256: string;
  /** What is wrong with the file as a whole. */
  problems: string[];
  /** Claims about the lottery of kinds that only drawing it again could check. */
  unchecked: string[];
  pools: PoolCheck[];
}

const MOST_PROBLEMS = 50;

/** Builds each pool's problem again, checks the result and replays the trail. Throws if it is no bundle. */
export function verifyBundle(file: Uint8Array): BundleCheck {
  const { bundle, sha256, intact } = readBundle(file);
  const problems = intact ? [] : ["The bundle was changed after it was written: its checksum is wrong."];
  const ids = bundle.pools.flatMap(({ participants }) => participants.map(({ id }) => id));
  if (new Set(ids).size < ids.length) problems.push("A participant appears more than once.");
  const housing = bundle.housing && orFault(() => checkHousing(bundle.housing!, bundle.pools));
  problems.push(...(housing?.problems ?? []));
  const pools = bundle.pools.map((pool, at): PoolCheck => {
    if (!housing) return { ...summarize(pool), ...orFault(() => checkResult(pool)) };
    if (!("parts" in housing)) return { ...summarize(pool), problems: [], unchecked: [] };
    return summarizePart(pool, housing, at);
  });
  const valid = problems.length === 0 && pools.every((pool) => pool.problems.length === 0);
  return { valid, runId: bundle.runId, sha256, problems, unchecked: housing?.unchecked ?? [], pools };
}

function summarizePart(pool: BundlePool, housing: HousingCheck, at: number): PoolCheck {
  const { units, unhoused, doubles } = housing.parts[at]!;
  return {
    ...summarize(pool),
    ...(!doubles && { outcome: pool.result.outcome }),
    kind: pool.kind,
    units,
    unmatched: unhoused,
    ...orFault(() => checkResult(pool, (frozen) => housing.checkPart(at, frozen))),
  };
}

function summarize({ name, participants, result }: BundlePool): Omit<PoolCheck, keyof Findings> {
  const { partner, blockingPairs } = result;
  // As in a run, changed rooms that no pair blocks are stable.
  const outcome = result.outcome === "ADJUSTED" && blockingPairs.length === 0 ? "STABLE" : result.outcome;
  const rooms: PoolCheck["rooms"] = [];
  const unmatched: string[] = [];
  participants.forEach(({ id }, person) => {
    const roommate = participants[partner[person]!];
    if (!roommate) unmatched.push(id);
    else if (person < partner[person]!) rooms.push([id, roommate.id]);
  });
  const idOf = (person: number): string => participants[person]?.id ?? `#${person}`;
  const cores = "cores" in result && result.cores?.map(({ members }) => members.map(idOf));
  return {
    name,
    outcome,
    rooms,
    unmatched,
    blockingPairCount: blockingPairs.length,
    ...(cores && { cores }),
  };
}

function orFault<Checked extends Findings>(check: () => Checked): Checked | Findings {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { problems: [error.message], unchecked: [] };
  }
}

function checkResult(
  { participants, settings, result, trail, input, profiles }: BundlePool,
  checkUnits?: (frozen: FrozenPool) => string[],
): Findings {
  const frozen = unpackPool({ input, profiles });
  if (participants.length !== poolSize(frozen) || result.partner.length !== poolSize(frozen)) {
    throw new InputError(
      "The participants, the frozen input and the result differ in their number of people.",
    );
  }
  const nameOf = (person: number): string =>
    participants[person]?.name ?? participants[person]?.id ?? `#${person}`;
  const noTrail =
    result.outcome === "ADJUSTED"
      ? ["How these rooms came about: a swap or a late change leaves no trail."]
      : [];
  const inUnits = checkUnits?.(frozen);
  if (inUnits && (inUnits.length > 0 || result.outcome === "ADJUSTED" || result.outcome === "SWAP_STABLE")) {
    return { problems: inUnits.slice(0, MOST_PROBLEMS), unchecked: noTrail };
  }
  const built = buildProblem(frozen, settings);
  const { problem } = built;
  const rules = { ...built.rules, nameOf };
  if (result.outcome === "ADJUSTED" || result.outcome === "SWAP_STABLE") {
    const problems = checkAdjusted(problem, result, rules);
    const claimsSwaps = problems.length === 0 && result.outcome === "SWAP_STABLE";
    return {
      problems: (claimsSwaps ? checkPairsByScore(frozen, result.partner, nameOf) : problems).slice(
        0,
        MOST_PROBLEMS,
      ),
      unchecked: noTrail,
    };
  }
  const { valid, problems, unchecked } = checkAnswer(problem, result, rules);
  if (!valid) return { problems, unchecked: [] };
  if (!trail) throw new InputError(`The outcome is ${result.outcome}, but its trail is missing.`);
  const checker = createTraceChecker(problem, result, rules);
  replayTrail(trail, checker);
  if (!new Lists(problem).isStrict(rules)) unchecked.push("That the seed's lottery is what broke the ties.");
  return { problems: checker.finish(), unchecked: unchecked.filter((claim) => claim !== REPLAY_CLAIM) };
}

/** An admin may go against rankings and deal-breakers, but not against pair rules, and must own every blocking pair. */
export function checkAdjusted(
  problem: Problem,
  { partner, blockingPairs }: Omit<AdjustedResult, "outcome">,
  rules: CheckRules & Required<Pick<CheckRules, "nameOf">>,
): string[] {
  const { nameOf } = rules;
  const odd = partner.findIndex(
    (other, person) => other >= 0 && (other === person || partner[other] !== person),
  );
  if (odd >= 0) return [`${nameOf(odd)} has a roommate who does not have them.`];

  const both = ([a, b]: IndexPair): string => `${nameOf(a)} and ${nameOf(b)}`;
  const key = ([a, b]: IndexPair): string => `${Math.min(a, b)} ${Math.max(a, b)}`;
  const onlyIn = (these: IndexPair[], those: IndexPair[]): IndexPair[] => {
    const keys = new Set(those.map(key));
    return these.filter((pair) => !keys.has(key(pair))).slice(0, MOST_PROBLEMS);
  };
  const { locked = [], excluded = [] } = problem;
  const actual = findBlockingPairs(problem, partner, rules);
  return [
    ...locked.filter(([a, b]) => partner[a] !== b).map((pair) => `${both(pair)} are locked, but apart.`),
    ...excluded.filter(([a, b]) => partner[a] === b).map((pair) => `${both(pair)} may not room together.`),
    ...onlyIn(actual, blockingPairs).map((pair) => `${both(pair)} are a blocking pair that is not listed.`),
    ...onlyIn(blockingPairs, actual).map((pair) => `${both(pair)} are listed as blocking, but do not block.`),
  ];
}
