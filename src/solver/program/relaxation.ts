import type { Highs, Model } from "highs";
import type { Budget } from "../budget.js";
import { type Program, priceOf, type Result } from "./program.js";

const MOST_SOLVES = 25;
const MOST_TURNS_BACK = 10;
const STEPS_FOR_AN_ENTRY = 30;
const SLACK = 1e-4;

/**
 * A short branch and cut on the linear relaxation. Its fractions are most often half rooms round an
 * odd cycle, which one row removes, so it tends to end before HiGHS's own search would have set out.
 */
export function relax(highs: Highs, model: Model, program: Program, budget: Budget): Result {
  const { optimal, infeasible } = highs.constants.modelStatus;
  const entries = model.getDimensions().numNonzeros;
  let chosen = program.start;
  let [solves, turnsBack] = [0, 0];
  const finishes = (): boolean => {
    if (++solves > MOST_SOLVES || turnsBack > MOST_TURNS_BACK || budget.isSpent) return false;
    const { modelStatus } = model.run();
    budget.spend(entries * (STEPS_FOR_AN_ENTRY + Number(model.info.get("simplex_iteration_count"))));
    if (modelStatus !== optimal) return modelStatus === infeasible;
    // Prices are whole numbers.
    if (model.getObjectiveValue() > priceOf(program, chosen) - 0.99) return true;
    const shares = model.getSolution().colValue;
    const fromHalf = (at: number): number => Math.abs(shares[at]! - 0.5);
    const split = [...shares.keys()].filter((at) => fromHalf(at) < 0.5 - SLACK);
    if (split.length === 0) {
      chosen = Array.from(shares, Math.round);
      return true;
    }
    const cuts = overfullGroups(program, shares, split);
    for (const { columns, most } of cuts)
      model.addRow(-highs.infinity, most, { indices: columns, values: columns.map(() => 1) });
    if (cuts.length > 0) return finishes();
    const column = split.reduce((a, b) => (fromHalf(b) < fromHalf(a) ? b : a));
    const isDone = [1, 0].every((value) => {
      if (value === 0) turnsBack++;
      model.changeColBounds(column, value, value);
      return finishes();
    });
    model.changeColBounds(column, 0, 1);
    return isDone;
  };
  const isProven = finishes();
  return { chosen, isProven };
}

/** Among those whom split rooms join, the groups that hold more rooms than their number allows (Edmonds 1965). */
function overfullGroups(
  { pairs }: Program,
  shares: Float64Array,
  split: number[],
): { columns: number[]; most: number }[] {
  const groupOf = new Map<number, { people: number[]; columns: number[] }>();
  for (const at of split.filter((column) => column < pairs.length)) {
    const [larger, smaller] = pairs[at]!.map(
      (person) => groupOf.get(person) ?? { people: [person], columns: [] },
    ).sort((a, b) => b.people.length - a.people.length);
    if (larger !== smaller) larger!.people.push(...smaller!.people);
    for (const person of [...pairs[at]!, ...smaller!.people]) groupOf.set(person, larger!);
  }
  pairs.forEach(([a, b], at) => {
    if (groupOf.get(a) === groupOf.get(b)) groupOf.get(a)?.columns.push(at);
  });
  return [...new Set(groupOf.values())]
    .map(({ people, columns }) => ({ columns, most: people.length >> 1 }))
    .filter(({ columns, most }) => columns.reduce((sum, at) => sum + shares[at]!, 0) > most + SLACK);
}
