import { beforeAll, expect, it } from "vitest";
import { housingRound, unitIdsOf } from "../../../support/housing.js";
import { openRound, readRound } from "../../../support/rounds.js";
import { useServer } from "../../../support/server.js";

const server = useServer();
let admin;
beforeAll(async () => {
  admin = await server.newAdmin();
});

const base64Of = (lines) => Buffer.from(lines.join("\n")).toString("base64");
const UNITS = [
  { name: "1", beds: 3, kind: "Elm, triple", tags: ["step-free"] },
  { name: "2", beds: 1, kind: "Single", tags: ["quiet"] },
];

async function upload(roundId, lines) {
  const uploadId = (await admin.mutate("uploadImport", { roundId, base64: base64Of(lines) }, "upload { id }"))
    .upload.id;
  const text = `query ($input: ImportPreviewInput!) { importPreview(input: $input) {
    readings { key certainty } problems { severity message } changes { housingChanged groupsAdded participantsUnchanged } } }`;
  return {
    preview: async (options) => (await admin.query(text, { input: { uploadId, options } })).importPreview,
    apply: (options) => admin.mutate("applyImport", { uploadId, options }),
  };
}

it("previews an inventory file, and then replaces the round's units or adds to them", async () => {
  const { roundId, unitIds } = await housingRound(
    admin,
    ["Ann"],
    [
      { building: "Elm", name: "101", beds: 1 },
      { name: "Old", beds: 1 },
    ],
  );
  const base64 = base64Of(["Building,Room,Bed", "Elm,101,A", "Elm,101,B", "Oak,7,A"]);
  const send = async (more) =>
    (
      await admin.mutate(
        "importUnits",
        { roundId, base64, ...more },
        "inventory { applied bedCount addedCount changedCount removedCount }",
      )
    ).inventory;
  expect(await send({ preview: true })).toEqual({
    applied: false,
    bedCount: 3,
    addedCount: 1,
    changedCount: 1,
    removedCount: 1,
  });
  expect(await unitIdsOf(admin, roundId)).toEqual(unitIds);
  expect(await send({ add: true })).toMatchObject({ applied: true, removedCount: 0 });
  expect(await send()).toMatchObject({ addedCount: 0, changedCount: 0, removedCount: 1 });
  expect((await readRound(admin, roundId, "units { nodes { id bedLabels } }")).units.nodes).toMatchObject([
    { id: unitIds[101], bedLabels: ["A", "B"] },
    { bedLabels: ["A"] },
  ]);
  const { errors } = await admin.attempt("importUnits", {
    roundId,
    base64: base64Of(["Room,Beds", "1,2", "2,99"]),
  });
  expect(errors[0].message).toMatch(/^Row 3/);
});

it("asks about priorities and groups, and then imports them with needs and wishes, once", async () => {
  const { roundId } = await housingRound(admin, ["Ann", "Bo", "Cy"], UNITS);
  const lines = [
    "Name,Email,Group,Needs,Priority,Room choice 1,Room choice 2",
    'Ann,ann@example.edu,A,Step free,2.0,"elm, triple",Single',
    "Bo,bo@example.edu,a,,0.0,,",
    "Cy,cy@example.edu,,none,1,Single,",
  ];
  const file = await upload(roundId, lines);
  expect((await file.preview()).readings).toContainEqual({ key: "priority:priority", certainty: "OPEN" });
  const answers = [
    { key: "priority:priority", value: "priority" },
    { key: "group:group", value: "group" },
  ];
  expect((await file.preview({ answers })).changes).toEqual({
    housingChanged: 3,
    groupsAdded: 1,
    participantsUnchanged: 0,
  });
  await file.apply({ answers });
  const { participants } = await readRound(
    admin,
    roundId,
    "participants { nodes { housing { wishes needs priority group { members { name } } } } }",
  );
  const group = { members: [{ name: "Ann" }, { name: "Bo" }] };
  expect(participants.nodes.map(({ housing }) => housing)).toEqual([
    { wishes: ["Elm, triple", "Single"], needs: ["step-free"], priority: 2, group },
    { wishes: [], needs: [], priority: 0, group },
    { wishes: ["Single"], needs: [], priority: 1, group: null },
  ]);
  expect((await (await upload(roundId, lines)).preview()).changes).toEqual({
    housingChanged: 0,
    groupsAdded: 0,
    participantsUnchanged: 3,
  });
});

it("stores no need that is not a tag of the inventory, and none in a round of pairs", async () => {
  const lines = ["Name,Email,Needs", "Ann,ann@example.edu,asthma", "Bo,bo@example.edu,quiet"];
  const { problems } = await (
    await upload((await housingRound(admin, ["Ann"], UNITS)).roundId, lines)
  ).preview();
  expect(problems).toContainEqual({
    severity: "ERROR",
    message: expect.stringMatching(/^Row 2: the inventory has no tag "asthma"/),
  });
  const pairs = await (await upload((await openRound(admin, ["Ann"])).roundId, lines)).preview({
    mapping: [{ column: 3, role: "NEEDS" }],
  });
  expect(pairs.changes.housingChanged).toBe(0);
  expect(pairs.problems).toContainEqual({
    severity: "NOTICE",
    message: expect.stringMatching(/the round has no inventory/),
  });
});
