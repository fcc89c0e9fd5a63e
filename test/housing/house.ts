import { houseRound } from "../../src/housing/house-round.js";
import { numberBeds } from "../../src/housing/parts.js";
import { applyMoves } from "../../src/housing/planners/by-hand.js";
import { planRematch } from "../../src/housing/planners/rematch.js";

export function workOn(round, seed = 1) {
  return { round, settings: { unlisted: "last", objective: "egalitarian", seed }, report() {} };
}

export async function house(round, seed = 1, method = "STABLE") {
  const { lottery, kindOf, unitOf, filled } = await houseRound({ ...workOn(round, seed), method });
  return { lottery, filled, beds: { kindOf, unitOf, bedOf: numberBeds(round.housing, unitOf) } };
}

export function bedsOf({ housing }, units) {
  const unitOf = Int32Array.from(units);
  return {
    unitOf,
    kindOf: unitOf.map((unit) => housing.units[unit]?.kind ?? -1),
    bedOf: numberBeds(housing, unitOf),
  };
}

export async function rematch(round, before, options = {}) {
  const moves = await planRematch(workOn(round), before, options);
  return { moves, ...applyMoves(before, moves) };
}
