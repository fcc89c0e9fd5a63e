import { beforeAll, expect, it } from "vitest";
import { housingRound, unitsOf } from "../../../support/housing.js";
import { closeAndSettle, readRound, solvedRound, TWO_COUPLES } from "../../../support/rounds.js";
import { download, latestRunId, readRun, rematch, swap, withdraw } from "../../../support/runs.js";
import { useServer } from "../../../support/server.js";

const server = useServer();
let admin;
beforeAll(async () => {
  admin = await server.newAdmin();
});

const why = async (runId, id, forStudent = false) =>
  (await readRun(admin, runId, `whyThisRoom(participantId: "${id}", forStudent: ${forStudent})`)).whyThisRoom;

async function close({ roundId }) {
  await closeAndSettle(admin, roundId);
  return latestRunId(admin, roundId);
}

it("calls no group mate a choice, and says so where an older run cannot tell", async () => {
  const round = await housingRound(admin, ["Ann", "Bo", "Cy", "Di"], unitsOf(2, "T", 3));
  const { roundId, ids, students } = round;
  await round.group("Ann", "Bo", "Cy");
  await round.rank("Bo", ["Cy"]);
  await students.Ann.mutate("setAvoided", { roundId, participantIds: [ids.Cy] });
  const runId = await close(round);
  expect((await why(runId, ids.Ann)).join(" ")).not.toContain("choice");
  expect((await readRun(admin, runId, "review { namedSomeoneCount }")).review.namedSomeoneCount).toBe(1);
  expect(await why(runId, ids.Bo)).toContainEqual(expect.stringMatching(/^Bo named Cy \(choice 1\)\.$/));

  await server.sql("UPDATE run_input SET added_mates = NULL WHERE run_id = $1", [runId]);
  expect((await why(runId, ids.Ann)).join(" ")).not.toContain("(choice");
  expect(await why(runId, ids.Bo)).toContainEqual(
    expect.stringContaining("does not tell from their own choices"),
  );
});

it("blames the swap that parted two friends, and not a swap that was dropped", async () => {
  const units = [
    { name: "1", beds: 2, kind: "Old" },
    { name: "2", beds: 2, kind: "New" },
  ];
  const round = await housingRound(admin, Object.keys(TWO_COUPLES), units);
  const { ids } = round;
  for (const [name, list] of Object.entries(TWO_COUPLES)) await round.rank(name, list);
  await close(round);
  const swapped = await swap(admin, round, "Bo", "Cy");
  const parted = "They shared a room until run 2. In run 2, Bo was moved in a swap by the office.";
  expect(await why(swapped, ids.Ann)).toContain(`Not with Bo (choice 1): ${parted}`);
  expect(
    await readRun(
      admin,
      swapped,
      `matchesPublished whyNot(a: "${ids.Ann}", b: "${ids.Bo}") { reason explanation }`,
    ),
  ).toEqual({
    matchesPublished: false,
    whyNot: { reason: "PARTED", explanation: parted },
  });
  const dropped = await rematch(admin, round, { fromPublished: true });
  expect((await why(dropped, ids.Bo)).join(" ")).not.toContain("moved");
  expect(await readRun(admin, dropped, "matchesPublished")).toEqual({ matchesPublished: true });
});

it("says that a need ruled out a kind with a free bed", async () => {
  const units = [
    { name: "1", beds: 1, kind: "Single" },
    { name: "2", beds: 2, kind: "Double", tags: ["step-free"] },
  ];
  const round = await housingRound(admin, ["Ann"], units);
  await round.note({ Ann: { needs: ["step-free"], wishes: ["Single", "Double"] } });
  expect((await why(await close(round), round.ids.Ann))[1]).toContain(
    '"Single" has no unit that meets their needs.',
  );
});

it("gives a student the same words, whatever their roommate ranked, wished or needs", async () => {
  const versions = [];
  for (const isSecretive of [false, true]) {
    const units = [
      { name: "1", beds: 2, kind: "Double", tags: ["step-free"] },
      { name: "2", beds: 1, kind: "Single" },
    ];
    const round = await housingRound(admin, ["Ann", "Bo", "Cy"], units);
    await round.rank("Ann", ["Bo"]);
    await round.note({ Ann: { wishes: ["Single", "Double"] }, Cy: { wishes: ["Single"], priority: 1 } });
    if (isSecretive) {
      await round.rank("Bo", ["Ann"]);
      await round.note({ Bo: { needs: ["step-free"], priority: 0, wishes: ["Double"] } });
    }
    versions.push(await why(await close(round), round.ids.Ann, true));
  }
  expect(versions[1]).toEqual(versions[0]);
  expect(versions[0]).toEqual([
    'Your place is in 1, which is of the kind "Double".',
    'Of the kinds in use, the wishes that count for you are "Single" and "Double", in that order.',
    expect.stringContaining("in turn"),
    "You named your roommate.",
  ]);
});

it("tells a student in a round of pairs that their roommate left", async () => {
  const round = await solvedRound(admin, TWO_COUPLES);
  await withdraw(admin, round, "Bo");
  const { changes } = await readRun(
    admin,
    await rematch(admin, round),
    "changes { mailedCount nodes { news } }",
  );
  expect(changes).toEqual({ mailedCount: 1, nodes: [{ news: "ROOMMATE_LEFT" }, { news: null }] });
});

it("finds a building by its whole name alone, and prints those who have no bed", async () => {
  const units = ["Hall 1", "Hall 10", "Block A", "Block B"].map((building) => ({
    building,
    name: "Flat 1",
    beds: 1,
  }));
  const round = await housingRound(admin, ["Ann", "Bo", "Cy", "Di", "Ed"], units);
  await round.note({ Ed: { needs: ["step-free"] } });
  const found = async (filter) =>
    (await readRound(admin, round.roundId, `units(${filter}) { nodes { building } }`)).units.nodes.map(
      ({ building }) => building,
    );
  expect(await found('building: "Hall 1"')).toEqual(["Hall 1"]);
  expect(await found('search: "block  a"')).toEqual(["Block A"]);
  expect(await found('search: "hall"')).toEqual(["Hall 1", "Hall 10"]);
  expect(await found('building: "Hall 1", search: "Block A"')).toEqual([]);
  const runId = await close(round);
  expect((await readRun(admin, runId, 'units(search: "Hall 1") { totalCount }')).units.totalCount).toBe(1);
  const printed = async (building?) =>
    (await download(admin, "exportBuildingLists", { runId, building })).bytes.toString();
  expect((await printed()).split("<h1>").at(-1)).toMatch(/^No bed<(?!.*need).*<td>Ed</s);
  expect(await printed("Hall 1")).not.toContain("No bed");
});
