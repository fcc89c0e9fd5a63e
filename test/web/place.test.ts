import { expect, it } from "vitest";
import { unitTitle } from "../../src/modules/intake/units/details.js";
import { nameUnit } from "../../src/web/ui/place.js";

it.each([
  ["North Hall", "101", "North Hall 101"],
  [null, "101", "101"],
  ["Elm", "ELM 101", "ELM 101"],
  ["Elm", "Elm", "Elm"],
  ["Elm", "Elmwood suite", "Elm Elmwood suite"],
])("names the unit of %s called %s alike on a page and in mail", (building, name, title) => {
  expect([nameUnit({ building, name }), unitTitle({ building, name })]).toEqual([title, title]);
});
