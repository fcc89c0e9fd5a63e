import { expect, it } from "vitest";
import { tryPairing } from "../../src/housing/pairs-by-score.js";
import { roundOf } from "./rounds.js";

// 0 and 1 are each other's first choice, 2 is with 3, and 4 is alone.
const partner = Int32Array.of(1, 0, 3, 2, -1);
const poolOf = (rules?) => roundOf([], [{ names: [1] }, { names: [0] }, {}, {}, {}], rules).people;

it("finds that joining two would part first choices", () => {
  expect(tryPairing(poolOf(), partner, 0, 2)).toMatchObject({ measure: "firstChoicePairs", gains: false });
});

it("finds that nothing changes when a stranger joins the one who is alone", () => {
  expect(tryPairing(poolOf(), partner, 2, 4)).toMatchObject({
    mover: 2,
    displaced: undefined,
    measure: undefined,
  });
});

it("finds no way where the two left behind may not share", () => {
  expect(tryPairing(poolOf({ excluded: [[1, 3]] }), partner, 0, 2)).toBeUndefined();
});
