import { expect, it } from "vitest";
import { unitsOf } from "../../../support/housing.js";
import { closeAndSettle, rankedRound, readRound, TWO_COUPLES } from "../../../support/rounds.js";
import { addRule, latestRunId, readRun } from "../../../support/runs.js";
import { useServer } from "../../../support/server.js";
import { importFile } from "../../workflows/imports/importing.js";

const server = useServer();

it.each([
  ["pairs", []],
  ["units", unitsOf(2, "D", 2)],
])("names who keeps two people apart in every answer and preview, among %s", async (_, units) => {
  const admin = await server.newAdmin();
  const round = await rankedRound(admin, { ...TWO_COUPLES, Ann: ["Cy", "Bo"] });
  const { roundId, ids, students } = round;
  if (units.length > 0) await admin.mutate("setUnits", { roundId, units });
  await students.Cy.mutate("setAvoided", { roundId, participantIds: [ids.Ann] });
  await closeAndSettle(admin, roundId);
  const runId = await latestRunId(admin, roundId);
  const conflicts = async (a, b) =>
    (
      await readRun(admin, runId, `swapPreview(a: "${ids[a]}", b: "${ids[b]}") { conflicts { explanation } }`)
    ).swapPreview.conflicts.map(({ explanation }) => explanation);
  async function expectCause(cause) {
    const { whyNot, whyThisRoom } = await readRun(
      admin,
      runId,
      `whyNot(a: "${ids.Ann}", b: "${ids.Cy}") { explanation } whyThisRoom(participantId: "${ids.Ann}")`,
    );
    const sentence = `Ann and Cy cannot share a room: ${cause}.`;
    expect(whyNot.explanation).toBe(sentence);
    expect(whyThisRoom).toContain(`Not with Cy (choice 1): ${sentence}`);
    expect(await conflicts("Ann", "Di")).toEqual([expect.stringContaining(`cannot share a room: ${cause}.`)]);
  }
  const logged = () =>
    server.sql("SELECT 1 FROM activity WHERE round_id = $1 AND action = 'readAvoided'", [roundId]);

  await expectCause("Ann is on Cy's avoid list");
  expect(await logged()).toHaveLength(2);

  await importFile(admin, roundId, "Email,Avoid\nAnn@example.edu,Cy\nBo@example.edu,Cy");
  expect(await conflicts("Bo", "Di")).toEqual(["Bo and Cy cannot share a room: Cy is on Bo's avoid list."]);
  await addRule(admin, round, "NEVER_TOGETHER", "Ann", "Cy");
  await expectCause("a rule of the office keeps them apart, and each is on the other's avoid list");

  const { pairRules } = await readRound(admin, roundId, "pairRules { nodes { id } }");
  await admin.mutate("removePairRules", { roundId, ruleIds: pairRules.nodes.map(({ id }) => id) });
  await expectCause(
    "these rooms were made under an office rule or an avoid list that has since been removed",
  );
});
