import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { housingRound, occupantsOf, unitsOf } from "../../../support/housing.js";
import { closeAndSettle, readRound, solvedRound, TWO_COUPLES } from "../../../support/rounds.js";
import {
  addRule,
  arrive,
  ended,
  joined,
  latestRunId,
  readRun,
  rematch,
  swap,
  verifyRun,
  withdraw,
} from "../../../support/runs.js";
import { useServer } from "../../../support/server.js";

const server = useServer();
let admin;
beforeAll(async () => {
  admin = await server.newAdmin();
});

/** Published with Ann+Bo+Cy in T 1, which is step-free, and Di+Ed in D 1. T 2 and D 2 are empty. */
async function published() {
  const units = [...unitsOf(2, "T", 3, { kind: "Triple" }), ...unitsOf(2, "D", 2, { kind: "Double" })];
  units[0].tags = ["step-free"];
  const round = await housingRound(admin, ["Ann", "Bo", "Cy", "Di", "Ed"], units);
  await round.group("Ann", "Bo", "Cy");
  await Promise.all([
    round.rank("Di", ["Ed"]),
    round.rank("Ed", ["Di"]),
    round.wish("Di", ["Double"]),
    round.note({ Ann: { needs: ["step-free"] } }),
  ]);
  expect(await closeAndSettle(admin, round.roundId)).toBe("PUBLISHED");
  const runId = await latestRunId(admin, round.roundId);
  expect(await occupantsOf(admin, runId)).toEqual({ "T 1": "Ann+Bo+Cy", "D 1": "Di+Ed" });
  return { ...round, runId };
}

const moveInput = async ({ roundId, ids, unitIds }, name, unit, bed?) => ({
  roundId,
  runId: await latestRunId(admin, roundId),
  participantId: ids[name],
  unitId: unitIds[unit],
  bed,
});
const move = async (...args) =>
  ended(admin, (await admin.mutate("moveParticipant", await moveInput(...args), "run { id }")).run.id);
const publish = async ({ roundId }) => (await admin.attempt("publishRound", { roundId })).errors[0]?.message;

describe("a move", () => {
  it("shows its effect first, and then does just that", async () => {
    const round = await published();
    const { ids, unitIds, runId } = round;
    const { movePreview } = await readRun(
      admin,
      runId,
      `movePreview(participantId: "${ids.Ed}", unitId: "${unitIds["D 2"]}", bed: 2) {
      allowed blockingPairCount blockingPairsMade { nodes { members { name } } } moves { from { unit { name } } to { unit { name } bed } }
      roomsBefore { members { name } } rooms { members { name } } }`,
    );
    expect(movePreview).toMatchObject({
      allowed: true,
      blockingPairCount: 1,
      moves: [{ from: { unit: { name: "D 1" } }, to: { unit: { name: "D 2" }, bed: "2" } }],
    });
    expect(
      [movePreview.roomsBefore, movePreview.rooms, movePreview.blockingPairsMade.nodes].map((list) =>
        list.map(joined),
      ),
    ).toEqual([["Di+Ed"], ["Di", "Ed"], ["Di+Ed"]]);
    const moved = await move(round, "Ed", "D 2", 2);
    expect(
      await readRun(
        admin,
        moved,
        `outcome blockingPairCount bedOf(participantId: "${ids.Ed}") { bed } mergeOffers { nodes { members { name } to { name } } }`,
      ),
    ).toEqual({
      outcome: "ADJUSTED",
      blockingPairCount: 1,
      bedOf: { bed: "2" },
      mergeOffers: { nodes: [{ members: [{ name: "Ed" }], to: { name: "D 1" } }] },
    });
    await verifyRun(admin, moved);
    expect(await occupantsOf(admin, await rematch(admin, round))).toMatchObject({ "D 1": "Di", "D 2": "Ed" });
    expect(await occupantsOf(admin, await rematch(admin, round, { merge: true }))).toEqual({
      "T 1": "Ann+Bo+Cy",
      "D 1": "Di+Ed",
    });
  });

  it("is refused against a need, a pin, a rule, a taken bed or a unit that is out of use", async () => {
    const round = await published();
    const { roundId, unitIds } = round;
    const refusal = async (...args) =>
      (await admin.attempt("moveParticipant", await moveInput(round, ...args))).errors.map(
        ({ message }) => message,
      );
    expect(await refusal("Ann", "T 2")).toEqual(["T 2 does not meet the needs of Ann."]);
    expect(await refusal("Bo", "D 1")).toEqual([
      "Every bed of D 1 is taken. Choose another, or swap two people.",
    ]);
    await round.note({ Di: { pinnedUnitId: unitIds["D 1"] } });
    expect(await refusal("Di", "T 2")).toEqual(["Di is pinned to another unit. Remove the pin first."]);
    await admin.mutate("updateUnits", { roundId, unitIds: [unitIds["D 2"]], offline: true });
    expect(await refusal("Ed", "D 2")).toEqual(["D 2 is no longer in use."]);
    await move(round, "Ed", "T 2");
    await addRule(admin, round, "NEVER_TOGETHER", "Bo", "Ed");
    expect(await refusal("Bo", "T 2")).toEqual([
      "Bo and Ed cannot share a room: a rule of the office keeps them apart.",
    ]);
  });

  it("says so when what stands against it has been taken away, and goes through after a rematch", async () => {
    const round = await published();
    const { roundId, ids, unitIds } = round;
    await addRule(admin, round, "LOCKED", "Ann", "Bo");
    const runId = await rematch(admin, round);
    const { pairRules, groups } = await readRound(
      admin,
      roundId,
      "pairRules { nodes { id } } groups { nodes { id } }",
    );
    await admin.mutate("removePairRules", { roundId, ruleIds: [pairRules.nodes[0].id] });
    await admin.mutate("removeGroups", { roundId, groupIds: [groups.nodes[0].id] });
    await round.note({ Ann: { needs: [] } });
    const { movePreview } = await readRun(
      admin,
      runId,
      `movePreview(participantId: "${ids.Ann}", unitId: "${unitIds["T 2"]}") { conflicts { explanation } }`,
    );
    expect(movePreview.conflicts.map(({ explanation }) => explanation)).toEqual([
      "When these rooms were made, Ann was locked to Bo. That has changed: rematch first, to take it in.",
      "Ann would leave a group that has since changed or ended.",
      "When these rooms were made, Ann had a need that the unit did not meet. That has changed: rematch first, to take it in.",
    ]);
    await rematch(admin, round);
    expect(await occupantsOf(admin, await move(round, "Ann", "T 2"))).toMatchObject({ "T 2": "Ann" });
  });
});

it.each(
  [
    ["locked pair", (round) => addRule(admin, round, "LOCKED", "Ann", "Bo"), "To move both"],
    ["group", (round) => round.group("Ann", "Bo"), "To move them all"],
  ].flatMap((each) => [
    [...each, 2],
    [...each, 3],
  ]),
)("says how to move a %s together, and that works (%#)", async (_, join, advice, beds) => {
  const units = [
    { name: "Old", beds, kind: "Old" },
    { name: "New", beds, kind: "New" },
    { name: "Lodge", beds: 1, kind: "Single" },
  ];
  const round = await housingRound(admin, ["Ann", "Bo", "Cy"], units);
  await join(round);
  await Promise.all([round.wish("Ann", ["Old"]), round.wish("Bo", ["Old"]), round.wish("Cy", ["Single"])]);
  await closeAndSettle(admin, round.roundId);
  const { runId, participantId, unitId } = await moveInput(round, "Bo", "New");
  const { movePreview } = await readRun(
    admin,
    runId,
    `movePreview(participantId: "${participantId}", unitId: "${unitId}") { conflicts { explanation } }`,
  );
  expect(movePreview.conflicts).toEqual([
    { explanation: expect.stringContaining(`${advice}, pin one to the unit and rematch.`) },
  ]);

  await round.note({ Bo: { pinnedUnitId: unitId } });
  expect(await occupantsOf(admin, await rematch(admin, round))).toEqual({ New: "Ann+Bo", Lodge: "Cy" });
});

it("swaps two people of different kinds, with a warning about the group that it parts", async () => {
  const round = await published();
  const { ids, runId } = round;
  const { swapPreview } = await readRun(
    admin,
    runId,
    `swapPreview(a: "${ids.Cy}", b: "${ids.Di}") { allowed conflicts { explanation } }`,
  );
  expect(swapPreview).toEqual({
    allowed: true,
    conflicts: [
      {
        explanation:
          "Cy would leave Ann and Bo of their group. To move them all, pin one to the unit and rematch.",
      },
    ],
  });
  const swapped = await swap(admin, round, "Cy", "Di");
  expect(await occupantsOf(admin, swapped)).toEqual({ "T 1": "Ann+Bo+Di", "D 1": "Cy+Ed" });
  const found = await readRun(
    admin,
    swapped,
    `brokenGroups { nodes { problem } } whyThisRoom(participantId: "${ids.Cy}")`,
  );
  expect(found.brokenGroups.nodes).toEqual([{ problem: "CHANGED" }]);
  expect(found.whyThisRoom).toContain("In run 2, Cy was moved in a swap by the office.");
  await verifyRun(admin, swapped);
});

describe("a rematch", () => {
  it("gives a late arrival the bed of someone who withdrew, moves nobody else and keeps the doubles' trail", async () => {
    const round = await published();
    await withdraw(admin, round, "Bo");
    await arrive(admin, round, "Flo");
    await round.note({ Flo: { needs: ["step-free"] } });
    const runId = await rematch(admin, round);
    expect(await occupantsOf(admin, runId)).toEqual({ "T 1": "Ann+Flo+Cy", "D 1": "Di+Ed" });
    expect(
      (await readRun(admin, runId, "pools { phase1 { totalCount } }")).pools[1].phase1.totalCount,
    ).toBeGreaterThan(0);
    await verifyRun(admin, runId);
    expect(await publish(round)).toBeUndefined();
  });

  it("rehouses the occupants of a unit that went offline together, and mails only them", async () => {
    const round = await published();
    const { roundId, unitIds } = round;
    await admin.mutate("updateUnits", { roundId, unitIds: [unitIds["D 1"]], offline: true });
    expect(
      (await readRun(admin, round.runId, "pendingChanges { changedUnitCount changedSettings }"))
        .pendingChanges,
    ).toEqual({ changedUnitCount: 1, changedSettings: ["HOUSING"] });
    const runId = await rematch(admin, round);
    const { changes } = await readRun(
      admin,
      runId,
      "changes { nodes { participant { name } kind bedAfter { unit { name } } } }",
    );
    expect(changes.nodes).toEqual(
      ["Di", "Ed"].map((name) => ({
        participant: { name },
        kind: "BED_CHANGED",
        bedAfter: { unit: { name: "D 2" } },
      })),
    );
    await publish(round);
    const mailed = () =>
      server.sql(
        "SELECT name FROM mail JOIN person ON person.id = person_id WHERE round_id = $1 AND kind = 'ROOM_CHANGED' ORDER BY 1",
        [roundId],
      );
    await expect.poll(mailed).toEqual([{ name: "Di" }, { name: "Ed" }]);
    const texts = () =>
      readdirSync(server.dataDir, { recursive: true })
        .filter((name) => name.includes("room_changed"))
        .map((name) => readFileSync(join(server.dataDir, name), "utf8"));
    await expect.poll(() => texts().join()).toContain("Your place is in D 2. Your roommate is Ed.");
  });

  it("must come before publishing once a need or a pin is unmet", async () => {
    const round = await published();
    await move(round, "Bo", "T 2");
    await round.note({ Bo: { needs: ["step-free"] }, Ed: { pinnedUnitId: round.unitIds["D 2"] } });
    expect(await publish(round)).toMatch(/misplaces 2 people who have since got a need or a pin/);
    expect(await occupantsOf(admin, await rematch(admin, round))).toEqual({
      "T 1": "Ann+Bo+Cy",
      "D 1": "Di",
      "D 2": "Ed",
    });
    expect(await publish(round)).toBeUndefined();
  });

  it("puts published pairs into an inventory that came later", async () => {
    const round = await solvedRound(admin, TWO_COUPLES);
    await swap(admin, round, "Bo", "Cy");
    await admin.mutate("setUnits", { roundId: round.roundId, units: unitsOf(2, "D", 2) });
    expect(await publish(round)).toMatch(/before the round had an inventory/);
    const runId = await rematch(admin, round);
    expect(Object.values(await occupantsOf(admin, runId)).sort()).toEqual(["Ann+Cy", "Bo+Di"]);
    await verifyRun(admin, runId);
  });
});
