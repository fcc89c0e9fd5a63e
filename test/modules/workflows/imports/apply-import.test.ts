import { readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { cohort, survey } from "../../../formats/files.js";
import { OFFICE_FILES, WISHES } from "../../../formats/office-files.js";
import {
  closeAndSettle,
  openRound,
  readRound,
  roomsOf,
  solvedRound,
  TWO_COUPLES,
} from "../../../support/rounds.js";
import { useServer } from "../../../support/server.js";
import { importFile, newRound, participantsOf, preview, rankingsOf, refusalOf, upload } from "./importing.js";

const server = useServer();
const SURVEYS = readdirSync(new URL("../../../formats/fixtures/surveys", import.meta.url));
const ROSTER =
  "Name,Email,Student ID\nAnn Lee,Ann@example.edu,1\nBo Chen,bo@example.edu,2\nCy Diaz,cy@example.edu,3";

async function draft() {
  const admin = await server.newAdmin();
  return { admin, roundId: await newRound(admin) };
}

it.each(SURVEYS)("gives the cohort's rankings from %s, and changes nothing the second time", async (name) => {
  const { admin, roundId } = await draft();
  expect(await importFile(admin, roundId, survey(name))).toMatchObject({
    participantsAdded: 8,
    rankingsAdded: 8,
  });
  expect(await rankingsOf(admin, roundId)).toEqual(cohort);
  expect(await importFile(admin, roundId, survey(name))).toEqual({ participantsUnchanged: 8 });
});

it("previews the columns, people and problems of a file, and stores none of it", async () => {
  const { admin, roundId } = await draft();
  const file = "Name,Choice 1\nAnn Lee,Bo Chen\nBo Chen,Ann Lee\nCy Diaz,Ann Lee\nDi Egan,Bo Chan";
  const uploadId = await upload(admin, roundId, file);
  const found = await preview(admin, uploadId);
  expect(found).toMatchObject({
    format: "CSV",
    shape: "CHOICES",
    errorCount: 1,
    changes: { participantsAdded: 4 },
  });
  expect(found.columns[0]).toEqual({
    column: 1,
    header: "Name",
    role: "NAME",
    samples: ["Ann Lee", "Bo Chen", "Cy Diaz"],
  });
  expect(found.sample[0]).toEqual({ name: "Ann Lee", pool: "Main", isNew: true, tiers: [["Bo Chen"]] });
  expect(found.problems).toMatchObject([
    { code: "UNKNOWN_PERSON", row: 5, column: 2, suggestions: ["Bo Chen"] },
  ]);

  const { errors } = await admin.attempt("applyImport", { uploadId });
  expect(errors).toMatchObject([{ code: "UNKNOWN_PERSON", message: expect.stringContaining("Row 5") }]);
  expect(await participantsOf(admin, roundId)).toEqual([]);
  const ignored = await preview(admin, uploadId, { mapping: [{ column: 2, role: "IGNORE" }] });
  expect(ignored).toMatchObject({ shape: "ROSTER", errorCount: 0 });
  await admin.mutate("applyImport", { uploadId, options: { admitUnknown: true } });
  expect(await rankingsOf(admin, roundId)).toMatchObject({ "Di Egan": ["Bo Chan"], "Bo Chan": null });
});

it("adds nobody twice from a roster of names alone", async () => {
  const { admin, roundId } = await draft();
  const names = "Name\nAnn Lee\nBo Chen\nCy Diaz";
  await importFile(admin, roundId, names);
  expect(await importFile(admin, roundId, `${names}\nDi Egan`)).toEqual({
    participantsAdded: 1,
    participantsUnchanged: 3,
  });
});

it.each([
  ["namesakes with ids", "Name,Student ID\nJo Lee,007\nJo Lee,008", {}],
  ["namesakes with nothing else", "Name\nJo Lee\nAnn Lee\nJo Lee", {}],
  ["a member of staff", "Name,Email,Student ID\nJo Lee,OFFICE@example.edu,1\nAnn Lee,ann@example.edu,2", {}],
  [
    "some pools left blank",
    "Name,Pool,Choice 1\nJo Lee,North,Ann Lee\nAnn Lee,,Jo Lee\nBo Chen,north,Jo Lee",
    {},
  ],
  ["people who are only named", "Jo: Ann, Bo@example.edu\nAnn: Jo, Cy", { admitUnknown: true }],
])("changes nothing the second time for a file with %s", async (_, file, options) => {
  const { admin, roundId } = await draft();
  const { participantsAdded } = await importFile(admin, roundId, file, options);
  expect(await importFile(admin, roundId, file, options)).toEqual({
    participantsUnchanged: participantsAdded,
  });
});

it("corrects details and pools from a later roster, and keeps those whom it leaves out", async () => {
  const { admin, roundId } = await draft();
  await importFile(admin, roundId, ROSTER, { pool: "North" });
  const later =
    "Name,Email,Student ID,Pool\nAnn Li,ann.li@example.edu,1,NORTH\nBo Chen,bo@example.edu,2,South";
  // With both a new name and a new address, only the admin knows that it is still Ann.
  const [{ person }] = await participantsOf(admin, roundId, "person { id }");
  expect(await importFile(admin, roundId, later, { samePeople: [person.id] })).toEqual({
    participantsUpdated: 2,
    poolsAdded: ["South"],
  });
  expect(await participantsOf(admin, roundId, "name email pool { name }")).toEqual([
    { name: "Ann Li", email: "ann.li@example.edu", pool: { name: "North" } },
    { name: "Bo Chen", email: "bo@example.edu", pool: { name: "South" } },
    { name: "Cy Diaz", email: "cy@example.edu", pool: { name: "North" } },
  ]);
});

it("shows in the preview that an address belongs to someone of another round", async () => {
  const { admin, roundId } = await draft();
  await importFile(admin, await newRound(admin), ROSTER);
  const file = "Name,Email,Student ID\nDi Egan,di@example.edu,4\nBo Other,bo@example.edu,9";
  const { problems } = await preview(admin, await upload(admin, roundId, file));
  expect(problems).toMatchObject([{ code: "CONFLICTING_IDENTITY", severity: "ERROR", row: 3 }]);
  expect(await refusalOf(admin, roundId, file)).toMatchObject([{ code: "CONFLICTING_IDENTITY" }]);
  expect(await participantsOf(admin, roundId)).toEqual([]);
});

it("keeps the name of someone known when a roster has addresses only", async () => {
  const { admin, roundId } = await draft();
  await importFile(admin, await newRound(admin), ROSTER);
  await importFile(admin, roundId, "Email\nann@example.edu\nbo@example.edu");
  expect(await participantsOf(admin, roundId)).toEqual([{ name: "Ann Lee" }, { name: "Bo Chen" }]);
});

it("replaces rankings and says so, but only ever adds to avoid lists", async () => {
  const admin = await server.newAdmin();
  const { roundId, ids, students, rank } = await openRound(admin, ["Ann", "Bo", "Cy", "Di"]);
  await rank("Ann", ["Bo"]);
  await rank("Di", ["Bo"]);
  await students.Ann.mutate("setAvoided", { roundId, participantIds: [ids.Di] });
  const file = "Name,Choice1,Avoid1\nAnn,Cy,Bo\nBo,Di,\nCy,Ann,\nDi,,";
  const { changes, problems } = await preview(admin, await upload(admin, roundId, file));
  expect(changes).toEqual({ rankingsAdded: 2, rankingsReplaced: 2, avoidedAdded: 1 });
  expect(problems.map(({ severity, code, row }) => [severity, code, row])).toEqual([
    ["NOTICE", "CHANGED_SINCE", null],
    ["NOTICE", "CHANGED_SINCE", 2],
    ["NOTICE", "CHANGED_SINCE", 5],
    ["NOTICE", "RANKING_CLEARED", 5],
  ]);
  expect(await importFile(admin, roundId, file)).toEqual(changes);
  const { myAvoided } = await students.Ann.query(`{ myAvoided(roundId: "${roundId}") { name } }`);
  expect(myAvoided).toEqual([{ name: "Bo" }, { name: "Di" }]);
});

it("lays imported answers over a student's own, and shows none that they did not give", async () => {
  const admin = await server.newAdmin();
  const { roundId, students } = await openRound(admin, ["Ann", "Bo"]);
  const questions = [
    { key: "sleep", text: "Bedtime", kind: "SCALE", options: ["Early", "Late"] },
    { key: "pets", text: "Pets", kind: "SINGLE", options: ["Cat", "Dog"] },
  ];
  await admin.mutate("setQuestionnaire", { roundId, questions });
  const answers = questions.map(({ key }) => ({ key, choices: [0], dealBreaker: true, shown: true }));
  await students.Ann.mutate("submitAnswers", { roundId, answers });
  const file = "Name,Bedtime,Pets\nAnn,Late,Cat\nBo,Early,Dog";
  expect(await importFile(admin, roundId, file)).toEqual({ answersChanged: 2 });
  const [ann] = await participantsOf(
    admin,
    roundId,
    "answerSheet { answers { key choices dealBreaker shown } }",
  );
  expect(ann.answerSheet.answers).toEqual([{ ...answers[0], choices: [1], shown: false }, answers[1]]);
  expect(await importFile(admin, roundId, file)).toEqual({ participantsUnchanged: 2 });
});

it("takes an instance's excluded and locked pairs into the run, and refuses forbidden ones", async () => {
  const { admin, roundId } = await draft();
  const instance = (rules) => JSON.stringify({ preferences: TWO_COUPLES, ...rules });
  const refused = await refusalOf(admin, roundId, instance({ forbidden: [["Ann", "Bo"]] }));
  expect(refused).toMatchObject([{ code: "CONFLICTING_RULE" }]);
  const file = instance({ excluded: [["Bo", "Ann"]], locked: [["Ann", "Cy"]] });
  expect(await importFile(admin, roundId, file)).toMatchObject({ rulesAdded: 2 });
  expect(await importFile(admin, roundId, file)).toEqual({ participantsUnchanged: 4 });
  await admin.mutate("openRound", { roundId });
  await closeAndSettle(admin, roundId);
  expect(await roomsOf(admin, roundId)).toEqual(["Ann+Cy", "Bo+Di"]);
});

it("enrols late arrivals in a published round, and leaves its rooms alone", async () => {
  const admin = await server.newAdmin();
  const { roundId } = await solvedRound(admin, TWO_COUPLES);
  expect(await importFile(admin, roundId, ROSTER.replace(/(ann|bo|cy)@/gi, "$1.late@"))).toEqual({
    participantsAdded: 3,
  });
  expect(await readRound(admin, roundId, "status")).toEqual({ status: "PUBLISHED" });
  expect(await roomsOf(admin, roundId)).toEqual(["Ann+Bo", "Cy+Di"]);
});

it("adds each person once when two uploads of a roster are applied at the same time", async () => {
  const { admin, roundId } = await draft();
  const file = "Name\nAnn Lee\nBo Chen";
  const both = await Promise.all([importFile(admin, roundId, file), importFile(admin, roundId, file)]);
  expect(both).toContainEqual({ participantsUnchanged: 2 });
  expect(await participantsOf(admin, roundId)).toHaveLength(2);
});

it("refuses a pool of more than 20,000 with a questionnaire, and stores nobody", async () => {
  const { admin, roundId } = await draft();
  const questions = [{ key: "pets", text: "Pets", kind: "SINGLE", options: ["Cat", "Dog"] }];
  await admin.mutate("setQuestionnaire", { roundId, questions });
  const file = ["Email", ...Array.from({ length: 20_001 }, (_, i) => `s${i}@example.edu`)].join("\n");
  expect(await refusalOf(admin, roundId, file)).toMatchObject([
    { code: "LIMIT_EXCEEDED", message: expect.stringContaining("20,000") },
  ]);
  expect(await participantsOf(admin, roundId)).toEqual([]);
});

it("names the row of a detail that is too long to store", async () => {
  const { admin, roundId } = await draft();
  const errors = await refusalOf(admin, roundId, `${ROSTER}\n${"x".repeat(201)},di@example.edu,4`);
  expect(errors).toMatchObject([{ message: expect.stringMatching(/^Row 5.*200 characters/) }]);
});

it("names the import's own options in its messages, and no flag of the command", async () => {
  const { admin, roundId } = await draft();
  const rows = [
    "03/04/2026 10:00,Zoë Lee,North,Bo Chen",
    "04/03/2026 10:00,Zoë Lee,North,Bo Chen",
    "04/03/2026 11:00,Bo Chen,South,Zoë Lee",
    "04/03/2026 12:00,Cy Diaz,South,Ed Fox",
  ];
  const file = Buffer.from(`Timestamp,Name,Building,Choice 1\n${rows.join("\n")}`, "latin1");
  const { problems } = await preview(admin, await upload(admin, roundId, file));
  const text = problems.map(({ message }) => message).join("\n");
  expect(problems.flatMap(({ option }) => option ?? []).sort()).toEqual([
    "admitUnknown",
    "dateOrder",
    "encoding",
    "mapping",
  ]);
  expect(text).not.toContain("--");
});

it("lets no survey response change the address of someone known from another round", async () => {
  const { admin, roundId: earlier } = await draft();
  await importFile(admin, earlier, ROSTER);
  const roundId = await newRound(admin);
  const response = (name) =>
    `Name,Email,Student ID,Choice 1\n${name},other@example.org,1,Bo Chen\nBo Chen,bo@example.edu,2,${name}`;
  expect(await refusalOf(admin, roundId, response("Zed Young"))).toMatchObject([
    { code: "CONFLICTING_IDENTITY", message: expect.stringContaining('belongs to "Ann Lee"') },
  ]);
  await importFile(admin, roundId, response("Ann Lee"));
  expect((await participantsOf(admin, earlier, "name email"))[0]).toEqual({
    name: "Ann Lee",
    email: "ann@example.edu",
  });
  expect(await importFile(admin, roundId, response("Ann Lee"))).toEqual({ participantsUnchanged: 2 });
});

it("warns when responses supply the addresses that a roster lacked", async () => {
  const { admin, roundId } = await draft();
  await importFile(admin, roundId, "Name\nAnn Lee\nBo Chen");
  const file = "Name,Email,Choice 1\nAnn Lee,ann@example.edu,Bo Chen\nBo Chen,bo@example.edu,Ann Lee";
  expect((await preview(admin, await upload(admin, roundId, file))).problems).toMatchObject([
    { severity: "NOTICE", message: expect.stringMatching(/"Ann Lee" and 1 more.*can sign in as them/) },
  ]);
});

it.each(OFFICE_FILES)("imports a file with %s", async (_, file) => {
  const admin = await server.newAdmin();
  const roundId = await newRound(admin);
  await importFile(admin, roundId, file);
  expect(await rankingsOf(admin, roundId)).toEqual(WISHES);
});
