// YEARS=20 STEPS=30 plays more, and SEED starts elsewhere. With --silent=false it prints how often each sentence came up.
import { afterAll, expect, it } from "vitest";
import { seeded } from "../../solver/brute-force.js";
import { useMailingServer } from "../../support/mail.js";
import { readRun } from "../../support/runs.js";
import { groupOf, labelOf, listOf, matesOf, namesIn, newsFor, rankOf, share, unitOf } from "./model.js";
import { addressOf, openOffice } from "./office.js";
import { expectTrue, moveClaims, noBedClaims, officeClaims, studentClaims } from "./sentences.js";

const [YEARS, STEPS, SEED] = Object.entries({ YEARS: 1, STEPS: 10, SEED: 1 }).map(([name, usual]) =>
  Number(process.env[name] ?? usual),
);
const SUBJECTS = {
  RESULT: "your result",
  BED_GIVEN: "you have been given a bed",
  BED_LOST: "you no longer have a bed",
  MOVED: "your room has changed",
  OTHER_BED: "your bed has changed",
  ROOMMATE_LEFT: "a roommate has left",
  ROOMMATE_JOINED: "you have a new roommate",
  ROOMMATE_REPLACED: "you have a new roommate",
  RENAMED: "your place has a new name",
};

const server = useMailingServer();
const seen = {};
const count = (what) => {
  seen[what] = (seen[what] ?? 0) + 1;
};
afterAll(() =>
  console.log(
    Object.entries(seen)
      .map(([what, times]) => `${times}\t${what}`)
      .join("\n"),
  ),
);

const pairsIn = ({ nodes }) => nodes.map(({ members }) => members.map(({ name }) => name));

async function checkReview(admin, run) {
  const PAIRS = "nodes { members { name } }";
  const found = await readRun(
    admin,
    run.id,
    `review { participantCount roomCount leftOverCount namedSomeoneCount firstChoiceCount anyNamedCount fit { median } }
    rooms { nodes { fit } } worstFits { fit } leftOver { nodes { participant { name } explanation } }
    all: blockingPairs { ${PAIRS} } named: blockingPairs(named: true) { ${PAIRS} }
    partedFirstChoices { ${PAIRS} } brokenGroups { totalCount } brokenPins { totalCount }`,
  );
  const everyone = namesIn(run);
  const those = (holds) => everyone.filter(holds).length;
  const fits = found.rooms.nodes.flatMap(({ fit }) => fit ?? []).sort((a, b) => a - b);
  const middle = (fits.length - 1) / 2;
  expect(found.review).toEqual({
    participantCount: everyone.length,
    roomCount: new Set(Object.values(run.places).map(({ unitId }) => unitId)).size,
    leftOverCount: those((name) => !run.places[name]),
    namedSomeoneCount: those((name) => listOf(run, name).length > 0),
    firstChoiceCount: those((name) => share(run, name, listOf(run, name)[0])),
    anyNamedCount: those((name) => listOf(run, name).some((other) => share(run, name, other))),
    fit:
      fits.length > 0
        ? { median: Math.round((fits[Math.floor(middle)] + fits[Math.ceil(middle)]) / 2) }
        : null,
  });
  expect(found.worstFits.map(({ fit }) => fit)).toEqual(fits.slice(0, 5));
  expect(pairsIn(found.named)).toEqual(
    pairsIn(found.all).filter(([a, b]) => rankOf(run, a, b) || rankOf(run, b, a)),
  );
  const isApart = (a, b) => run.places[a]?.unitId !== run.places[b]?.unitId;
  const firstOf = (name) => name && listOf(run, name)[0];
  expect(pairsIn(found.partedFirstChoices).flat().sort()).toEqual(
    everyone.filter((name) => firstOf(firstOf(name)) === name && isApart(name, firstOf(name))).sort(),
  );
  expect([found.brokenGroups.totalCount, found.brokenPins.totalCount]).toEqual([
    those(
      (name) => groupOf(run, name)[0] === name && groupOf(run, name).some((other) => isApart(name, other)),
    ),
    those((name) => run.books.people[name].pin && run.books.people[name].pin !== run.places[name]?.unitId),
  ]);
  expect(found.leftOver.nodes.map(({ participant }) => participant.name)).toEqual(
    everyone.filter((name) => !run.places[name]),
  );
  for (const { participant, explanation } of found.leftOver.nodes)
    expectTrue(explanation, { ...moveClaims(run), ...noBedClaims(run, participant.name) }, seen);
}

/** Everyone for whom anything differs, with what they are to be told. */
function changesIn(since, run) {
  return Object.keys(run.books.people)
    .map((name) => ({ name, news: newsFor(since, run, name), email: run.books.people[name].email }))
    .filter(({ news }) => news !== undefined);
}

async function checkChanges(admin, since, run) {
  const { changes, lost, matchesPublished } = await readRun(
    admin,
    run.id,
    `matchesPublished lost: changes(sinceRunId: "${since.id}", news: BED_LOST) { totalCount }
    changes(sinceRunId: "${since.id}") { toldCount mailedCount nodes { participant { name } news explanation } }`,
  );
  const expected = changesIn(since, run);
  const told = expected.filter(({ news }) => news);
  expect(changes.nodes.map(({ participant, news }) => [participant.name, news])).toEqual(
    expected.map(({ name, news }) => [name, news]),
  );
  expect([changes.toldCount, changes.mailedCount, lost.totalCount, matchesPublished]).toEqual([
    told.length,
    told.filter(({ email }) => email).length,
    told.filter(({ news }) => news === "BED_LOST").length,
    expected.length === 0 && JSON.stringify(since.books.units) === JSON.stringify(run.books.units),
  ]);
  for (const { news, explanation } of changes.nodes) {
    if (["MOVED", "BED_GIVEN", "BED_LOST"].includes(news)) expect(explanation).not.toBeNull();
    if (explanation) expectTrue(explanation, moveClaims(run), seen);
  }
}

async function checkReasons(admin, { ids }, run, name) {
  const { office, student } = await readRun(
    admin,
    run.id,
    `office: whyThisRoom(participantId: "${ids[name]}") student: whyThisRoom(participantId: "${ids[name]}", forStudent: true)`,
  );
  expect(office[0]).toMatch(new RegExp(`^${name} (is in|has no bed)`));
  expectTrue(office.join(" "), officeClaims(run, name), seen);
  expectTrue(student.join(" "), studentClaims(run, name), seen);
  expect(student.join()).not.toMatch(/S\d/);
}

async function publishAndCheckMail(office) {
  const [since, run] = [office.published, office.runs.at(-1)];
  const expected = changesIn(since, run).filter(({ news, email }) => news && email);
  await office.publish();
  await server.sql("UPDATE result_mailing SET created_at = created_at - interval '1 minute'");
  await expect
    .poll(() =>
      server.sql("SELECT id FROM result_mailing UNION ALL SELECT id FROM mail WHERE due_at IS NOT NULL"),
    )
    .toEqual([]);
  const mails = server.smtp.mails.splice(0);
  expect(mails.map(({ to, subject }) => `${to} ${subject.trim()}`).sort()).toEqual(
    expected.map(({ name, news }) => `${addressOf(name)} Autumn: ${SUBJECTS[news]}`).sort(),
  );
  for (const { name, news } of expected) {
    const { text } = mails.find(({ to }) => to[0] === addressOf(name));
    const [unit, label] = [unitOf(run, name), labelOf(run, name)];
    expect(text).toContain(
      unit ? `Your place is in ${unit.name}${label ? ` (bed: ${label})` : ""}.` : "You have no bed",
    );
    expect(text.match(/Your roommates? (?:is|are) .*/)?.[0].match(/S\d+/g) ?? []).toEqual(matesOf(run, name));
    count(`mail: ${news}`);
  }
}

it.each(Array.from({ length: YEARS }, (_, at) => SEED + at))(
  "gives only true reasons, counts and mail in year %i",
  async (seed) => {
    const random = seeded(seed);
    const below = (bound) => Math.floor(random() * bound);
    const admin = await server.newAdmin();
    const office = await openOffice(admin, below);
    const actions = Object.keys(office.actions);
    for (let step = 0; step <= STEPS; step++) {
      let action = "solve";
      if (step > 0) {
        do action = actions[below(actions.length)];
        while (!(await office.actions[action]()));
      }
      count(`step: ${action}`);
      const run = office.runs.at(-1);
      await checkReview(admin, run);
      if (office.published) await checkChanges(admin, office.published, run);
      const touched = run.base ? namesIn(run).filter((name) => newsFor(run.base, run, name)) : [];
      for (const among of [touched, namesIn(run)].filter(({ length }) => length > 0))
        await checkReasons(admin, office, run, among[below(among.length)]);
      if (step === 0 || below(2) === 0) await publishAndCheckMail(office);
    }
  },
);
