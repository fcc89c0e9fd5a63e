import { beforeAll, describe, expect, it } from "vitest";
import { housingRound, unitIdsOf, unitsOf } from "../../../support/housing.js";
import { openRound, readRound } from "../../../support/rounds.js";
import { useServer } from "../../../support/server.js";

const server = useServer();
let admin;
beforeAll(async () => {
  admin = await server.newAdmin();
});

const refusal = async (client, name, input) =>
  (await client.attempt(name, input)).errors.map(({ code, path }) => [code, path?.slice(1).join(".")]);
const myHousing = async (student, roundId) =>
  (
    await student.query(
      `query ($roundId: ID!) { myHousing(roundId: $roundId) {
        kinds { name sizes buildings } wishes needs largestGroup group { members { name } wishes } } }`,
      { roundId },
    )
  ).myHousing;
const HALLS = [
  ...unitsOf(2, "D", 2, { building: "North", kind: "Double" }),
  { name: "T 1", beds: 3, building: "South", kind: "Triple", tags: ["Step free"] },
];

describe("an inventory", () => {
  it("keeps a unit that comes again under the same name, and spells each kind one way", async () => {
    const { roundId, unitIds } = await housingRound(admin, ["Ann"], HALLS);
    const units = [
      { name: "t  1", building: "south", beds: 2, bedLabels: ["Window", "Door"], kind: "Twin" },
      {
        name: "New",
        beds: 1,
        kind: "twin",
        tags: ["Step_Free", "step-free", "step\u2012free", "ＳＴＥＰ free"],
      },
    ];
    await admin.mutate("setUnits", { roundId, units });
    const stored = await readRound(admin, roundId, "hasInventory units { nodes { id kind tags bedLabels } }");
    expect(stored.units.nodes).toEqual([
      { id: unitIds["T 1"], kind: "Twin", tags: [], bedLabels: ["Window", "Door"] },
      { id: expect.any(String), kind: "Twin", tags: ["step-free"], bedLabels: [] },
    ]);
    await admin.mutate("setUnits", { roundId, units: [] });
    expect(await readRound(admin, roundId, "hasInventory capacity { bedCount }")).toEqual({
      hasInventory: false,
      capacity: null,
    });
  });

  it("is edited, searched and copied to another round", async () => {
    const { roundId, unitIds } = await housingRound(admin, ["Ann"], HALLS);
    await admin.mutate("updateUnits", { roundId, unitIds: [unitIds["D 1"]], offline: true, kind: null });
    await admin.mutate("removeUnits", { roundId, unitIds: [unitIds["D 2"]] });
    await admin.mutate("addUnits", { roundId, units: [{ name: "100%", beds: 1 }] });
    const next = await openRound(admin, ["Bo"]);
    await admin.mutate("copyUnits", { roundId: next.roundId, fromRoundId: roundId });
    const found = await readRound(
      admin,
      next.roundId,
      `units { nodes { name kind offline } } south: units(search: "sou TRI") { totalCount } odd: units(search: "%") { totalCount }`,
    );
    expect(found).toMatchObject({ south: { totalCount: 1 }, odd: { totalCount: 1 } });
    expect(found.units.nodes).toEqual([
      { name: "D 1", kind: null, offline: true },
      { name: "T 1", kind: "Triple", offline: false },
      { name: "100%", kind: null, offline: false },
    ]);
  });

  it("names each bad unit, and changes nothing", async () => {
    const { roundId, unitIds, note } = await housingRound(admin, ["Ann"], HALLS);
    const set = (units) => refusal(admin, "setUnits", { roundId, units });
    expect(
      await set([
        { name: "A", beds: 65 },
        { name: "B", beds: 2, bedLabels: ["x", "X"] },
      ]),
    ).toEqual([
      ["INVALID_INPUT", "units.0.beds"],
      ["INVALID_INPUT", "units.1.bedLabels"],
    ]);
    expect(
      await set([
        { name: "A", beds: 1 },
        { name: " a", beds: 2 },
      ]),
    ).toEqual([["DUPLICATE_UNIT", "units.1.name"]]);
    expect(await set(unitsOf(101, "U", 1).map((unit) => ({ ...unit, kind: unit.name })))).toEqual([
      ["LIMIT_EXCEEDED", undefined],
    ]);
    await note({ Ann: { pinnedUnitId: unitIds["T 1"] } });
    expect(await set(HALLS.slice(0, 2))).toEqual([["UNIT_PINNED", undefined]]);
    expect(await unitIdsOf(admin, roundId)).toEqual(unitIds);
  });

  it("is counted against the students of each pool, kind and need", async () => {
    const people = ["Ann", "Bo", "Cy", "Di"].map((name) => ({
      name,
      pool: name === "Di" ? "Staff" : "First",
    }));
    const units = [
      { name: "1", beds: 2, kind: "Double", pool: "first", tags: ["quiet"] },
      { name: "2", beds: 1, kind: "Single" },
      { name: "3", beds: 4, offline: true },
      { name: "4", beds: 3, pool: "Frist" },
    ];
    const { roundId, wish, note } = await housingRound(admin, people, units);
    await Promise.all([
      wish("Ann", ["single", "Double"]),
      wish("Bo", ["Single"]),
      note({ Di: { needs: ["Quiet"] } }),
    ]);
    const line = "{ name studentCount bedCount }";
    const { capacity } = await readRound(
      admin,
      roundId,
      `capacity { bedCount offlineBedCount sharedBedCount studentCount pools ${line} kinds ${line} needs ${line} warnings }`,
    );
    const lines = (key) => capacity[key].map(Object.values);
    expect(capacity).toMatchObject({ bedCount: 6, offlineBedCount: 4, sharedBedCount: 1, studentCount: 4 });
    expect(lines("pools")).toEqual([
      ["First", 3, 2],
      ["Staff", 1, 0],
    ]);
    expect(lines("kinds")).toEqual([
      ["Double", 0, 2],
      ["Single", 2, 1],
    ]);
    expect(lines("needs")).toEqual([["quiet", 1, 2]]);
    expect(capacity.warnings).toEqual([
      "At least 1 student will have no bed.",
      'The pool "Staff" has 1 student and 0 beds with "quiet".',
      'No pool is called "Frist", so its 3 beds will stay empty.',
    ]);
  });
});

it("counts wishes or a group as a response, but not what the office noted or what was taken back", async () => {
  const round = await housingRound(admin, ["Ann", "Bo", "Cy", "Di", "Ed", "Flo"], HALLS);
  const { roundId, students, wish, group, note } = round;
  await Promise.all([wish("Ann", ["Triple"]), wish("Cy", ["Double"]), group("Bo", "Di")]);
  await Promise.all([
    wish("Cy", []),
    students.Di.mutate("leaveGroup", { roundId }),
    note({ Ed: { priority: 1 } }),
  ]);
  const found = await readRound(
    admin,
    roundId,
    "progress { respondedCount } participants(responded: false) { nodes { name } }",
  );
  expect(found.progress.respondedCount).toBe(2);
  expect(found.participants.nodes.map(({ name }) => name)).toEqual(["Cy", "Di", "Ed", "Flo"]);
  expect((await admin.mutate("sendReminders", { roundId }, "queuedCount")).queuedCount).toBe(4);
});

describe("a group", () => {
  it("shares its wishes, and a member who leaves has their own again", async () => {
    const { roundId, students, wish, group } = await housingRound(admin, ["Ann", "Bo"], HALLS);
    await Promise.all([wish("Ann", ["Triple"]), wish("Bo", ["Double"])]);
    await group("Ann", "Bo");
    expect(await myHousing(students.Bo, roundId)).toEqual({
      kinds: [
        { name: "Double", sizes: [2], buildings: ["North"] },
        { name: "Triple", sizes: [3], buildings: ["South"] },
      ],
      wishes: ["Triple"],
      needs: [],
      largestGroup: 3,
      group: { members: [{ name: "Ann" }, { name: "Bo" }], wishes: ["Triple"] },
    });
    await students.Bo.mutate("leaveGroup", { roundId });
    expect(await myHousing(students.Bo, roundId)).toMatchObject({ wishes: ["Double"], group: null });
    await students.Ann.mutate("leaveGroup", { roundId });
    expect(await server.sql("SELECT id FROM student_group WHERE round_id = $1", [roundId])).toEqual([]);
  });

  it("refuses wishes from a member who has not seen another's change, but not the same wishes again", async () => {
    const { roundId, students, wish, group } = await housingRound(admin, ["Ann", "Bo"], HALLS);
    await group("Ann", "Bo");
    await wish("Ann", ["Triple"]);
    const send = (kinds, expectedKinds) =>
      refusal(students.Bo, "submitWishes", { roundId, kinds, expectedKinds });
    expect(await send(["Double"], [])).toEqual([["STALE_RESPONSE", "expectedKinds"]]);
    expect(await send(["Double"], ["Triple"])).toEqual([]);
    expect(await send(["Double"], ["Triple"])).toEqual([]);
    expect((await myHousing(students.Ann, roundId)).wishes).toEqual(["Double"]);
  });

  it("takes no more than the largest unit holds, however many join at once, and nobody of another pool or group", async () => {
    const people = [...["Ann", "Bo", "Cy", "Di", "Ed", "Flo"], { name: "Zed", pool: "Other" }];
    const { roundId, students, group } = await housingRound(admin, people, HALLS);
    const [code] = await Promise.all([group("Ann"), group("Flo")]);
    const join = (name) => refusal(students[name], "joinGroup", { roundId, code });
    expect(await join("Zed")).toEqual([["UNKNOWN_GROUP", "code"]]);
    expect(await join("Flo")).toEqual([["ALREADY_IN_GROUP", "code"]]);
    const outcomes = await Promise.all(["Bo", "Cy", "Di", "Ed"].map(join));
    expect(outcomes.flat()).toEqual([
      ["GROUP_FULL", "code"],
      ["GROUP_FULL", "code"],
    ]);
    const invitation = `{ groupInvitation(roundId: "${roundId}", code: "${code}") { from memberCount } }`;
    expect(await students.Flo.query(invitation)).toEqual({
      groupInvitation: { from: "Ann", memberCount: 3 },
    });
    expect(await students.Zed.query(invitation)).toEqual({ groupInvitation: null });
  });

  it("lets in someone whom a member avoids, and tells only the office", async () => {
    const { roundId, ids, students, group } = await housingRound(admin, ["Ann", "Bo"], HALLS);
    await group("Ann", "Bo");
    const before = await myHousing(students.Bo, roundId);
    await students.Bo.mutate("leaveGroup", { roundId });
    await students.Ann.mutate("setAvoided", { roundId, participantIds: [ids.Bo] });
    await group("Ann", "Bo");
    expect(await myHousing(students.Bo, roundId)).toEqual(before);
    expect(await readRound(admin, roundId, "groups { nodes { problem } } capacity { warnings }")).toEqual({
      groups: { nodes: [{ problem: "RULE" }] },
      capacity: { warnings: ["1 group will be broken up by a rule, a pin or the inventory."] },
    });
  });

  it("can be made by the office, which takes its members from their earlier groups", async () => {
    const { roundId, ids, group } = await housingRound(admin, ["Ann", "Bo", "Cy", "Di"], HALLS);
    await group("Ann", "Bo");
    const made = await admin.mutate(
      "addGroups",
      { roundId, groups: [{ memberIds: Object.values(ids) }] },
      "groups { id problem }",
    );
    expect(made.groups).toMatchObject([{ problem: "NO_UNIT" }]);
    expect((await readRound(admin, roundId, "groups { totalCount }")).groups.totalCount).toBe(1);
    const groups = [{ memberIds: [ids.Ann, ids.Bo] }, { memberIds: [ids.Cy, ids.Ann], wishes: ["Loft"] }];
    expect(await refusal(admin, "addGroups", { roundId, groups })).toEqual([
      ["DUPLICATE_PARTICIPANT", "groups.1.memberIds.1"],
      ["UNKNOWN_KIND", "groups.1.wishes.0"],
    ]);
  });

  it("does not exist in a round of pairs", async () => {
    const { roundId, students } = await openRound(admin, ["Ann"]);
    expect(await myHousing(students.Ann, roundId)).toBeNull();
    expect(await refusal(students.Ann, "startGroup", { roundId })).toEqual([["NO_INVENTORY", "roundId"]]);
  });
});

describe("needs, priorities and pins", () => {
  it("change only as far as they are given, and reading a need is logged", async () => {
    const { roundId, unitIds, students, note } = await housingRound(admin, ["Ann", "Bo"], HALLS);
    await note({
      Ann: { needs: ["step free"], priority: 3, wishes: ["triple"], pinnedUnitId: unitIds["T 1"] },
    });
    await note({ Ann: { priority: null } });
    const { housingCases } = await readRound(
      admin,
      roundId,
      "housingCases { nodes { housing { needs priority wishes pinnedUnit { name } } } }",
    );
    expect(housingCases.nodes).toEqual([
      { housing: { needs: ["step-free"], priority: null, wishes: ["Triple"], pinnedUnit: { name: "T 1" } } },
    ]);
    expect((await myHousing(students.Ann, roundId)).needs).toEqual(["step-free"]);
    expect(
      (await admin.query(`{ activity(roundId: "${roundId}", action: "readNeeds") { totalCount } }`)).activity
        .totalCount,
    ).toBe(1);
  });

  it("refuses a pin that cannot be kept", async () => {
    const { roundId, ids, unitIds } = await housingRound(admin, ["Ann", "Bo", "Cy"], HALLS);
    const pinnedUnitId = unitIds["D 1"];
    const pin = async (names, more) =>
      (
        await admin.attempt("updateHousing", {
          roundId,
          changes: names.map((name) => ({ participantId: ids[name], pinnedUnitId, ...more })),
        })
      ).errors[0]?.message;
    expect(await pin(["Ann"], { needs: ["step-free"] })).toBe(
      '"Ann" cannot be pinned to North D 1: it does not meet their needs.',
    );
    expect(await pin(["Ann", "Bo", "Cy"])).toMatch(/more people are pinned to it than it has beds/);
    await admin.mutate("addPairRules", {
      roundId,
      rules: [{ kind: "NEVER_TOGETHER", firstId: ids.Ann, secondId: ids.Bo }],
    });
    expect(await pin(["Ann", "Bo"])).toMatch(/breaks a pair rule/);
    expect(await pin(["Ann", "Cy"])).toBeUndefined();
  });

  it("are in a person's export, and gone once they are erased", async () => {
    const { roundId, ids, unitIds, students, note, group } = await housingRound(admin, ["Gus", "Hal"], HALLS);
    await note({ Gus: { needs: ["step-free"], priority: 1, pinnedUnitId: unitIds["T 1"] } });
    await group("Gus", "Hal");
    const { file } = await students.Gus.mutate("exportPerson", {}, "file { base64 }");
    const { person, rounds } = JSON.parse(Buffer.from(file.base64, "base64").toString());
    expect(rounds[0]).toMatchObject({
      needs: ["step-free"],
      priority: 1,
      pinnedTo: "South T 1",
      group: { members: ["Gus", "Hal"] },
    });
    await admin.mutate("erasePerson", { personId: person.id });
    for (const table of ["bed_request", "pin", "group_member"]) {
      expect(await server.sql(`SELECT FROM ${table} WHERE participant_id = $1`, [ids.Gus])).toEqual([]);
    }
    expect((await myHousing(students.Hal, roundId)).group.members).toEqual([{ name: "Hal" }]);
  });
});
