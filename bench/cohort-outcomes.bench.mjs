// How rounds with default settings come out. SIZES, KINDS, SEEDS, QUESTIONNAIRE (yes, no) and SILENT pick the pools.
// BASELINE names the folder of another built version, to time the pools with no stable matching against.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { buildProblem } from "../dist/preferences/build-problem.js";
import { solveProblem } from "../dist/solver/solve-problem.js";
import { checkSolved } from "../dist/verifier/check-answer.js";
import { inventPool, KINDS } from "./cohort-kinds.mjs";
import { reportRatio } from "./measure.mjs";

const { SIZES = "100,500,2000,10000", QUESTIONNAIRE = "no,yes", SILENT = 0.1, SEEDS, BASELINE } = process.env;
const kinds = process.env.KINDS?.split(",") ?? Object.keys(KINDS);

const load = (path) => import(pathToFileURL(resolve(BASELINE, "dist", path)));
const baseline = BASELINE && {
  ...(await load("solver/solve-problem.js")),
  ...(await load("verifier/check-answer.js")),
};

/** Processor time, which a busy machine distorts less than the clock. */
async function timed(work) {
  const start = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(start);
  return { ...result, ms: (user + system) / 1e3 };
}

async function solvePool(shape) {
  const settings = { unlisted: "last", objective: "egalitarian", seed: shape.seed };
  const { problem, rules } = buildProblem(inventPool(shape), settings);
  const { answer, problems, ms } = await timed(async () =>
    checkSolved(problem, await solveProblem(problem, rules), rules),
  );
  if (problems.length > 0) throw new Error(`The verifier refused the answer: ${problems[0]}`);
  // It solves the stable pools too, so that both are equally warm.
  const before =
    baseline &&
    (await timed(async () =>
      baseline.checkAnswer(problem, await baseline.solveProblem(problem, rules), rules),
    ));
  return { ...answer, ms, baselineMs: before?.ms };
}

function describe(pools) {
  const count = (holds) => pools.filter(holds).length;
  const seconds = pools.map(({ ms }) => ms / 1e3).sort((a, b) => a - b);
  return [
    ...["STABLE", "NO_STABLE_MATCHING", "UNDECIDED"].map((each) => count(({ outcome }) => outcome === each)),
    count(({ cores }) => cores),
    Math.max(...pools.map(({ cores }) => cores?.[0].members.length ?? 0)),
    count(({ partner }) => partner.indexOf(-1) !== partner.lastIndexOf(-1)),
    seconds[pools.length >> 1].toFixed(2),
    seconds.at(-1).toFixed(2),
  ];
}

function compare(work, pools, target) {
  const proven = pools.filter(({ outcome }) => outcome === "NO_STABLE_MATCHING");
  const total = (key) => proven.reduce((sum, pool) => sum + pool[key], 0);
  if (baseline && proven.length > 0)
    reportRatio(work, total("ms"), "the baseline", total("baselineMs"), target);
}

console.log(
  "Questionnaire | People | Friends | Pools | Stable | None exists | Undecided | With a checked core | Largest first core | Two or more alone | Median s | Longest s",
);
for (const questionnaire of QUESTIONNAIRE.split(",")) {
  const hasQuestionnaire = questionnaire === "yes";
  const all = [];
  for (const size of SIZES.split(",").map(Number)) {
    const seeds = Number(SEEDS ?? (size <= 500 || !hasQuestionnaire ? 20 : size <= 2000 ? 10 : 4));
    for (const kind of kinds) {
      for (let seed = 0; seed < seeds; seed++)
        all.push(await solvePool({ kind, size, seed, hasQuestionnaire, silent: Number(SILENT) }));
      console.log([questionnaire, size, kind, seeds, ...describe(all.slice(-seeds))].join(" | "));
    }
    compare(`Pools of ${size} with none`, all.slice(-seeds * kinds.length));
  }
  compare("All pools with none", all, 1.2);
}
