// What is NP-hard: ties, objectives and fallbacks. TIES_ROWS=short,few-ties picks rows.
import { readFileSync } from "node:fs";
import { indexInstance } from "../dist/library/index-instance.js";
import { solveProblem } from "../dist/solver/solve-problem.js";
import { checkAnswer } from "../dist/verifier/check-answer.js";
import { figure, mean, medians, report, reportRatio, time } from "./measure.mjs";
import { plainProgram } from "./plain-program.mjs";
import { randomLists, sparseLists, withTies } from "./solver-inputs.mjs";

const EGALITARIAN = { objective: "egalitarian" };

function load(name) {
  const file = new URL(`../test/solver/fixtures/${name}.json`, import.meta.url);
  return indexInstance({ preferences: JSON.parse(readFileSync(file, "utf8")) }).problem;
}

async function solveChecked(problem, rules) {
  const { ms, result: answer } = await time(() => solveProblem(problem, rules));
  const { problems } = checkAnswer(problem, answer, rules);
  if (problems.length > 0) throw new Error(problems.join("\n"));
  return { ...answer, ms, alone: answer.partner.filter((other) => other < 0).length };
}

function costOf({ offsets, choices, ranks }, partner) {
  return partner.reduce((sum, other, person) => {
    const list = choices.subarray(offsets[person], offsets[person + 1]);
    const place = list.indexOf(other);
    return other < 0
      ? sum
      : sum + 1 + (place < 0 ? list.length : (ranks?.[offsets[person] + place] ?? place));
  }, 0);
}

/** The mean times of ours and of the plain program, which must agree on an optimum that both prove. */
async function againstPlain(work, problems, rules) {
  const times = [];
  for (const problem of problems) {
    const [answer, plain] = [await solveChecked(problem, rules), await plainProgram(problem, rules)];
    const cost = costOf(problem, answer.partner);
    if (!answer.provenOptimal || !plain.isProven || answer.alone !== plain.alone || cost !== plain.cost)
      throw new Error(`${work}: ${answer.alone} alone at ${cost}, against ${plain.alone} at ${plain.cost}.`);
    times.push(
      await medians(
        3,
        () => solveProblem(problem, rules),
        () => plainProgram(problem, rules),
      ),
    );
  }
  const [ms, plainMs] = [0, 1].map((which) => mean(times.map((pair) => pair[which])));
  reportRatio(`${work}, proven`, ms, "the plain program", plainMs, 3);
  const [worst, worstPlain] = times.reduce((a, b) => (b[0] / b[1] > a[0] / a[1] ? b : a));
  if (times.length > 1) reportRatio("The worst of them", worst, "the plain program", worstPlain, 3);
}

const rows = {
  async short() {
    for (const name of ["short-100", "short-200"]) await againstPlain(name, [load(name)], EGALITARIAN);
    await againstPlain("friends-1000", [load("friends-1000")], { ...EGALITARIAN, unlisted: "last" });
    const generated = Array.from({ length: 60 }, (_, seed) =>
      withTies(sparseLists(200, 5 + (seed % 6), seed), 0.4, seed),
    );
    await againstPlain("200 people, lists of 5 to 10, 40% ties, mean of 60", generated, EGALITARIAN);
  },

  async housing() {
    for (const [objective, target] of [["egalitarian", 30], ["any"]]) {
      const { alone, ms, provenOptimal } = await solveChecked(load("short-1000"), { objective });
      const measured = `${alone} alone, ${provenOptimal ? "proven" : "not proven"}, in ${figure(ms)} ms`;
      report(`short-1000, ${objective}`, measured, alone, target);
    }
  },

  async near() {
    const { blockingPairs, alone, ms } = await solveChecked(load("near-1000"));
    const measured = `${blockingPairs.length} blocking pairs and ${alone} alone, in ${figure(ms)} ms`;
    report("near-1000", measured, blockingPairs.length, 10);
  },

  async fallback() {
    const answers = [];
    for (let seed = 0; answers.length < 20; seed++) {
      const answer = await solveChecked(randomLists(5000, seed));
      if (answer.outcome !== "STABLE") answers.push(answer);
    }
    const gaps = answers.map(
      ({ blockingPairs, oddRings }) => blockingPairs.length - Math.ceil(oddRings.length / 2),
    );
    const atBound = `${gaps.filter((gap) => gap === 0).length} at the lower bound, at most ${Math.max(...gaps)} above it`;
    const measured = `${atBound}, in ${figure(mean(answers.map(({ ms }) => ms)))} ms on average`;
    report("Fallbacks of 20 unsolvable instances of 5,000", measured, Math.max(...gaps), 1);
  },

  async "few-ties"() {
    for (const [work, listsOf, chance] of [
      ["2,000 complete lists, 0.5% ties", (seed) => randomLists(2000, seed), 0.005],
      ["10,000 lists of 60, 3% ties", (seed) => sparseLists(10_000, 60, seed), 0.03],
    ]) {
      const [tied, strict] = [[], []];
      for (let seed = 0; seed < 10; seed++) {
        const lists = listsOf(seed);
        strict.push(await solveChecked(lists));
        tied.push(await solveChecked(withTies(lists, chance, seed)));
      }
      const open = tied.filter(({ outcome }) => outcome === "UNDECIDED").length;
      report(work, `${open} of 10 undecided`, open, 2);
      const [ms, strictMs] = [tied, strict].map((answers) => mean(answers.map(({ ms }) => ms)));
      reportRatio("The same, mean", ms, "without ties", strictMs, 10);
    }
  },
};

for (const row of process.env.TIES_ROWS?.split(",") ?? Object.keys(rows)) await rows[row]();
