import { beforeAll, describe, expect, it } from "vitest";
import { solveJob } from "../../../../src/modules/workflows/solve-job/solve-job.js";
import { closeAndSettle, rankedRound, readRound, solvedRound, TWO_COUPLES } from "../../../support/rounds.js";
import {
  addRule,
  arrive,
  ended,
  latestRunId,
  numberedRooms,
  readRun,
  rematch,
  roommatesOf,
  swap,
  verifyRun,
  withdraw,
} from "../../../support/runs.js";
import { useServer } from "../../../support/server.js";

const FOUR_COUPLES = { ...TWO_COUPLES, Ed: ["Flo"], Flo: ["Ed"], Gus: ["Hal"], Hal: ["Gus"] };
const refusal = async (admin, mutation, input) => (await admin.attempt(mutation, input)).errors[0];

describe("a rematch", () => {
  const server = useServer();
  let admin;
  beforeAll(async () => {
    admin = await server.newAdmin();
  });

  it("pairs only those without a roommate, keeps room numbers, and lists its difference", async () => {
    // Once Ann has gone, Bo and Gus would rather be together, but Gus has a room.
    const round = await solvedRound(admin, {
      ...FOUR_COUPLES,
      Bo: ["Ann", "Gus", "Di"],
      Gus: ["Bo", "Hal"],
      Di: ["Cy", "Bo"],
    });
    const { roundId, students } = round;
    await withdraw(admin, round, "Ann", "Cy");
    await arrive(admin, round, "Ivy");
    await arrive(admin, round, "Jo");

    const runId = await rematch(admin, round);

    expect(await numberedRooms(admin, runId)).toEqual({ 1: "Bo+Di", 3: "Ed+Flo", 4: "Gus+Hal", 5: "Ivy+Jo" });
    const { changes, ...run } = await readRun(
      admin,
      runId,
      "kind outcome blockingPairCount round { status } changes { nodes { kind participant { name } before { name } after { name } } }",
    );
    expect(run).toEqual({
      kind: "REMATCH",
      outcome: "ADJUSTED",
      blockingPairCount: 1,
      round: { status: "PUBLISHED" },
    });
    expect(
      changes.nodes.map(({ participant, kind, before, after }) => [
        participant.name,
        kind,
        before[0]?.name,
        after[0]?.name,
      ]),
    ).toEqual([
      ["Ann", "WITHDREW", "Bo", undefined],
      ["Bo", "ROOMMATE_CHANGED", "Ann", "Di"],
      ["Cy", "WITHDREW", "Di", undefined],
      ["Di", "ROOMMATE_CHANGED", "Cy", "Bo"],
      ["Ivy", "ARRIVED", undefined, "Jo"],
      ["Jo", "ARRIVED", undefined, "Ivy"],
    ]);
    expect(await roommatesOf(students.Bo, roundId)).toEqual(["Ann"]);
    await admin.mutate("publishRound", { roundId, runId });
    expect([await roommatesOf(students.Bo, roundId), await roommatesOf(students.Ann, roundId)]).toEqual([
      ["Di"],
      null,
    ]);
    expect((await verifyRun(admin, runId)).pools[0].outcome).toBe("ADJUSTED");
  });

  it("keeps an unpublished swap, unless it starts from the published rooms, which also undoes a mistaken withdrawal", async () => {
    const round = await solvedRound(admin, FOUR_COUPLES);
    const published = await numberedRooms(admin, await latestRunId(admin, round.roundId));
    await swap(admin, round, "Bo", "Cy");
    await withdraw(admin, round, "Ed", "Gus");
    expect(await numberedRooms(admin, await rematch(admin, round))).toEqual({
      1: "Ann+Cy",
      2: "Bo+Di",
      3: "Flo+Hal",
    });

    const participantIds = [round.ids.Ed, round.ids.Gus];
    await admin.mutate("reinstateParticipants", { roundId: round.roundId, participantIds });
    const runId = await rematch(admin, round, { fromPublished: true });

    expect(await numberedRooms(admin, runId)).toEqual(published);
    expect(await readRun(admin, runId, "outcome changes { totalCount } pools { hasTrail }")).toEqual({
      outcome: "STABLE",
      changes: { totalCount: 0 },
      pools: [{ hasTrail: true }],
    });
  });

  it("is needed before publishing after any withdrawal, arrival, move or broken rule", async () => {
    const round = await solvedRound(admin, FOUR_COUPLES, { publishing: "AFTER_REVIEW" });
    const { roundId, ids } = round;
    await withdraw(admin, round, "Ann");
    await arrive(admin, round, "Ivy", "Annex");
    await admin.mutate("updateParticipant", { roundId, participantId: ids.Hal, pool: "Annex" });
    await addRule(admin, round, "NEVER_TOGETHER", "Cy", "Di");
    await addRule(admin, round, "LOCKED", "Bo", "Cy");
    await addRule(admin, round, "LOCKED", "Ed", "Flo");
    const { run } = await readRound(
      admin,
      roundId,
      "run { pendingChanges { withdrawnCount arrivedCount movedCount brokenRuleCount } }",
    );
    expect(run.pendingChanges).toEqual({
      withdrawnCount: 1,
      arrivedCount: 1,
      movedCount: 1,
      brokenRuleCount: 2,
    });
    expect(await refusal(admin, "publishRound", { roundId })).toMatchObject({
      code: "OUTDATED_RUN",
      message: expect.stringContaining("holds 1 person who has since withdrawn"),
    });

    const runId = await rematch(admin, round);

    expect(await numberedRooms(admin, runId)).toEqual({ 1: "Bo+Cy", 2: "Di+Gus", 3: "Ed+Flo", 4: "Hal+Ivy" });
    await admin.mutate("publishRound", { roundId, runId });
    expect((await verifyRun(admin, runId)).pools).toHaveLength(2);
  });

  it("leaves out someone who was erased, who cannot be brought back", async () => {
    const round = await solvedRound(admin, TWO_COUPLES);
    const { roundId, ids } = round;
    const { participant } = await admin.query("query ($id: ID!) { participant(id: $id) { person { id } } }", {
      id: ids.Ann,
    });
    await admin.mutate("erasePerson", { personId: participant.person.id });
    const runId = await rematch(admin, round);
    expect(await numberedRooms(admin, runId)).toEqual({ 2: "Cy+Di" });
    expect((await verifyRun(admin, runId)).text).not.toContain('"Ann"');
    const input = { roundId, participantIds: [ids.Ann] };
    expect((await refusal(admin, "reinstateParticipants", input)).code).toBe("PERSON_ERASED");
  });

  it("is not needed for a withdrawal before closing, and copes with everyone leaving", async () => {
    const round = await rankedRound(admin, { Ann: ["Bo", "Cy"], Bo: ["Ann"], Cy: [] });
    const { roundId, ids, students } = round;
    expect((await refusal(admin, "rematchRound", { roundId })).code).toBe("WRONG_STATUS");
    const input = { roundId, participantIds: [ids.Bo] };
    expect((await refusal(students.Ann, "withdrawParticipants", input)).code).toBe("FORBIDDEN");
    expect(
      await refusal(admin, "withdrawParticipants", { roundId, participantIds: [ids.Ann, "x"] }),
    ).toMatchObject({
      code: "UNKNOWN_PARTICIPANT",
      path: ["input", "participantIds", "1"],
    });
    expect(await withdraw(admin, round, "Bo")).toEqual(await withdraw(admin, round, "Bo"));
    expect(await closeAndSettle(admin, roundId)).toBe("PUBLISHED");
    expect(await roommatesOf(students.Ann, roundId)).toEqual(["Cy"]);

    await withdraw(admin, round, "Ann", "Cy");
    expect(
      await readRun(admin, await rematch(admin, round), "participantCount changes { totalCount }"),
    ).toEqual({
      participantCount: 0,
      changes: { totalCount: 2 },
    });
  });
});

describe("a run under way", () => {
  const server = useServer({ STABLEMATE_LOG_LEVEL: "silent" }, { worker: false });

  /** Does the latest run's job here. `meanwhile` happens after the input is frozen and before the result is stored. */
  async function work(admin, roundId, { meanwhile = async () => {}, settings = {} } = {}) {
    const { app } = server;
    let frozen = false;
    async function inTenant(tenantId, task) {
      const result = await app.db.inTenant(tenantId, task);
      if (result?.work && !frozen) {
        frozen = true;
        await meanwhile();
      }
      return result;
    }
    const id = await latestRunId(admin, roundId);
    await solveJob(
      { ...app, db: { ...app.db, inTenant }, settings: { ...app.settings, ...settings } },
      { tenantId: admin.tenantId, id },
    );
    expect(frozen).toBe(true);
    return id;
  }

  it("is not published by itself if someone withdraws meanwhile", async () => {
    const admin = await server.newAdmin();
    const round = await rankedRound(admin, TWO_COUPLES);
    await admin.mutate("closeRound", { roundId: round.roundId });
    await work(admin, round.roundId, { meanwhile: () => withdraw(admin, round, "Ann") });
    expect(
      await readRound(admin, round.roundId, "status run { outcome pendingChanges { withdrawnCount } }"),
    ).toEqual({
      status: "REVIEW",
      run: { outcome: "STABLE", pendingChanges: { withdrawnCount: 1 } },
    });
  });

  it("holds off other changes, and if it fails leaves the round published and ready for another", async () => {
    const admin = await server.newAdmin();
    const round = await rankedRound(admin, TWO_COUPLES);
    const { roundId, students } = round;
    await admin.mutate("closeRound", { roundId });
    const first = await work(admin, roundId);
    await withdraw(admin, round, "Ann", "Cy");
    await admin.mutate("rematchRound", { roundId });
    for (const mutation of ["rematchRound", "publishRound"]) {
      expect((await refusal(admin, mutation, { roundId })).message).toContain("Run 2 is still under way");
    }

    await ended(admin, await work(admin, roundId, { settings: { solveSeconds: 0 } }), "FAILED");

    expect(await readRound(admin, roundId, "status publishedRun { id }")).toEqual({
      status: "PUBLISHED",
      publishedRun: { id: first },
    });
    expect(await roommatesOf(students.Di, roundId)).toEqual(["Cy"]);
    expect((await refusal(admin, "publishRound", { roundId })).message).toBe(
      "Run 2 failed, so it has no rooms.",
    );
    await admin.mutate("rematchRound", { roundId });
    const runId = await work(admin, roundId);
    await admin.mutate("publishRound", { roundId, runId });
    expect(await roommatesOf(students.Di, roundId)).toEqual(["Bo"]);
    expect(await readRun(admin, runId, "number basedOn { id }")).toEqual({
      number: 3,
      basedOn: { id: first },
    });
  });
});
