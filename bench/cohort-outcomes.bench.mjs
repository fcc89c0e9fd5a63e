// How rounds with default settings come out. SIZES, KINDS, SEEDS, QUESTIONNAIRE (yes, no) and SILENT pick the pools.
import { buildProblem } from "../dist/preferences/build-problem.js";
import { solveProblem } from "../dist/solver/solve-problem.js";
import { checkSolved } from "../dist/verifier/check-answer.js";
import { inventPool, KINDS } from "./cohort-kinds.mjs";

const { SIZES = "100,500,2000,10000", QUESTIONNAIRE = "no,yes", SILENT = 0.1, SEEDS } = process.env;
const kinds = process.env.KINDS?.split(",") ?? Object.keys(KINDS);

/** Processor time, which a busy machine distorts less than the clock. */
function seconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

async function measure(shape, seeds) {
  const counts = { STABLE: 0, NO_STABLE_MATCHING: 0, UNDECIDED: 0 };
  const times = [];
  const coreSizes = [];
  let underfilled = 0;
  for (let seed = 0; seed < seeds; seed++) {
    const pool = inventPool({ ...shape, seed });
    const { problem, rules } = buildProblem(pool, { unlisted: "last", objective: "egalitarian", seed });
    const start = seconds();
    const { answer, problems } = checkSolved(problem, await solveProblem(problem, rules), rules);
    times.push(seconds() - start);
    if (problems.length > 0) throw new Error(`The verifier refused the answer: ${problems[0]}`);
    counts[answer.outcome]++;
    if (answer.cores?.length) coreSizes.push(answer.cores[0].members.length);
    if (answer.partner.indexOf(-1) !== answer.partner.lastIndexOf(-1)) underfilled++;
  }
  times.sort((a, b) => a - b);
  const cores = [coreSizes.length, Math.max(0, ...coreSizes)];
  return [
    ...Object.values(counts),
    ...cores,
    underfilled,
    times[seeds >> 1].toFixed(2),
    times.at(-1).toFixed(2),
  ];
}

console.log(
  "Questionnaire | People | Friends | Pools | Stable | None exists | Undecided | With a checked core | Largest first core | Two or more alone | Median s | Longest s",
);
for (const questionnaire of QUESTIONNAIRE.split(",")) {
  const hasQuestionnaire = questionnaire === "yes";
  for (const size of SIZES.split(",").map(Number)) {
    const seeds = Number(SEEDS ?? (size <= 500 || !hasQuestionnaire ? 20 : size <= 2000 ? 10 : 4));
    for (const kind of kinds) {
      const row = await measure({ kind, size, hasQuestionnaire, silent: Number(SILENT) }, seeds);
      console.log([questionnaire, size, kind, seeds, ...row].join(" | "));
    }
  }
}
