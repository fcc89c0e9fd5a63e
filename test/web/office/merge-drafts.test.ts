import { expect, it } from "vitest";
import { mergeDrafts } from "../../../src/web/office/questionnaire/merge-drafts.js";

const question = (key, more = {}) => ({
  key,
  text: key,
  kind: "SCALE",
  lines: "No\nYes",
  weight: 3,
  ...more,
});
const [a, b, c] = [..."abc"].map((key) => question(key));

it("keeps both sides' edits, additions and deletions", () => {
  const mine = [question("a", { weight: 9 }), c, question("mine")];
  const theirs = [question("theirs"), question("a", { lines: "No\nYes\nMaybe" }), b];
  expect(mergeDrafts([a, b, c], mine, theirs)).toEqual({
    drafts: [question("theirs"), question("a", { weight: 9, lines: "No\nYes\nMaybe" }), question("mine")],
    clashes: [],
  });
});

it("keeps my order if I changed it, and otherwise theirs", () => {
  expect(mergeDrafts([a, b, c], [c, a, b], [a, b, c]).drafts).toEqual([c, a, b]);
  expect(mergeDrafts([a, b, c], [a, b, c], [b, a, c]).drafts).toEqual([b, a, c]);
});

it("names the questions that both changed, or that one changed and the other deleted", () => {
  const mine = [question("a", { weight: 1 }), question("b", { weight: 1 })];
  const theirs = [question("a", { weight: 2 }), question("c", { weight: 2 })];
  expect(mergeDrafts([a, b, c], mine, theirs)).toEqual({ drafts: mine, clashes: ["a", "c", "b"] });
});
