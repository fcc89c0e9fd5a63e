import { expect, it } from "vitest";
import { Random } from "../../../../src/allocator/random.js";
import { useServer } from "../../../support/server.js";
import { newRound, offer, participantsOf, signInAs } from "./importing.js";

// Later exports of a roster and a form, mixed with edits in the app. The model is three plain copies of each student:
// as the files have them, as the last import saw them, and as the round should hold them.

const server = useServer();
const SEEDS = Array.from({ length: Number(process.env.SEQUENCES ?? 2) }, (_, seed) => seed + 1);
const NAMES =
  "Ada Bell,Ben Cruz,Cleo Diaz,Dev Egan,Eva Fox,Finn Gray,Gia Holt,Hal Ito,Isa Jung,Jon Kerr".split(",");
const ON_ROSTER = 7;
const TIMES = ["21:00", "22:00", "23:00", "00:00"];
const FIELDS = { roster: ["name", "email"], form: ["ranking", "sleep"] };
const ASKED = { name: "the name", email: "the email", ranking: "the ranking", sleep: "the answer" };

it.each(SEEDS)("loses neither a file's change nor the app's, with seed %i", async (seed) => {
  const random = new Random(seed);
  const pick = (list) => list[random.below(list.length)];
  const admin = await server.newAdmin();
  const roundId = await newRound(admin);
  const question = { key: "sleep", text: "Bedtime", kind: "SCALE", options: TIMES };
  await admin.mutate("setQuestionnaire", { roundId, questions: [question] });
  const students = NAMES.map((name, at) => ({
    at,
    typed: { name, email: `s${at}@example.edu` },
    file: { name, email: `s${at}@example.edu` },
    last: {},
    round: undefined,
    removed: false,
  }));
  const present = () => students.filter(({ round, removed }) => round && !removed);
  const there = (list) => list?.filter((at) => !students[at].removed);
  const same = (field, a, b) => (field === "ranking" ? String(there(a)) === String(there(b)) : a === b);
  const others = (me, among, count) =>
    [...new Set(Array.from({ length: count }, () => pick(among).at))].filter((at) => at !== me.at);
  let edits = 0;

  function respond(me) {
    const among = students
      .filter(({ at, file }) => at < ON_ROSTER || file.ranking)
      .filter((one) => one !== me);
    if (random.below(3) || !me.file.ranking) me.file.ranking = others(me, among, 2);
    if (random.below(2) || !me.file.sleep) me.file.sleep = pick(TIMES);
    me.file.avoids = random.below(2) ? others(me, among, 1) : (me.file.avoids ?? []);
  }
  const asStudent = async (me, name, input) =>
    (await signInAs(admin, roundId, me.id)).mutate(name, { roundId, ...input });
  const ACTIONS = [
    () => respond(pick(students.filter(({ removed }) => !removed))),
    () => respond(pick(students.filter(({ removed }) => !removed))),
    (me) =>
      Object.assign(
        me.file,
        pick([{ name: `${me.typed.name} Filed${++edits}` }, { email: `filed${++edits}@example.edu` }]),
      ),
    (me) => {
      me.round.ranking = others(me, present(), 3);
      return asStudent(me, "submitRanking", { tiers: me.round.ranking.map((at) => [students[at].id]) });
    },
    (me) => {
      me.round.sleep = pick(TIMES);
      return asStudent(me, "submitAnswers", {
        answers: [{ key: "sleep", choices: [TIMES.indexOf(me.round.sleep)] }],
      });
    },
    (me) => {
      me.round.avoids = others(me, present(), random.below(2));
      return asStudent(me, "setAvoided", { participantIds: me.round.avoids.map((at) => students[at].id) });
    },
    (me) => {
      const change = pick([{ name: `Edited Name${++edits}` }, { email: `edited${++edits}@example.edu` }]);
      Object.assign(me.round, change);
      return admin.mutate("updateParticipant", { roundId, participantId: me.id, ...change });
    },
    (me) => {
      // A removed student's row that has changed is a question of its own.
      const isPending =
        !me.last.ranking || ["ranking", "sleep", "avoids"].some((key) => me.file[key] !== me.last[key]);
      if (isPending || present().length < 6) return undefined;
      me.removed = true;
      return admin.mutate("removeParticipants", { roundId, participantIds: [me.id] });
    },
  ];

  async function importAndCompare(kind) {
    const rows = students.filter(({ at, file }) => (kind === "roster" ? at < ON_ROSTER : file.ranking));
    const named = (at) => students[at]?.typed.name ?? "";
    const lines =
      kind === "roster"
        ? ["Name,Email,Student ID", ...rows.map(({ at, file }) => `${file.name},${file.email},${500 + at}`)]
        : [
            "Timestamp,Email Address,Your name,Choice 1,Choice 2,Avoid 1,Bedtime",
            ...rows.map(({ typed, file: { ranking, avoids, sleep } }) =>
              [
                "2026-12-01 10:00",
                typed.email,
                typed.name,
                ...[ranking[0], ranking[1], avoids[0]].map(named),
                sleep,
              ].join(),
            ),
          ];
    const upload = await offer(admin, roundId, lines.join("\n"));
    const open = (await upload.open()).filter(({ key }) => key !== "both-changed");
    const answers = {};
    for (const [index, me] of rows.entries()) {
      if (me.removed) continue;
      me.round ??= { ...me.typed, avoids: [] };
      for (const field of FIELDS[kind]) {
        const [file, last, round] = [me.file, me.last, me.round].map((copy) => copy[field]);
        const isUntouched = round === undefined || same(field, round, last) || same(field, round, file);
        if (isUntouched) me.round[field] = file;
        else if (!same(field, file, last)) {
          const asked = open.find(
            ({ row, evidence }) => row === index + 2 && evidence.includes(ASKED[field]),
          );
          expect(asked, `${field} of ${me.typed.name}`).toBeDefined();
          answers[asked.key] = pick(["round", "file"]);
          if (answers[asked.key] === "file") me.round[field] = file;
        }
        me.last[field] = file;
      }
      if (kind === "roster") continue;
      me.round.avoids.push(...me.file.avoids.filter((at) => !me.last.avoids?.includes(at)));
      me.last.avoids = me.file.avoids;
    }
    expect(open.filter(({ key }) => !(key in answers))).toEqual([]);
    await upload.apply(answers);

    const stored = await participantsOf(
      admin,
      roundId,
      "id name email ranking { tiers { id } } answerSheet { answers { choices } }",
    );
    const fresh = stored.filter(({ id }) => !students.some((one) => one.id === id));
    for (const me of present()) me.id ??= fresh.find(({ name }) => name === me.round.name)?.id;
    const rules = await server.sql(`SELECT first_id, second_id FROM pair_rule WHERE round_id = '${roundId}'`);
    const atOf = (id) => students.findIndex((one) => one.id === id);
    const found = stored.map(({ id, name, email, ranking, answerSheet }) => [
      atOf(id),
      {
        name,
        email,
        ranking: ranking?.tiers.map(([other]) => atOf(other.id)),
        sleep: TIMES[answerSheet?.answers[0].choices[0]],
        avoids: rules.flatMap((rule) => (rule.first_id === id ? atOf(rule.second_id) : [])).sort(),
      },
    ]);
    const wanted = present().map(({ at, round }) => [
      at,
      { ...round, ranking: there(round.ranking), avoids: [...new Set(there(round.avoids))].sort() },
    ]);
    expect(Object.fromEntries(found)).toEqual(Object.fromEntries(wanted));
  }

  await importAndCompare("roster");
  for (const me of students.slice(0, 5)) respond(me);
  await importAndCompare("form");
  await admin.mutate("openRound", { roundId });
  for (let week = 0; week < 8; week++) {
    for (let step = 0; step < 9; step++) await pick(ACTIONS)(pick(present()));
    await importAndCompare(week % 3 === 1 ? "roster" : "form");
  }
});
