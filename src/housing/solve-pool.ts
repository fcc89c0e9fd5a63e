import { createTrailPacker } from "../formats/run/trail.js";
import { buildProblem } from "../preferences/build-problem.js";
import { poolSize } from "../preferences/rankings.js";
import type { FrozenPool, RunSettings } from "../preferences/types.js";
import { solveProblem } from "../solver/solve-problem.js";
import type { Answer, TraceListener } from "../solver/types.js";
import { checkSolved } from "../verifier/check-answer.js";
import { requireNoProblems } from "./check-round.js";
import type { Claims, Report } from "./types.js";

export interface Paired {
  partner: Int32Array;
  claims: Claims;
}

/** By Irving's algorithm, with its trail. */
export async function pairStably(pool: FrozenPool, settings: RunSettings, report: Report): Promise<Paired> {
  const packer = createTrailPacker(poolSize(pool));
  const { partner, ...answer } = await solveAndCheck(pool, settings, report, packer);
  return { partner, claims: { ...answer, trail: packer.finish() } };
}

export async function solveAndCheck(
  pool: FrozenPool,
  settings: RunSettings,
  report: Report,
  listener?: TraceListener,
): Promise<Answer> {
  report("Building the lists");
  const { problem, rules } = buildProblem(pool, settings);
  const solving = (): void => report("Solving");
  solving();
  const found = await solveProblem(problem, { ...rules, listener, onProgress: solving });
  report("Checking the answer");
  const { answer, problems } = checkSolved(problem, found, rules);
  requireNoProblems(problems);
  return answer;
}
