import { beforeAll, expect, it } from "vitest";
import {
  closeAndSettle,
  openRound,
  rankedRound,
  readRound,
  solvedRound,
  TWO_COUPLES,
} from "../../../support/rounds.js";
import {
  addRule,
  ended,
  joined,
  latestRunId,
  numberedRooms,
  readRun,
  roommatesOf,
  swap,
  verifyRun,
} from "../../../support/runs.js";
import { useServer } from "../../../support/server.js";

const server = useServer();
let admin;
beforeAll(async () => {
  admin = await server.newAdmin();
});

async function preview({ roundId, ids }, a, b) {
  const pairs = "{ nodes { members { name } } }";
  const { swapPreview: found } = await readRun(
    admin,
    await latestRunId(admin, roundId),
    `swapPreview(a: "${ids[a]}", b: "${ids[b]}") { allowed blockingPairCount leftOver { name } conflicts { kind }
       rooms { number members { name } } blockingPairsMade ${pairs} blockingPairsRemoved ${pairs} }`,
  );
  return {
    allowed: found.allowed,
    count: found.blockingPairCount,
    rooms: Object.fromEntries(found.rooms.map((room) => [room.number, joined(room)])),
    leftOver: found.leftOver?.name,
    conflicts: found.conflicts.map((conflict) => conflict.kind),
    made: found.blockingPairsMade.nodes.map(joined),
    removed: found.blockingPairsRemoved.nodes.map(joined),
  };
}

async function attemptSwap({ roundId, ids }, a, b, runId?) {
  const input = { roundId, runId: runId ?? (await latestRunId(admin, roundId)), a: ids[a], b: ids[b] };
  return admin.attempt("swapParticipants", input, "run { id }");
}

it("previews a swap, makes it a new run beside the old, and is stable again when swapped back", async () => {
  const round = await solvedRound(admin, TWO_COUPLES, { publishing: "AFTER_REVIEW" });
  const first = await latestRunId(admin, round.roundId);
  const rooms = { 1: "Ann+Cy", 2: "Bo+Di" };
  expect(await preview(round, "Bo", "Cy")).toMatchObject({
    allowed: true,
    count: 2,
    rooms,
    made: ["Ann+Bo", "Cy+Di"],
    removed: [],
  });

  const second = await swap(admin, round, "Bo", "Cy");

  expect(
    await readRun(
      admin,
      second,
      "kind outcome blockingPairCount basedOn { id } swapped { name } changes { totalCount } round { status } pools { hasTrail explanation phase1 { totalCount } }",
    ),
  ).toEqual({
    kind: "SWAP",
    outcome: "ADJUSTED",
    blockingPairCount: 2,
    basedOn: { id: first },
    swapped: [{ name: "Bo" }, { name: "Cy" }],
    changes: { totalCount: 4 },
    round: { status: "REVIEW" },
    pools: [
      {
        hasTrail: false,
        explanation: expect.stringContaining("left 2 blocking pairs"),
        phase1: { totalCount: 0 },
      },
    ],
  });
  expect(await numberedRooms(admin, second)).toEqual(rooms);
  expect(await numberedRooms(admin, first)).toEqual({ 1: "Ann+Bo", 2: "Cy+Di" });
  expect(await preview(round, "Bo", "Cy")).toMatchObject({
    count: 0,
    made: [],
    removed: ["Ann+Bo", "Cy+Di"],
  });

  const third = await swap(admin, round, "Bo", "Cy");

  expect(await readRun(admin, third, `outcome changes(sinceRunId: "${first}") { totalCount }`)).toEqual({
    outcome: "STABLE",
    changes: { totalCount: 0 },
  });
  expect((await verifyRun(admin, third)).pools[0].outcome).toBe("STABLE");
});

it("swaps in someone left over, which students see only once it is published", async () => {
  const round = await solvedRound(admin, { Ann: ["Bo"], Bo: ["Ann"], Cy: [] }, { unlisted: "UNACCEPTABLE" });
  const { roundId, students } = round;
  expect(await preview(round, "Cy", "Bo")).toMatchObject({
    allowed: true,
    rooms: { 1: "Ann+Cy" },
    leftOver: "Bo",
    conflicts: ["NOT_MUTUAL"],
    made: ["Ann+Bo"],
  });
  const runId = await swap(admin, round, "Cy", "Bo");
  expect(await roommatesOf(students.Ann, roundId)).toEqual(["Bo"]);

  await admin.mutate("publishRound", { roundId, runId });

  expect([await roommatesOf(students.Ann, roundId), await roommatesOf(students.Bo, roundId)]).toEqual([
    ["Cy"],
    [],
  ]);
  expect((await verifyRun(admin, runId)).pools[0].blockingPairCount).toBe(1);
});

it("takes one of two swaps made at once, and tells the other admin that their run is stale", async () => {
  const round = await solvedRound(admin, TWO_COUPLES);
  const runId = await latestRunId(admin, round.roundId);
  const both = await Promise.all([
    attemptSwap(round, "Bo", "Cy", runId),
    attemptSwap(round, "Bo", "Di", runId),
  ]);
  expect(both.flatMap(({ errors }) => errors.map((error) => error.code))).toEqual(["STALE_RUN"]);
  await ended(admin, both.find(({ run }) => run).run.id);
  expect((await readRound(admin, round.roundId, "runs { totalCount }")).runs.totalCount).toBe(2);
});

it("refuses to break a pair rule, whether it was made before the run or since", async () => {
  const round = await rankedRound(admin, { ...TWO_COUPLES, Ed: [], Flo: [] });
  await addRule(admin, round, "LOCKED", "Ed", "Flo");
  await addRule(admin, round, "NEVER_TOGETHER", "Ann", "Cy");
  await closeAndSettle(admin, round.roundId);
  expect(await preview(round, "Bo", "Ed")).toMatchObject({ allowed: false, conflicts: ["LOCKED", "LOCKED"] });
  expect((await attemptSwap(round, "Bo", "Cy")).errors).toMatchObject([
    {
      code: "RULE_BROKEN",
      message: "Ann and Cy cannot share a room: a rule of the office keeps them apart.",
    },
  ]);
  expect((await preview(round, "Bo", "Di")).allowed).toBe(true);
  await addRule(admin, round, "NEVER_TOGETHER", "Ann", "Di");
  expect((await attemptSwap(round, "Bo", "Di")).errors).toMatchObject([{ code: "RULE_BROKEN" }]);
  expect((await attemptSwap(round, "Ann", "Bo")).errors).toMatchObject([{ code: "INVALID_INPUT" }]);
});

it("carries other pools over with their trail, and swaps nobody between pools", async () => {
  const people = [..."ABCDEF"].map((name) => ({ name, pool: name < "E" ? "North" : "South" }));
  const round = await openRound(admin, people);
  for (const [name, other] of ["AB", "BA", "EF", "FE"]) await round.rank(name, [other]);
  await closeAndSettle(admin, round.roundId);
  expect((await attemptSwap(round, "A", "E")).errors).toMatchObject([{ code: "DIFFERENT_POOLS" }]);

  const runId = await swap(admin, round, "B", "C");

  const { pools } = await readRun(admin, runId, "pools { outcome phase1 { nodes { from { name } } } }");
  expect(pools.map((pool) => [pool.outcome, pool.phase1.nodes.map(({ from }) => from.name)])).toEqual([
    ["ADJUSTED", []],
    ["STABLE", ["E", "F"]],
  ]);
  expect((await verifyRun(admin, runId)).pools.map((pool) => pool.rooms.length)).toEqual([2, 1]);
});
