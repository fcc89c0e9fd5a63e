import { expect, it } from "vitest";
import { closeAndSettle, rankedRound, readRound, settled, TWO_COUPLES } from "../../../support/rounds.js";
import { addRule, latestRunId, readRun, rematch, swap, withdraw } from "../../../support/runs.js";
import { useServer } from "../../../support/server.js";
import { importFile } from "../imports/importing.js";

const server = useServer();
const QUESTION = { key: "sleep", text: "Bedtime", kind: "SCALE", options: ["Early", "Late"], weight: 3 };
const NOTHING = { changedRankingCount: 0, changedAnswersCount: 0, removedRuleCount: 0, changedSettings: [] };
const NEW_RANKINGS = "Email,1st choice\nAnn@example.edu,Cy\nCy@example.edu,Ann\nBo@example.edu,Ann";

async function inReview() {
  const admin = await server.newAdmin();
  const round = await rankedRound(admin, TWO_COUPLES, { publishing: "AFTER_REVIEW" });
  const { roundId } = round;
  await admin.mutate("setQuestionnaire", { roundId, questions: [QUESTION] });
  await round.students.Di.mutate("submitAnswers", { roundId, answers: [{ key: "sleep", choices: [0] }] });
  await addRule(admin, round, "NEVER_TOGETHER", "Ann", "Di");
  await closeAndSettle(admin, roundId);
  const selection = `run { pendingChanges { ${Object.keys(NOTHING).join(" ")} } }`;
  const pending = async () => (await readRound(admin, roundId, selection)).run.pendingChanges;
  expect(await pending()).toEqual(NOTHING);
  return { admin, round, roundId, pending };
}

it("counts the responses that an import replaced, through a swap, until a rematch judges the rooms by them", async () => {
  const { admin, round, roundId, pending } = await inReview();
  await importFile(admin, roundId, NEW_RANKINGS);
  await importFile(admin, roundId, "Email,Bedtime\nBo@example.edu,Late\nDi@example.edu,Early");
  const changed = { ...NOTHING, changedRankingCount: 2, changedAnswersCount: 1 };
  expect(await pending()).toEqual(changed);

  await swap(admin, round, "Bo", "Cy");
  await swap(admin, round, "Bo", "Cy");
  expect(await pending()).toEqual(changed);

  expect(await readRun(admin, await rematch(admin, round), "outcome blockingPairCount")).toEqual({
    outcome: "ADJUSTED",
    blockingPairCount: 1,
  });
  expect(await pending()).toEqual(NOTHING);
});

it("counts no response of someone who has left or whom the run does not cover", async () => {
  const { admin, round, roundId, pending } = await inReview();
  await importFile(admin, roundId, "Name,Email,1st choice\nAnn,Ann@example.edu,Cy\nEd,ed@example.edu,Bo");
  await withdraw(admin, round, "Ann");
  expect(await pending()).toEqual(NOTHING);
});

it("names changed settings and counts removed rules, until everyone is matched again", async () => {
  const { admin, round, roundId, pending } = await inReview();
  const { pairRules } = await readRound(admin, roundId, "pairRules { nodes { id } }");
  await admin.mutate("removePairRules", { roundId, ruleIds: [pairRules.nodes[0].id] });
  await addRule(admin, round, "NEVER_TOGETHER", "Bo", "Di");
  await admin.mutate("updateRound", { roundId, unlisted: "UNACCEPTABLE", objective: "ANY", name: "Fall" });
  await admin.mutate("setQuestionnaire", { roundId, questions: [{ ...QUESTION, weight: 5 }] });
  expect(await pending()).toEqual({
    ...NOTHING,
    removedRuleCount: 1,
    changedSettings: ["UNLISTED", "OBJECTIVE", "WEIGHTS"],
  });

  await admin.mutate("updateRound", { roundId, objective: "EGALITARIAN" });
  await rematch(admin, round);
  expect(await pending()).toEqual({ ...NOTHING, changedSettings: ["UNLISTED"] });

  await admin.mutate("solveRound", { roundId });
  await settled(admin, roundId);
  expect(await pending()).toEqual(NOTHING);
});

it("names a setting only while a new solve could use it", async () => {
  const { admin, round, roundId, pending } = await inReview();
  await admin.mutate("solveRound", { roundId, method: "SCORE" });
  await settled(admin, roundId);
  await admin.mutate("updateRound", { roundId, objective: "ANY" });
  expect(await pending()).toEqual(NOTHING);

  await admin.mutate("solveRound", { roundId });
  await settled(admin, roundId);
  await admin.mutate("updateRound", { roundId, objective: "MIN_REGRET", unlisted: "UNACCEPTABLE" });
  expect((await pending()).changedSettings).toEqual(["UNLISTED", "OBJECTIVE"]);
  await admin.mutate("publishRound", { roundId });
  expect(await pending()).toEqual(NOTHING);
  await withdraw(admin, round, "Bo");
  await rematch(admin, round);
  expect(await pending()).toEqual(NOTHING);
});

it("is not misled by a clock that ran ahead, and still lets a program publish", async () => {
  const { admin, roundId, pending } = await inReview();
  const runId = await latestRunId(admin, roundId);
  await server.sql("UPDATE run SET created_at = created_at - interval '1 hour' WHERE id = $1", [runId]);
  expect(await pending()).toEqual(NOTHING);
  await importFile(admin, roundId, NEW_RANKINGS);
  const { round } = await admin.mutate("publishRound", { roundId, runId }, "round { status }");
  expect(round.status).toBe("PUBLISHED");
});

it("goes by a run's time where version 0.1.0 made it", async () => {
  const { admin, roundId, pending } = await inReview();
  await server.sql("UPDATE run SET basis = NULL WHERE round_id = $1", [roundId]);
  await importFile(admin, roundId, NEW_RANKINGS);
  expect(await pending()).toEqual({ ...NOTHING, changedRankingCount: 2 });
});
