import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { readRound } from "../../../support/rounds.js";
import { useServer } from "../../../support/server.js";
import { importFile, newRound, participantsOf, rankingsOf, refusalOf, upload } from "./importing.js";

const server = useServer();
const file = (name) => readFileSync(`test/formats/fixtures/imports/${name}`);
const [MIA, RAJ, ZOE, LI] = ["Mia Holt", "Raj Iyer", "Zoë Kim", "Li Wu"];

async function roundWith(...files) {
  const admin = await server.newAdmin();
  const roundId = await newRound(admin);
  for (const name of files) await importFile(admin, roundId, file(name));
  const look = async (content, fields, options) => {
    const input = { uploadId: await upload(admin, roundId, content), options };
    const query = `query ($input: ImportPreviewInput!) { importPreview(input: $input) { ${fields} } }`;
    return (await admin.query(query, { input })).importPreview;
  };
  return { admin, roundId, look };
}

const NONE = { [MIA]: null, [RAJ]: null, [ZOE]: null, [LI]: null };
const INVERTED = { "Holt, Mia": null, "Iyer, Raj": null, "Kim, Zoë": null, "Wu, Li": null };

it.each([
  [["roster.csv", "01-answer-becomes-name.csv"], NONE],
  [
    ["02-rating-grid-backwards.csv"],
    { [MIA]: [ZOE, LI, RAJ], [RAJ]: [LI, ZOE, MIA], [ZOE]: [MIA, RAJ, LI], [LI]: [RAJ, MIA, ZOE] },
  ],
  [["05-avoid-read-as-wish.csv"], { [MIA]: [ZOE], [RAJ]: [MIA], [ZOE]: [LI], [LI]: [ZOE] }],
  [["06-report-preamble.csv"], INVERTED],
  [["07-cancelled-enrolled.csv"], { [MIA]: null, [LI]: null }],
  [["09-count-read-as-choice.csv"], NONE],
  [["10-lms-furniture.csv"], INVERTED],
  [
    ["11-name-parts-dropped-roster.csv", "11-name-parts-dropped.csv"],
    { "Amelia Holt": [LI], [LI]: ["Amelia Holt"], [RAJ]: [ZOE], [ZOE]: [RAJ] },
  ],
  [["12-id-column-missed-roster.csv", "12-id-column-missed.csv"], NONE],
  [
    ["13-ticks-become-ranks.csv"],
    { [MIA]: [[LI, RAJ, ZOE]], [RAJ]: [[LI, MIA]], [ZOE]: [[LI, MIA]], [LI]: [[MIA, RAJ, ZOE]] },
  ],
  [
    ["16-yes-no-as-names.csv"],
    { 700101: ["700102"], 700102: ["700101"], 700103: [], 700104: [], 700105: [], 700106: [] },
  ],
  [["19-id-inside-name-roster.csv", "19-id-inside-name.csv"], { [MIA]: [RAJ], [RAJ]: [MIA] }],
  [["20-zipped-csv.csv.zip"], { [MIA]: [LI], [LI]: [MIA] }],
])("imports %j with no option", async (files, expected) => {
  const { admin, roundId } = await roundWith(...files);
  expect(await rankingsOf(admin, roundId)).toEqual(expected);
});

it("reads the visible sheet, stores no snoring as smoking, and refuses what needs a word or is no survey", async () => {
  const { admin, roundId, look } = await roundWith("roster.csv");
  const questions = JSON.parse(file("03-other-question-stored-questions.json").toString());
  await admin.mutate("setQuestionnaire", { roundId, questions });
  await importFile(admin, roundId, file("03-other-question-stored.csv"));
  const [{ answerSheet }] = await participantsOf(admin, roundId, "answerSheet { answers { key } }");
  expect(answerSheet.answers).toEqual([{ key: "bed" }]);
  expect(await look(file("14-hidden-sheet.xlsx"), "sheet")).toEqual({ sheet: "Form1" });
  const other = await newRound(admin);
  expect((await refusalOf(admin, other, file("04-siblings-one-email.csv")))[0].message).toContain(
    "joan@example.com",
  );
  expect((await refusalOf(admin, other, file("15-preflib.soi")))[0].message).toContain("PrefLib");
});

it("knows people in a second round by ids that lost their zeros, with or without an address", async () => {
  const { admin, roundId } = await roundWith("roster.csv");
  const fields = "externalId person { id }";
  const first = await participantsOf(admin, roundId, fields);
  for (const content of [
    file("17-zeros-across-rounds.csv"),
    `Student ID,Name\n412001,${MIA}\n412002,${RAJ}`,
  ]) {
    const second = await newRound(admin);
    await importFile(admin, second, content);
    expect(first).toEqual(expect.arrayContaining(await participantsOf(admin, second, fields)));
  }
});

it("asks, takes the answers, remembers them for the next export, and forgets names with an erasure", async () => {
  const { admin, roundId, look } = await roundWith("roster.csv");
  const survey = `Name,Choice 1,Zorp roommate\n${MIA},Zoe Kim,${RAJ}\n${RAJ},Dan Gone,`;
  const FIELDS = "errorCount readings { key certainty answers { value } }";
  const asked = await look(survey, FIELDS);
  expect(
    asked.readings.map(({ key, certainty, answers }) => [key, certainty, answers.map(({ value }) => value)]),
  ).toEqual([
    ["people:zorp-roommate", "OPEN", ["choice", "avoid", "must-share", "ignore"]],
    ["name:zoe-kim", "OPEN", [ZOE, "skip", "add"]],
    ["name:dan-gone", "OPEN", ["skip", "add"]],
  ]);
  const answers = [
    { key: "people:zorp-roommate", value: "avoid" },
    { key: "name:zoe-kim", value: ZOE },
  ];
  expect(await importFile(admin, roundId, survey, { answers, skipUnknown: true })).toEqual({
    participantsUnchanged: 1,
    rankingsAdded: 2,
    avoidedAdded: 1,
  });

  await importFile(admin, roundId, `${survey}\n${LI},Zoe Kim;Eve Gone,`);
  expect(await rankingsOf(admin, roundId)).toEqual({ [MIA]: [ZOE], [RAJ]: [], [ZOE]: null, [LI]: [ZOE] });

  const zoe = (await participantsOf(admin, roundId, "name person { id }")).find(({ name }) => name === ZOE);
  await admin.mutate("erasePerson", { personId: zoe.person.id });
  expect((await look(survey, FIELDS)).readings.map(({ key }) => key)).toEqual(["people:zorp-roommate"]);
});

it("makes questions of a form's columns, and shows old and new before a later export replaces them", async () => {
  const { admin, roundId, look } = await roundWith("roster.csv");
  const form = file("08-answers-ignored.csv").toString();
  expect((await look(form, "offers { text suggested }")).offers).toEqual([
    { text: "Bedtime", suggested: true },
    { text: "Smoker?", suggested: true },
  ]);
  const options = { addQuestions: true, mapping: [{ column: 5, role: "ANSWER", weight: 9 }] };
  expect(await importFile(admin, roundId, form, options)).toEqual({ answersChanged: 3 });
  expect(
    (await readRound(admin, roundId, "questionnaire { questions { kind options weight } }")).questionnaire
      .questions,
  ).toEqual([
    { kind: "SCALE", options: ["10pm", "1am"], weight: 3 },
    { kind: "SINGLE", options: ["No", "Yes"], weight: 9 },
  ]);
  await importFile(admin, roundId, `Name,Choice 1,Choice 2\n${RAJ},${LI},${MIA}`);
  const later = `Name,Choice 1,Bedtime,Pool\n${RAJ},${MIA},10pm,Main\n${ZOE},,,North`;
  expect((await look(later, "overwrites { name kind before after }")).overwrites).toEqual([
    { name: RAJ, kind: "RANKING", before: `${LI} › ${MIA}`, after: MIA },
    { name: RAJ, kind: "ANSWER", before: "1am", after: "10pm" },
    { name: ZOE, kind: "POOL", before: "Main", after: "North" },
  ]);
});
