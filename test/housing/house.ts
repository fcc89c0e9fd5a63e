import { houseRound } from "../../src/housing/house-round.js";
import { numberBeds } from "../../src/housing/parts.js";

export function workOn(round, seed = 1) {
  return { round, settings: { unlisted: "last", objective: "egalitarian", seed }, report() {} };
}

export async function house(round, seed = 1, method = "STABLE") {
  const { lottery, kindOf, unitOf, filled } = await houseRound({ ...workOn(round, seed), method });
  return { lottery, filled, beds: { kindOf, unitOf, bedOf: numberBeds(round.housing, unitOf) } };
}
