import { buildProblem } from "../preferences/build-problem.js";
import { freezeRankings } from "../preferences/rankings.js";
import type { FrozenQuestionnaire } from "../preferences/types.js";
import { checkLimit } from "../solver/limits.js";
import type { Instance } from "../solver/types.js";

/** Completes each list as a round does: after those whom someone named, everyone else by fit. */
export function withFit(instance: Instance, questionnaire: FrozenQuestionnaire): Instance {
  const names = instance.people!.map(String);
  checkLimit("entries", names.length * (names.length - 1));
  const rankings = freezeRankings(
    names.map((key) => {
      const tiers = instance.preferences[key]!.map((tier) => [tier].flat().map(String));
      return { key, choices: tiers.flat(), tierSizes: tiers.map(({ length }) => length) };
    }),
  );
  const pool = { rankings, questionnaire, excluded: [], locked: [] };
  const { problem } = buildProblem(pool, { unlisted: "last", objective: "any", seed: 0 });

  const lists = names.map((name, person) => {
    const tiers: string[][] = [];
    for (let at = problem.offsets[person]!; at < problem.offsets[person + 1]!; at++) {
      if (tiers.length === 0 || problem.ranks![at] !== problem.ranks![at - 1]) tiers.push([]);
      tiers.at(-1)!.push(names[problem.choices[at]!]!);
    }
    return [name, tiers.map((tier) => (tier.length === 1 ? tier[0]! : tier))];
  });
  return { ...instance, preferences: Object.fromEntries(lists) };
}
