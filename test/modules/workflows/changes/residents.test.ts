import { beforeAll, expect, it } from "vitest";
import { housingRound, occupantsOf, unitsOf } from "../../../support/housing.js";
import { closeAndSettle, readRound } from "../../../support/rounds.js";
import {
  addRule,
  arrive,
  download,
  latestRunId,
  readRun,
  rematch,
  verifyRun,
  withdraw,
} from "../../../support/runs.js";
import { useServer } from "../../../support/server.js";

const server = useServer();
let admin;
beforeAll(async () => {
  admin = await server.newAdmin();
});

const DOUBLES = [
  { name: "A", beds: 2, kind: "Alder" },
  { name: "B", beds: 2, kind: "Birch" },
];

/** Published with Ann+Bo in A and Cy+Di in B, while Ed waits. */
async function fullBuilding() {
  const names = ["Ann", "Bo", "Cy", "Di", "Ed"];
  const round = await housingRound(admin, names, DOUBLES);
  await round.note(
    Object.fromEntries(names.map((name, priority) => [name, { priority, wishes: ["Alder"] }])),
  );
  await closeAndSettle(admin, round.roundId);
  await admin.mutate("publishRound", { roundId: round.roundId });
  return round;
}

/** Each stored cause, with the other person, the reason for having no bed, and the unit in which one is held. */
async function causes({ roundId }) {
  const rows = await server.sql(
    `WITH named AS (SELECT p.id, position, name FROM participant p JOIN person ON person.id = person_id WHERE round_id = $1)
    SELECT concat_ws(' ', (SELECT name FROM named WHERE id = participant_id), cause,
      (SELECT name FROM named WHERE position = cause_other), left_over, held_room) AS line
    FROM placement WHERE round_id = $1 AND until_run = 2147483647 AND (cause IS NOT NULL OR room IS NULL) ORDER BY position`,
    [roundId],
  );
  return rows.map(({ line }) => line);
}

it("parts two roommates in a full building by one trade, and records for whose sake", async () => {
  const round = await fullBuilding();
  await addRule(admin, round, "NEVER_TOGETHER", "Ann", "Bo");
  const runId = await rematch(admin, round);
  expect(await occupantsOf(admin, runId)).toEqual({ A: "Ann+Di", B: "Cy+Bo" });
  expect(await causes(round)).toEqual(["Bo KEPT_APART Ann", "Di MADE_ROOM Bo", "Ed NO_BED"]);
  await verifyRun(admin, runId);
});

it("holds the bed of a resident whom nothing can rehouse, through later rematches, and gives it back", async () => {
  const round = await fullBuilding();
  await round.note({ Bo: { needs: ["step-free"] } });
  for (const _ of [1, 2]) {
    expect(await occupantsOf(admin, await rematch(admin, round))).toEqual({ A: "Ann", B: "Cy+Di" });
    expect(await causes(round)).toEqual(["Bo NEED DISPLACED 1", "Ed BED_HELD"]);
  }
  await verifyRun(admin, await latestRunId(admin, round.roundId));
  await round.note({ Bo: { needs: [], priority: 9 } });
  expect(await occupantsOf(admin, await rematch(admin, round))).toEqual({ A: "Ann+Bo", B: "Cy+Di" });
});

it("warns of a move into a held bed, until its resident withdraws", async () => {
  const round = await fullBuilding();
  await round.note({ Bo: { needs: ["step-free"] } });
  const runId = await rematch(admin, round);
  const selection = `movePreview(participantId: "${round.ids.Ed}", unitId: "${round.unitIds.A}") { allowed conflicts { kind explanation } }`;
  expect((await readRun(admin, runId, selection)).movePreview).toEqual({
    allowed: true,
    conflicts: [
      { kind: "HELD_BED", explanation: "This bed in A is held for Bo, who lost theirs and has no other." },
    ],
  });
  await withdraw(admin, round, "Bo");
  expect((await readRun(admin, runId, selection)).movePreview.conflicts).toEqual([]);
});

it("exports a person's own published cause and held bed, and no cause that tells of another", async () => {
  const round = await fullBuilding();
  const exported = async (name) =>
    JSON.parse(`${(await download(round.students[name], "exportPerson", {})).bytes}`).rounds[0];
  await addRule(admin, round, "NEVER_TOGETHER", "Ann", "Bo");
  await rematch(admin, round);
  await round.note({ Cy: { needs: ["step-free"] } });
  await rematch(admin, round);
  expect(await exported("Cy")).not.toHaveProperty("lastMoveCause");
  await admin.mutate("publishRound", { roundId: round.roundId });
  expect(await exported("Cy")).toMatchObject({ lastMoveCause: "NEED", bedHeldIn: "B" });
  expect((await exported("Bo")).lastMoveCause).toBe("OFFICE");
});

it("leaves a freed bed empty when asked, and takes an unpublished one back for a resident", async () => {
  const round = await fullBuilding();
  await withdraw(admin, round, "Bo");
  expect(await occupantsOf(admin, await rematch(admin, round, { leaveEmpty: true }))).toEqual({
    A: "Ann",
    B: "Cy+Di",
  });
  await admin.mutate("publishRound", { roundId: round.roundId });
  expect(await occupantsOf(admin, await rematch(admin, round))).toEqual({ A: "Ann+Ed", B: "Cy+Di" });
  await admin.mutate("updateUnits", { roundId: round.roundId, unitIds: [round.unitIds.B], beds: 1 });
  expect(await occupantsOf(admin, await rematch(admin, round))).toEqual({ A: "Ann+Di", B: "Cy" });
});

it("gives freed beds in the order that was drawn, whoever withdraws or arrives", async () => {
  const names = ["Ann", "Bo", "Cy", "Di", "Ed"];
  const round = await housingRound(admin, names, unitsOf(1, "S", 1, { kind: "Single" }));
  await closeAndSettle(admin, round.roundId);
  const runId = await latestRunId(admin, round.roundId);
  const { lottery } = await readRun(admin, runId, "lottery { turns { nodes { members { name } } } }");
  const line = [...lottery.turns.nodes.map(({ members }) => members[0].name), "Flo"];
  await arrive(admin, round, "Flo");
  for (const [at, name] of line.slice(0, -1).entries()) {
    await withdraw(admin, round, name);
    expect(await occupantsOf(admin, await rematch(admin, round))).toEqual({ "S 1": line[at + 1] });
  }
});

it("keeps the wishes for a kind whose name is corrected, and holds a round whose wishes are void", async () => {
  for (const isDeleted of [false, true]) {
    const round = await housingRound(
      admin,
      ["Ann", "Bo"],
      [...DOUBLES, { name: "C", beds: 2, kind: "Cedr" }],
    );
    const { roundId, unitIds } = round;
    await round.note({ Ann: { wishes: ["Cedr", "Alder"] }, Bo: { wishes: ["Cedr"] } });
    if (isDeleted) await admin.mutate("removeUnits", { roundId, unitIds: [unitIds.C] });
    else await admin.mutate("updateUnits", { roundId, unitIds: [unitIds.C], kind: "Cedar" });
    expect((await readRound(admin, roundId, "capacity { warnings }")).capacity.warnings).toHaveLength(
      Number(isDeleted),
    );
    expect(await closeAndSettle(admin, roundId)).toBe(isDeleted ? "REVIEW" : "PUBLISHED");
    if (!isDeleted)
      expect(await occupantsOf(admin, await latestRunId(admin, roundId))).toEqual({ C: "Ann+Bo" });
  }
});

it("fills step-free units last though nobody has a need yet, and refuses a move into one given to another pool", async () => {
  const units = [...unitsOf(1, "Free", 3, { tags: ["step-free"] }), ...unitsOf(1, "Up", 3)];
  const { roundId, ids, unitIds } = await housingRound(admin, ["Ann", "Bo", "Cy"], units);
  await closeAndSettle(admin, roundId);
  const runId = await latestRunId(admin, roundId);
  expect(await occupantsOf(admin, runId)).toEqual({ "Up 1": "Ann+Bo+Cy" });
  const unitId = unitIds["Free 1"];
  await admin.mutate("updateUnits", { roundId, unitIds: [unitId], pool: "Graduates" });
  const { errors } = await admin.attempt("moveParticipant", {
    roundId,
    runId,
    participantId: ids.Ann,
    unitId,
  });
  expect(errors.map(({ message }) => message)).toEqual(["Free 1 belongs to another pool."]);
});
