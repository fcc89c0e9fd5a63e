import { expect, it } from "vitest";
import { wholeNumber } from "../../../src/formats/table/whole-number.js";

it.each(["1200", "1200.0", "1200,00", "1,200", "1,200.00", "1\u202f200", "1'200", "1.2E+03", "１２００"])(
  "reads %s",
  (cell) => {
    expect(wholeNumber(cell)).toBe(1200);
  },
);

it.each(["", "1.200", "1.5", "1,20", "-3", "1.25E+01", "about 3", "0,200"])(
  "finds no whole number in %j",
  (cell) => {
    expect(wholeNumber(cell)).toBeUndefined();
  },
);
