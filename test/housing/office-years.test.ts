import { expect, it } from "vitest";
import { Office } from "./office-year.js";

// YEARS=5000 plays more, and prints what happened.
const YEARS = Number(process.env.YEARS ?? 60);
const STEPS = 30;
const ACTIONS = [
  ...[
    "withdraw",
    "withdraw",
    "arrive",
    "arrive",
    "need",
    "keepApart",
    "keepApart",
    "lock",
    "relent",
    "relent",
  ],
  ...["pin", "close", "resize", "giveUnit", "changePool"],
];

it("keeps the three rules for changes through whole years with tight beds", {
  timeout: 3000 * YEARS,
}, async () => {
  const seen = {};
  const faults = [];
  // Two rare cases: a pin keeps someone in a unit that their roommates must leave, and two residents have held beds.
  for (const seed of new Set([197, 356, ...new Array(YEARS).keys()])) {
    const office = new Office(seed);
    await office.solve();
    for (let step = 0; step < STEPS; step++) {
      if (office.below(5) === 0) office.swap();
      const actions = Array.from({ length: office.below(3) === 0 ? 3 : 1 }, () => office.any(ACTIONS));
      for (const action of actions) office[action]();
      const found = await office.rematch(office.below(8) === 0);
      faults.push(...found.faults.map((fault) => `Year ${seed}, step ${step} (${actions}). ${fault}`));
      for (const cause of found.causes) seen[cause] = (seen[cause] ?? 0) + 1;
    }
  }
  if (process.env.YEARS) console.log(`${YEARS * STEPS} rematches, ${faults.length} faults`, seen);
  expect(faults.slice(0, 20)).toEqual([]);
  const causes = "NEXT_IN_LINE REHOUSED UNIT_CLOSED UNIT_SHRANK POOL NEED PIN KEPT_APART LOCKED MADE_ROOM";
  expect(Object.keys(seen)).toEqual(expect.arrayContaining([...causes.split(" "), "no bed"]));
});
