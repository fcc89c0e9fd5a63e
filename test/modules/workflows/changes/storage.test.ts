import { beforeAll, describe, expect, it } from "vitest";
import { solveJob } from "../../../../src/modules/workflows/solve-job/solve-job.js";
import { housingRound, occupantsOf, unitsOf } from "../../../support/housing.js";
import { closeAndSettle, rankedRound, readRound, solvedRound, TWO_COUPLES } from "../../../support/rounds.js";
import {
  ended,
  joined,
  latestRunId,
  numberedRooms,
  readRun,
  rematch,
  swap,
  verifyRun,
  withdraw,
} from "../../../support/runs.js";
import { useServer } from "../../../support/server.js";

describe("a change", () => {
  const server = useServer();
  let admin;
  beforeAll(async () => {
    admin = await server.newAdmin();
  });

  it("writes only the placements that differ, with their causes, and leaves every run as it was", async () => {
    const round = await solvedRound(admin, { ...TWO_COUPLES, Ed: ["Flo"], Flo: ["Ed"] });
    const { roundId } = round;
    const first = await latestRunId(admin, roundId);
    const second = await swap(admin, round, "Bo", "Cy");
    const third = (await admin.mutate("restoreRun", { roundId, earlierRunId: first }, "run { id }")).run.id;
    await withdraw(admin, round, "Ed");
    const fourth = await rematch(admin, round);

    const written = await server.sql(
      `SELECT from_run, string_agg(concat_ws(':', name, cause), ' ' ORDER BY placement.position) AS people
       FROM placement JOIN participant ON participant.id = participant_id JOIN person ON person.id = person_id
       WHERE placement.round_id = $1 GROUP BY 1 ORDER BY 1`,
      [roundId],
    );
    // Ann and Di stay put, but no longer have their first choice.
    expect(written.map(({ people }) => people)).toEqual([
      "Ann Bo Cy Di Ed Flo",
      "Ann Bo:SWAP Cy:SWAP Di",
      "Ann Bo Cy Di",
      "Flo:REMATCH",
    ]);
    const freezing = await server.sql(
      "SELECT number FROM run_input JOIN run ON run.id = run_id WHERE round_id = $1 ORDER BY 1",
      [roundId],
    );
    expect(freezing).toEqual([{ number: 1 }, { number: 4 }]);
    const couples = { 1: "Ann+Bo", 2: "Cy+Di", 3: "Ed+Flo" };
    expect(await Promise.all([first, second, third, fourth].map((id) => numberedRooms(admin, id)))).toEqual([
      couples,
      { ...couples, 1: "Ann+Cy", 2: "Bo+Di" },
      couples,
      { 1: "Ann+Bo", 2: "Cy+Di" },
    ]);
  });

  it("gives the blocking pairs past those that it stored, in pages and in its bundle", async () => {
    const round = await solvedRound(admin, TWO_COUPLES);
    const runId = await swap(admin, round, "Bo", "Cy");
    // As if there had been too many to keep.
    await server.sql("UPDATE pool_result SET blocking_pairs = blocking_pairs - 1 WHERE run_id = $1", [runId]);
    const { blockingPairs } = await readRun(admin, runId, "blockingPairs { nodes { members { name } } }");
    expect(blockingPairs.nodes.map(joined)).toEqual(["Ann+Bo", "Cy+Di"]);
    expect((await verifyRun(admin, runId)).pools[0].blockingPairCount).toBe(2);
  });

  it("is refused for a bed that has since gone, or gone to another pool", async () => {
    const units = [...unitsOf(1, "S", 1, { kind: "Single" }), ...unitsOf(2, "T", 3, { kind: "Triple" })];
    const { roundId, ids, unitIds, wish } = await housingRound(admin, ["Ann"], units);
    await wish("Ann", ["Single"]);
    await closeAndSettle(admin, roundId);
    await admin.mutate("updateUnits", { roundId, unitIds: [unitIds["T 1"]], beds: 2 });
    await admin.mutate("updateUnits", { roundId, unitIds: [unitIds["T 2"]], pool: "Annex" });
    const runId = await latestRunId(admin, roundId);
    const move = (unit, bed) =>
      admin.attempt(
        "moveParticipant",
        { roundId, runId, participantId: ids.Ann, unitId: unitIds[unit], bed },
        "run { id }",
      );
    expect((await move("T 1", 3)).errors).toMatchObject([
      { message: "T 1 has since lost beds, and has none for Ann." },
    ]);
    expect((await move("T 2", 1)).errors).toMatchObject([{ message: "T 2 belongs to another pool." }]);
    expect(await occupantsOf(admin, await ended(admin, (await move("T 1", 2)).run.id))).toEqual({
      "T 1": "Ann",
    });
  });
});

describe("a change that a later solve overtakes", () => {
  const server = useServer({}, { worker: false });

  it("fails, and leaves that solve's rooms whole", async () => {
    const admin = await server.newAdmin();
    const { roundId, ids } = await rankedRound(admin, TWO_COUPLES, { publishing: "AFTER_REVIEW" });
    const work = (id) => solveJob(server.app, { tenantId: admin.tenantId, id });
    await admin.mutate("closeRound", { roundId });
    const runId = await latestRunId(admin, roundId);
    await work(runId);
    const { run } = await admin.mutate(
      "swapParticipants",
      { roundId, runId, a: ids.Bo, b: ids.Cy },
      "run { id }",
    );
    await admin.mutate("solveRound", { roundId });
    const solve = await latestRunId(admin, roundId);

    await work(solve);
    await work(run.id);

    expect(await readRun(admin, run.id, "failure rooms { nodes { number } }")).toEqual({
      failure: "The round was solved again before this change was made.",
      rooms: { nodes: [] },
    });
    expect(await numberedRooms(admin, solve)).toEqual({ 1: "Ann+Bo", 2: "Cy+Di" });
    expect((await readRound(admin, roundId, "status")).status).toBe("REVIEW");
  });
});
