// Stable pairs beside pairs by the score, in invented cohorts with 20 questions and up to 5 named friends.
import { pairByScore } from "../dist/housing/pair-round.js";
import { solveAndCheck } from "../dist/housing/solve-pool.js";
import { fitSpread, reviewRooms } from "../dist/preferences/review-rooms.js";
import { inventCohort } from "./cohort.mjs";
import { mean } from "./measure.mjs";

const SIZES = [300, 600, 1000, 2000];
const SEEDS = [1, 2, 3, 4];
const LEAST_GAIN = 10;

function figures(pool, partner, blockingPairs) {
  const { rooms, counts } = reviewRooms(pool, partner);
  const strangers = rooms.filter(({ ranks }) => ranks.every((rank) => rank === null));
  const { min, mean } = fitSpread(strangers.map(({ fit }) => fit));
  return {
    worst: min,
    mean,
    friends: counts.anyNamed,
    firsts: counts.firstChoice,
    blocking: blockingPairs.length,
  };
}

const gains = [];
console.log(
  "Means of four seeds, stable → by the score. Fits are of rooms in which neither named the other.",
);
for (const size of SIZES) {
  const plans = [];
  for (const seed of SEEDS) {
    const { pool } = inventCohort({ size, seed });
    const settings = { unlisted: "last", objective: "egalitarian", seed };
    const stable = await solveAndCheck(pool, settings, () => {});
    const scored = pairByScore(pool, settings, () => {});
    plans.push([
      figures(pool, stable.partner, stable.blockingPairs),
      figures(pool, scored.partner, scored.claims.blockingPairs),
    ]);
  }
  gains.push(...plans.map(([stable, scored]) => scored.worst - stable.worst));
  const both = (key) =>
    [0, 1].map((plan) => mean(plans.map((pair) => pair[plan][key])).toFixed(1)).join(" → ");
  console.log(
    `  ${String(size).padStart(5)}: worst fit ${both("worst")}, mean fit ${both("mean")}, with a friend ${both("friends")},`,
    `first choices ${both("firsts")}, blocking pairs ${both("blocking")}`,
  );
}
const met = mean(gains) >= LEAST_GAIN;
console.log(
  `  the worst fit rises by ${mean(gains).toFixed(1)} points (at least ${LEAST_GAIN}) ${met ? "ok" : "MISSED"}`,
);
if (!met) process.exitCode = 1;
