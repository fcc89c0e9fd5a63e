import { readFileSync } from "node:fs";
import { beforeAll, expect, it } from "vitest";
import { occupantsOf } from "../../../support/housing.js";
import { closeAndSettle, readRound } from "../../../support/rounds.js";
import { useServer } from "../../../support/server.js";
import { newRound, participantsOf, upload } from "./importing.js";

const server = useServer();
let admin;
beforeAll(async () => {
  admin = await server.newAdmin();
});
const read = (name) => readFileSync(new URL(`../../../formats/fixtures/misread/${name}`, import.meta.url));
const cases = JSON.parse(read("cases.json").toString());

/** The case's answers to the questions that a preview of this file asks. */
async function answersFor(root, type, input, answers) {
  const text = `query ($input: ${type}!) { ${root}(input: $input) { readings { key } } }`;
  const given = [];
  for (;;) {
    const { readings } = (
      await admin.query(text, { input: { ...input, options: { ...input.options, answers: given } } })
    )[root];
    const next = readings.filter(({ key }) => key in answers && !given.some((one) => one.key === key));
    if (next.length === 0) return given;
    given.push(...next.map(({ key }) => ({ key, value: answers[key] })));
  }
}

it.each(cases)("$id, by API: $right", async ({ args: [file, , rooms, fit], answers = {}, check }) => {
  const roundId = await newRound(admin);
  if (rooms.includes(".")) {
    const input = { roundId, uploadId: await upload(admin, roundId, read(rooms)) };
    const given = await answersFor("inventoryPreview", "ImportUnitsInput", input, answers);
    await admin.mutate("importUnits", { ...input, options: { answers: given } });
  } else await admin.mutate("addTypedUnits", { roundId, text: rooms });
  const input = {
    uploadId: await upload(admin, roundId, read(file)),
    options: { addQuestions: fit !== undefined },
  };
  const given = await answersFor("importPreview", "ImportPreviewInput", input, answers);
  await admin.mutate("applyImport", { ...input, options: { ...input.options, answers: given } });
  await admin.mutate("openRound", { roundId });
  await closeAndSettle(admin, roundId);

  const { run, units } = await readRound(admin, roundId, "run { id } units { nodes { beds offline } }");
  const inUse = units.nodes.filter(({ offline }) => !offline);
  const occupants = Object.values(await occupantsOf(admin, run.id)).map((names) => names.split("+"));
  const { together = [], apart = [], askMatches, ...counts } = check;
  expect({
    people: (await participantsOf(admin, roundId)).length,
    units: inUse.length,
    beds: inUse.reduce((sum, { beds }) => sum + beds, 0),
    housed: occupants.flat().length,
  }).toMatchObject(counts);
  const share = (pair) => occupants.some((names) => pair.every((name) => names.includes(name)));
  expect([together.filter(share), apart.filter(share)]).toEqual([together, []]);
});
