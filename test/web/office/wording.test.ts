import { describe, expect, it } from "vitest";
import { describeActivity } from "../../../src/web/office/activity/describe-activity.js";
import { foldRepeats } from "../../../src/web/office/activity/fold-repeats.js";
import { compareRuns } from "../../../src/web/office/plans/measures.js";
import { describeAudience, describeFit, describeOutcome } from "../../../src/web/office/review/sentences.js";

describe("the office's wording", () => {
  it("folds log entries only where they follow each other and would read the same", () => {
    const entries = [
      ["10:01:05", "read"],
      ["10:00:59", "read"],
      ["10:00:30", "read"],
      ["10:00:20", "publish"],
      ["10:00:10", "read"],
    ].map(([time, action], id) => ({ id: String(id), at: `2027-01-04T${time}.000Z`, action }));
    expect(foldRepeats(entries).map(({ id, times }) => `${id}x${times}`)).toEqual([
      "0x1",
      "1x2",
      "3x1",
      "4x1",
    ]);
  });

  it("says of fit what the chart's bars show", () => {
    const histogram = [0, 0, 0, 0, 0, 1, 0, 6, 2, 1];
    expect(describeFit({ count: 10, median: 76, histogram })).toBe(
      "From 0 to 100, for the 10 rooms in which both answered. 9 reach 70 or more. Fit rests only on the questions that both answered.",
    );
    expect(describeFit({ count: 1, median: 100, histogram: [...Array(9).fill(0), 1] })).toMatch(
      /1 reaches 90 or more/,
    );
  });

  it("counts only those for whom publishing changes something", () => {
    expect(describeAudience(58, 1)).toBe(
      "1 student will see a change at once. Nothing changes for 57 others.",
    );
    expect(describeAudience(58, 0)).toBe("No student is told of a change.");
  });

  it("promises of units only what holds within a kind, and of blocking pairs only doubles", () => {
    const said = (outcome, blockingPairCount) =>
      describeOutcome({ outcome, blockingPairCount, hasInventory: true });
    expect(said("STABLE", 0)).toMatch(/^Within a kind of unit, no two students/);
    expect(said("SWAP_STABLE", 0)).not.toMatch(/rather/);
    expect(said("SWAP_STABLE", 2)).toMatch(/would raise the score.* 2 pairs of students in doubles would/);
    expect(said("ADJUSTED", 0)).toMatch(/could raise the score/);
  });

  it("calls a run better only by figures that both have, out of the same total", () => {
    const run = (blockingPairCount, anyNamedCount, namedSomeoneCount, fit) => ({
      blockingPairCount,
      review: {
        anyNamedCount,
        firstChoiceCount: 2,
        namedSomeoneCount,
        wishedCount: 0,
        leftOverCount: 0,
        fit,
      },
    });
    const rows = (a, b) => compareRuns(a, b).map(({ label, values, better }) => [label, ...values, better]);
    expect(rows(run(0, 4, 6, { min: 30, median: 70 }), run(3, 6, 6, { min: 50, median: 70 }))).toEqual([
      ["With someone they named", "4 of 6", "6 of 6", 1],
      ["With their first choice", "2 of 6", "2 of 6", undefined],
      ["Worst fit", "30", "50", 1],
      ["Median fit", "70", "70", undefined],
      ["Blocking pairs", "0", "3", 0],
      ["Left over", "0", "0", undefined],
    ]);
    const uneven = rows(run(0, 4, 4, null), run(0, 5, 9, { min: 50, median: 70 }));
    expect(uneven).toContainEqual(["With someone they named", "4 of 4", "5 of 9", undefined]);
    expect(uneven).toContainEqual(["Worst fit", null, "50", undefined]);
  });

  it.each([
    [
      { action: "createSignInLinks", count: 1200 },
      `made sign-in links for ${(1200).toLocaleString()} students`,
    ],
    [{ action: "removeStaff", subjectName: "$& Dean" }, "removed $& Dean from the staff"],
    [{ action: "setRetention", count: 30 }, "set retention to 30 days"],
    [{ action: "somethingNew" }, "something new"],
  ])("describes %j", (entry, words) => {
    expect(describeActivity(entry)).toBe(words);
  });
});
