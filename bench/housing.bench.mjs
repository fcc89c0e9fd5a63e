// Whole rounds with an inventory, without the service. Times are processor time.
import { houseRound } from "../dist/housing/house-round.js";
import { numberBeds } from "../dist/housing/parts.js";
import { planRematch } from "../dist/housing/planners/rematch.js";
import { countHoused, inventRound, inventTightRound } from "./housing-inputs.mjs";
import { figure, reportRatio } from "./measure.mjs";

const settings = { unlisted: "last", objective: "egalitarian", seed: 1 };
const workOn = (round) => ({ round, settings, method: "STABLE", report() {} });

async function spend(work) {
  const start = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(start);
  return { ms: (user + system) / 1000, result };
}

async function solve(name, round) {
  const { ms, result } = await spend(() => houseRound(workOn(round)));
  console.log(`${name} | ${countHoused(round, result.unitOf)}, in ${figure(ms)} ms`);
  return { ms, round, ...result };
}

/** Every fiftieth unit closes, or one resident gets a need. */
async function rematches({ ms, round, kindOf, unitOf }) {
  const { housing } = round;
  const bedOf = numberBeds(housing, unitOf);
  const isClosed = (unit) => unit % 50 === 0;
  const units = housing.units.map((unit, at) => (isClosed(at) ? { ...unit, beds: 0 } : unit));
  const needy = unitOf.findIndex((unit) => housing.units[unit]?.tags === 0);
  for (const [name, change, homes] of [
    ["a new need", { needs: housing.needs.with(needy, 1) }, unitOf],
    ["closing 2% of the units", { units }, unitOf.map((unit) => (isClosed(unit) ? -1 : unit))],
  ]) {
    const work = workOn({ ...round, housing: { ...housing, ...change } });
    const planned = await spend(() => planRematch(work, { kindOf, unitOf: homes, bedOf }));
    const lost = planned.result.filter(({ unit }) => unit < 0).length;
    const moves = `${planned.result.length - lost} moved, ${lost} with no bed`;
    reportRatio(`Planning a rematch after ${name} (${moves})`, planned.ms, "the solve", ms, 1);
  }
}

const rows = {
  async speed() {
    for (const dealBreakers of [false, true]) {
      const name = dealBreakers ? "with deal-breakers and exact beds" : "in 2 pools and 12 kinds";
      const large = await solve(`10,000 ${name}`, inventRound(10_000, { dealBreakers }));
      const small = await solve(`1,000 ${name}`, inventRound(1_000, { dealBreakers }));
      reportRatio(`1,000 ${name}`, small.ms, "10,000", large.ms, 0.333);
      await rematches(large);
    }
  },

  strict: () =>
    solve("1,000 with strict deal-breakers", inventRound(1_000, { dealBreakers: true, strict: true })),

  /** Each student in turn gives their wishes with the first two exchanged, and then backwards. */
  async lies() {
    let [tried, won] = [0, 0];
    for (let seed = 0; seed < 33; seed++) {
      const round = inventTightRound(seed);
      const { wishes } = round.housing;
      const honest = (await houseRound(workOn(round))).kindOf;
      for (const [person, own] of wishes.entries()) {
        const rank = (kindOf) => (kindOf[person] < 0 ? own.length : own.indexOf(kindOf[person]));
        let gains = false;
        for (const lie of rank(honest) === 0 ? [] : [[own[1], own[0], ...own.slice(2)], own.toReversed()]) {
          const housing = { ...round.housing, wishes: wishes.with(person, lie) };
          gains ||= rank((await houseRound(workOn({ ...round, housing }))).kindOf) < rank(honest);
        }
        tried++;
        won += Number(gains);
      }
    }
    console.log(`A false list in a tight round with many pair rules | won for ${won} of ${tried} students`);
  },
};

for (const row of process.env.HOUSING_ROWS?.split(",") ?? Object.keys(rows)) await rows[row]();
