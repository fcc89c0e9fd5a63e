import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { closeAndSettle, readRound, roomsOf } from "../../../support/rounds.js";
import { useServer } from "../../../support/server.js";
import { importFile, newRound, offer, participantsOf, rankingsOf, signInAs } from "./importing.js";

const server = useServer();
const file = (name) => readFileSync(`test/formats/fixtures/later/${name}.csv`, "utf8");
const BY_GENDER = { answers: [{ key: "pool:gender", value: "pool" }] };

async function roundWith(files, options, settings) {
  const admin = await server.newAdmin();
  const roundId = await newRound(admin, settings);
  for (const content of files) await importFile(admin, roundId, content, options);
  await admin.mutate("openRound", { roundId });
  const everyone = await participantsOf(admin, roundId, "id name person { id }");
  const by = (pick) => Object.fromEntries(everyone.map((one) => [one.name.split(" ")[0], pick(one)]));
  const ids = by(({ id }) => id);
  return {
    admin,
    roundId,
    ids,
    personIds: by(({ person }) => person.id),
    later: (content, given) => offer(admin, roundId, content, given),
    change: (name, input) => admin.mutate(name, { roundId, ...input }),
    as: async (who, name, input) =>
      (await signInAs(admin, roundId, ids[who])).mutate(name, { roundId, ...input }),
  };
}

async function answersOf(admin, roundId) {
  const { questionnaire } = await readRound(
    admin,
    roundId,
    "questionnaire { questions { key kind options } }",
  );
  const words = (key, picked) =>
    picked?.map((at) => questionnaire.questions.find((question) => question.key === key).options[at]);
  const everyone = await participantsOf(
    admin,
    roundId,
    "name answerSheet { answers { key choices accepts } }",
  );
  const sheets = everyone.map(({ name, answerSheet }) => [
    name,
    answerSheet?.answers.map(({ key, choices, accepts }) =>
      accepts ? [words(key, choices), words(key, accepts)] : words(key, choices).join("+"),
    ),
  ]);
  return { questions: questionnaire.questions, sheets: Object.fromEntries(sheets) };
}

it("remembers that each gender is matched apart", async () => {
  const { admin, roundId, later } = await roundWith([file("g1")], BY_GENDER);
  expect(await (await later(file("g2"))).apply()).toEqual({
    participantsAdded: 2,
    participantsUnchanged: 6,
    rankingsAdded: 2,
  });
  // One more row alone shows no two genders.
  await importFile(
    admin,
    roundId,
    `${file("g1").split("\n")[0]}\n2026-11-12 10:00,i@south.test,Ivo Vale,Male,Ed Rowe,`,
  );
  expect((await participantsOf(admin, roundId, "pool { name }")).at(-1).pool.name).toBe("Male");
  await closeAndSettle(admin, roundId);
  expect(await roomsOf(admin, roundId)).toEqual(
    expect.arrayContaining(["Chloe Park+Grace Tull", "Fred Shaw+Henry Usher"]),
  );
});

it("asks for the pool of a newcomer who has none", async () => {
  const { admin, roundId, later } = await roundWith([file("g1")], BY_GENDER);
  const next = await later(file("g2").replace("Tull,Female", "Tull,"));
  const [question, ...more] = await next.open();
  expect([question.row, question.answers.map(({ value }) => value), more]).toEqual([
    8,
    ["Female", "Male"],
    [],
  ]);
  await next.apply({ [question.key]: "Female" });
  expect((await rankingsOf(admin, roundId))["Grace Tull"]).toEqual(["Chloe Park"]);
});

it.each(["OPEN", "REVIEW"])(
  "grows questions in %s, and earlier answers keep their meaning",
  async (status) => {
    const { admin, roundId, later, as } = await roundWith(
      [file("e1")],
      { addQuestions: true },
      { publishing: "AFTER_REVIEW" },
    );
    const { questions } = await answersOf(admin, roundId);
    const answers = [
      { key: questions[0].key, choices: [0], accepts: [0, 2] },
      { key: questions[1].key, choices: [2], accepts: [1, 2] },
    ];
    await as("Alice", "submitAnswers", { answers });
    const before = await answersOf(admin, roundId);
    if (status === "REVIEW") expect(await closeAndSettle(admin, roundId)).toBe("REVIEW");

    const rows = ["j@east.test,Jo Jay,Male,,,,Films,23:30", "k@east.test,Kit Key,Male,,,,Sport,21:00"];
    await (
      await later(`${file("e2").trim()}\n${rows.map((row) => `16/11/2026 12:00,${row}`).join("\n")}`)
    ).apply();
    const after = await answersOf(admin, roundId);
    expect(after.questions).toMatchObject([
      { kind: "MULTIPLE", options: ["Films", "Music", "Sport"] },
      { kind: "SCALE", options: ["21:00", "22:00", "23:00", "23:30", "00:00", "02:00"] },
    ]);
    expect(after.sheets).toEqual({
      ...before.sheets,
      "Alice Ames": [before.sheets["Alice Ames"][0], [["00:00"], ["23:00", "23:30", "00:00"]]],
      "Ian Ives": ["Music+Sport", "02:00"],
      "Jo Jay": ["Films", "23:30"],
      "Kit Key": ["Sport", "21:00"],
    });
  },
);

it("drops a request to avoid someone only when told to", async () => {
  const { later } = await roundWith([file("e1")], { addQuestions: true });
  const next = await later(file("e2"));
  const question = (await next.readings()).find(({ key }) => key.startsWith("avoid:"));
  expect(question).toMatchObject({ row: 3, answer: "keep" });
  expect(await next.apply({ [question.key]: "drop" })).toMatchObject({ avoidedDropped: 1 });
  expect(await (await later(file("e2"))).apply()).toEqual({ participantsUnchanged: 9 });
});

it("leaves a removal and a correction alone, in the survey and in the roster", async () => {
  const { admin, roundId, ids, later, change } = await roundWith([file("r4"), file("f4")]);
  await change("removeParticipants", { participantIds: [ids.Seth] });
  const pia = { name: "Philippa Rock", email: "prock@west.test", externalId: "6003" };
  await change("updateParticipant", { participantId: ids.Pia, ...pia });
  const before = await rankingsOf(admin, roundId);
  expect(await (await later(file("f4b"))).apply()).toEqual({ rankingsReplaced: 1, participantsUnchanged: 6 });
  for (const name of ["r4", "f4b"])
    expect(await (await later(file(name))).apply()).toEqual({ participantsUnchanged: 7 });
  expect(await rankingsOf(admin, roundId)).toEqual({ ...before, "Umar Xu": ["Rosa Uribe", "Tess Wolfe"] });
  expect(await participantsOf(admin, roundId, "name email externalId")).toContainEqual(pia);

  await (await later(file("r4"))).apply({ "changed-since": "file" });
  const names = (await participantsOf(admin, roundId)).map(({ name }) => name);
  expect(names).toEqual(expect.arrayContaining(["Seth Vance", "Pia Stone"]));
  expect(names).toHaveLength(8);
});

it("asks about someone removed who answers again, and not a second time", async () => {
  const { ids, later, change } = await roundWith([file("r4"), file("f4")]);
  await change("removeParticipants", { participantIds: [ids.Seth] });
  const anew = file("f4").replace("Seth Vance,Rosa Uribe", "Seth Vance,Tess Wolfe");
  const next = await later(anew);
  const [question] = await next.open();
  expect(question.evidence).toMatch(/^Row 7: "Seth Vance" was removed/);
  expect(await next.apply({ [question.key]: "round" })).toEqual({ participantsUnchanged: 7 });
  expect(await (await later(anew)).open()).toEqual([]);
});

it("starts afresh in a round from which everyone was removed", async () => {
  const { ids, later, change } = await roundWith([file("r4")]);
  await change("removeParticipants", { participantIds: Object.values(ids) });
  expect(await (await later(file("r4"))).apply()).toMatchObject({ participantsAdded: 8 });
});

it("lets a name mean the student who stayed, when their duplicate was removed", async () => {
  const roster = "Name,Email\nAnn Lee,ann@west.test\nBo Chen,bo@west.test\nBo Chen,bo@home.test";
  const { admin, roundId, ids, later, change } = await roundWith([roster]);
  await change("removeParticipants", { participantIds: [ids.Bo] });
  expect(await (await later(roster)).apply()).toEqual({ participantsUnchanged: 2 });
  await importFile(admin, roundId, "Name,Choice 1\nAnn Lee,Bo Chen");
  expect(await rankingsOf(admin, roundId)).toEqual({ "Ann Lee": ["Bo Chen"], "Bo Chen": null });
});

it("asks whose row it is when a corrected address turns up with another name", async () => {
  const { admin, roundId, ids, later, change } = await roundWith([file("r4")]);
  await change("updateParticipant", { participantId: ids.Pia, email: "pia.stone@west.test" });
  const next = await later("Name,Email,Pool,Choice 1\nPaul Stone,pstone@west.test,North,Omar Reyes");
  const [question] = await next.open();
  await next.apply({ [question.key]: "other" });
  expect(await rankingsOf(admin, roundId)).toMatchObject({ "Pia Stone": null, "Paul Stone": ["Omar Reyes"] });
});

it("shows both rankings where both changed, logs that, and lets no answer settle a newer change", async () => {
  const { admin, roundId, ids, later, as } = await roundWith([file("r4"), file("f4")]);
  await as("Umar", "submitRanking", { tiers: [[ids.Seth]] });
  const next = await later(file("f4b"));
  const [question] = await next.open();
  expect(question.answers).toEqual([
    { value: "round", label: "Keep the round's: Seth Vance" },
    { value: "file", label: "Take the file's: Rosa Uribe › Tess Wolfe" },
  ]);
  expect(
    await server.sql(`SELECT FROM activity WHERE action = 'readRankings' AND round_id = '${roundId}'`),
  ).toHaveLength(1);
  await as("Umar", "submitRanking", { tiers: [[ids.Rosa]] });
  expect((await next.attempt({ [question.key]: "file" })).errors).toMatchObject([{ code: "CHANGED_SINCE" }]);
  await next.apply({ "both-changed": "file" });
  expect((await rankingsOf(admin, roundId))["Umar Xu"]).toEqual(["Rosa Uribe", "Tess Wolfe"]);
});

it("keeps a move to another pool, and counts a choice that the move makes possible", async () => {
  const survey = "Name,Pool,Choice 1\nAnn Lee,North,Bo Chen\nBo Chen,South,Cy Diaz\nCy Diaz,South,Bo Chen";
  const { admin, roundId, ids, later, change } = await roundWith([survey]);
  await change("updateParticipant", { participantId: ids.Bo, pool: "North" });
  expect(await (await later(survey)).apply()).toEqual({ rankingsReplaced: 1, participantsUnchanged: 2 });
  expect((await rankingsOf(admin, roundId))["Ann Lee"]).toEqual(["Bo Chen"]);
});

it("keeps wishes, priorities and groups as they were changed in the app", async () => {
  const { admin, roundId, later, change } = await roundWith([]);
  await change("setUnits", { units: ["Elm", "Oak"].map((kind) => ({ name: kind, kind, beds: 3 })) });
  const roster =
    "Name,Roommate group,Room choice 1,Priority\nAnn Lee,A,Elm,1\nBo Chen,A,Elm,2\nCy Diaz,,Oak,3";
  await (await later(roster)).apply({ "priority:priority": "priority" });
  const [ann] = await participantsOf(admin, roundId, "id housing { group { id } }");
  await change("removeGroups", { groupIds: [ann.housing.group.id] });
  await change("updateHousing", { changes: [{ participantId: ann.id, wishes: ["Oak"], priority: 9 }] });
  expect(await (await later(roster.replace("Oak,3", "Elm,3"))).apply()).toEqual({
    housingChanged: 1,
    participantsUnchanged: 2,
  });
  expect(await (await later(roster.replace("Elm,1", "Elm,4"))).open()).toMatchObject([{ row: 2 }]);
});

it("lets no survey rename anyone, in any round", async () => {
  const { admin, roundId } = await roundWith([file("r4")]);
  const second = await newRound(admin);
  await importFile(admin, second, file("f5"));
  expect(await importFile(admin, second, file("f5"))).toEqual({ participantsUnchanged: 4 });
  const names = ["Nora Quinn", "Omar Reyes", "Rosa Uribe", "Umar Xu"].map((name) => ({ name }));
  expect(await participantsOf(admin, second)).toEqual(names);
  expect(await participantsOf(admin, roundId)).toEqual(expect.arrayContaining(names));
});

it("offers a roster's cancellations as withdrawals, and not again once they are reinstated", async () => {
  const roster =
    "Name,Email,Status\nAnn Lee,a@west.test,Active\nBo Chen,b@west.test,Active\nCy Diaz,c@west.test,Active";
  const { admin, roundId, ids, later, change } = await roundWith([roster]);
  const cancelled = roster.replace("b@west.test,Active", "b@west.test,Cancelled");
  expect(await (await later(cancelled)).apply()).toEqual({ participantsUnchanged: 2 });
  const next = await later(cancelled);
  expect(await next.readings()).toMatchObject([
    { key: "withdraw", evidence: expect.stringContaining("Bo Chen") },
  ]);
  expect(await next.apply({ withdraw: "withdraw" })).toMatchObject({ participantsWithdrawn: 1 });
  const withdrawn = await participantsOf(admin, roundId, "withdrawnAt");
  expect(withdrawn.map(({ withdrawnAt }) => withdrawnAt !== null)).toEqual([false, true, false]);
  await change("reinstateParticipants", { participantIds: [ids.Bo] });
  expect(await (await later(cancelled)).apply({ withdraw: "withdraw" })).toEqual({
    participantsUnchanged: 2,
  });
});

it("withdraws neither of two namesakes for a row that fits both", async () => {
  const { later } = await roundWith([
    "Name,Email\nJo Lee,a@west.test\nJo Lee,b@west.test\nCy Diaz,c@west.test",
  ]);
  const next = await later("Name,Status\nJo Lee,Cancelled\nCy Diaz,Active");
  expect(await next.apply({ withdraw: "withdraw" })).toEqual({ participantsUnchanged: 1 });
});

it("takes an id with and without leading zeros for one, when adding and editing a student", async () => {
  const roster = "Name,Email,Student ID\nAnn Lee,a@west.test,0041201\nBo Chen,b@west.test,7";
  const { admin, roundId, ids } = await roundWith([roster]);
  const codeOf = async (name, input) => (await admin.attempt(name, { roundId, ...input })).errors[0]?.code;
  const add = (...externalIds) =>
    codeOf("addParticipants", {
      participants: externalIds.map((externalId, at) => ({
        name: "Zed Young",
        email: `z${at}@west.test`,
        externalId,
      })),
    });
  for (const given of [["41201"], ["007"], ["12", "012"]])
    expect(await add(...given)).toBe("DUPLICATE_PARTICIPANT");
  expect(await codeOf("updateParticipant", { participantId: ids.Bo, externalId: "41201" })).toBe(
    "CONFLICTING_IDENTITY",
  );
  expect(await codeOf("updateParticipant", { participantId: ids.Ann, externalId: "41201" })).toBeUndefined();
});

it("exports and erases what it remembers of a file, also of someone removed", async () => {
  const { admin, roundId, ids, personIds, change } = await roundWith([file("r4"), file("f4")]);
  await importFile(admin, await newRound(admin), file("r4"));
  await change("removeParticipants", { participantIds: [ids.Seth] });
  const imported = async (personId) => {
    const { file } = await admin.mutate("exportPerson", { personId }, "file { base64 }");
    return JSON.parse(Buffer.from(file.base64, "base64").toString()).imported;
  };
  expect(await imported(personIds.Pia)).toContainEqual(
    expect.objectContaining({
      files: [
        { typed: ["Pia S"], ranking: [["Quin Tate"], ["Nora Quinn"]] },
        { name: "Pia Stone", email: "pstone@west.test", externalId: "5003", pool: "North" },
      ],
    }),
  );
  expect(await imported(personIds.Seth)).toContainEqual(
    expect.objectContaining({ removed: true, files: [] }),
  );

  for (const personId of [personIds.Pia, personIds.Seth]) await admin.mutate("erasePerson", { personId });
  const stored = await server.sql(
    `SELECT records FROM file_records WHERE tenant_id = (SELECT tenant_id FROM round WHERE id = '${roundId}')`,
  );
  expect(JSON.stringify(stored)).toContain("Nora");
  expect(JSON.stringify(stored)).not.toMatch(/Pia|pstone|5003|Seth|svance|5006/);
});
