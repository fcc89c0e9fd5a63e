import type { Highs } from "highs";
import type { Budget } from "../budget.js";
import { type Program, priceOf, type Result } from "./program.js";
import { relax } from "./relaxation.js";

const MOST_ENTRIES = 200_000;
/** Up to this many columns, trying every choice is quicker than setting up a model. */
const MOST_TRIED_OUT = 8;
const MOST_NODES = 20_000;
const STEPS_TO_SET_OUT = 100_000;
const STEPS_FOR_AN_ENTRY = 500;

const OPTIONS = {
  // A large pool of cuts, and trying branches out, cost more here than they save.
  mip_pool_soft_limit: 100,
  mip_pscost_minreliable: 1,
  // These look for a first solution, or solve copies of the program whose work goes uncounted.
  mip_heuristic_run_feasibility_jump: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_allow_restart: false,
  mip_detect_symmetry: false,
};

let loading: Promise<Highs> | undefined;

/**
 * The start, unless HiGHS finds a cheaper choice, and whether that is proven the cheapest. It is
 * stopped by its count of nodes and pivots and never by the clock, so that runs repeat.
 */
export async function minimise(program: Program, budget: Budget): Promise<Result> {
  const { costs, start, rows } = program;
  const starts = [0];
  for (const { columns } of rows) starts.push(starts.at(-1)! + columns.length);
  const entries = starts.at(-1)!;
  budget.spend(STEPS_TO_SET_OUT + STEPS_FOR_AN_ENTRY * entries);
  if (entries > MOST_ENTRIES) return { chosen: start, isProven: false };
  if (costs.length <= MOST_TRIED_OUT) return { chosen: tryEveryChoice(program), isProven: true };

  // The package's types describe its CommonJS build, in which the loader is one level further down.
  loading ??= import("highs").then((module) => (module.default as unknown as () => Promise<Highs>)());
  const highs = await loading;
  const shape = { numCols: costs.length, numRows: rows.length };
  const model = highs.createModel({
    ...shape,
    colCost: costs,
    colLower: costs.map(() => 0),
    colUpper: costs.map(() => 1),
    rowLower: rows.map(({ least }) => least ?? -highs.infinity),
    rowUpper: rows.map(({ most }) => most ?? highs.infinity),
    matrix: {
      ...shape,
      format: "csr",
      starts,
      indices: rows.flatMap(({ columns }) => columns),
      values: rows.flatMap(({ columns, weights }) => weights ?? columns.map(() => 1)),
    },
  });
  try {
    // Presolve in HiGHS 1.15 can cut off the optimum of these programs, and then calls a worse choice proven.
    model.options.set({ output_flag: false, presolve: "off" });
    const relaxed = relax(highs, model, program, budget);
    if (relaxed.isProven || budget.isSpent) return relaxed;

    // HiGHS finds cuts of its own, and can take ten times as long with the relaxation's left in.
    const { numRows } = model.getDimensions();
    if (numRows > rows.length) model.deleteRows({ kind: "range", from: rows.length, to: numRows - 1 });
    model.changeColsIntegrality(
      { kind: "range", from: 0, to: costs.length - 1 },
      costs.map(() => highs.constants.variableType.integer),
    );
    model.options.set({ mip_rel_gap: 0, mip_max_nodes: MOST_NODES, ...OPTIONS });
    model.setSolution({ colValue: relaxed.chosen });
    let pivots = 0;
    const { modelStatus } = model.run({
      [highs.constants.callbackType.mipInterrupt](event) {
        const more = Math.max(0, Number(event.data.mip_total_lp_iterations) - pivots);
        pivots += more;
        budget.spend(more * entries);
        if (budget.isSpent) event.interrupt();
      },
    });
    const isFeasible = model.info.get("primal_solution_status") === highs.constants.solutionStatus.feasible;
    const found = isFeasible ? Array.from(model.getSolution().colValue, Math.round) : start;
    const isProven = modelStatus === highs.constants.modelStatus.optimal;
    return {
      chosen: priceOf(program, found) < priceOf(program, relaxed.chosen) ? found : relaxed.chosen,
      isProven,
    };
  } finally {
    model.dispose();
  }
}

function tryEveryChoice(program: Program): number[] {
  let best = program.start;
  for (let bits = 0; bits < 2 ** best.length; bits++) {
    const holds = program.rows.every(({ columns, weights, least = -Infinity, most = Infinity }) => {
      const sum = columns.reduce(
        (total, column, at) => total + ((bits >> column) & 1) * (weights?.[at] ?? 1),
        0,
      );
      return least <= sum && sum <= most;
    });
    const choice = holds ? best.map((_, column) => (bits >> column) & 1) : best;
    if (priceOf(program, choice) < priceOf(program, best)) best = choice;
  }
  return best;
}
