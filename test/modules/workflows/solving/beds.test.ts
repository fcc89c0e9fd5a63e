import { beforeAll, describe, expect, it } from "vitest";
import { readBundle, writeBundle } from "../../../../src/formats/run/bundle.js";
import { packBeds, unpackBeds, unpackHousing } from "../../../../src/formats/run/frozen-housing.js";
import { verifyBundle } from "../../../../src/formats/run/verify-bundle.js";
import { housingRound, occupantsOf, unitsOf } from "../../../support/housing.js";
import {
  closeAndSettle,
  openRound,
  rankedRound,
  readRound,
  settled,
  TEXTBOOK,
} from "../../../support/rounds.js";
import { addRule, download, ended, joined, latestRunId, readRun, verifyRun } from "../../../support/runs.js";
import { useServer } from "../../../support/server.js";

const server = useServer();
let admin;
beforeAll(async () => {
  admin = await server.newAdmin();
});

async function close({ roundId }) {
  const status = await closeAndSettle(admin, roundId);
  const { run } = await readRound(admin, roundId, "run { id failure }");
  expect(run.failure).toBeNull();
  return { status, runId: run.id };
}
const matchOf = async (student, roundId) =>
  (
    await student.query(
      `{ myMatch(roundId: "${roundId}") { unit { building name kind bed } roommates { name } } }`,
    )
  ).myMatch;

describe("a round with two halls", () => {
  let round, status, runId;
  beforeAll(async () => {
    round = await housingRound(
      admin,
      ["Ann", "Bo", "Cy", "Di", "Ed", "Flo", "<Gus>"],
      [
        { building: "Elm", name: "1", beds: 3, kind: "Flat", bedLabels: ["A", "B", "C"] },
        { building: "Elm", name: "2", beds: 1, kind: "Single" },
        { building: "Oak", name: "3", beds: 2, kind: "Double" },
        { building: "Oak", name: "4", beds: 2, kind: "Double", tags: ["step-free"] },
        { building: "Oak", name: "5", beds: 2, kind: "Double", offline: true },
      ],
    );
    const { wish, note, group, rank } = round;
    await group("Ann", "Bo", "Cy");
    await Promise.all([
      wish("Bo", ["Flat"]),
      wish("Di", ["Single"]),
      wish("Ed", ["Single", "Double"]),
      rank("Flo", ["Di", "Ed"]),
      rank("Ed", ["Ann", "Flo"]),
    ]);
    await note({ Di: { priority: 1 }, Ed: { priority: 2 }, Flo: { needs: ["step-free"] } });
    ({ status, runId } = await close(round));
  });

  it("gives everyone a bed by wishes, priority, group and need, and publishes", async () => {
    expect(status).toBe("PUBLISHED");
    expect(await occupantsOf(admin, runId)).toEqual({ 1: "Ann+Bo+Cy", 2: "Di", 3: "<Gus>", 4: "Ed+Flo" });
    expect(await matchOf(round.students.Bo, round.roundId)).toEqual({
      unit: { building: "Elm", name: "1", kind: "Flat", bed: "B" },
      roommates: [{ name: "Ann" }, { name: "Cy" }],
    });
    expect(
      await readRun(
        admin,
        runId,
        `outcome pools { kind outcome hasTrail } buildings { name unitCount bedCount freeBedCount } unmatched { totalCount }
        review { leftOverCount anyNamedCount firstChoiceCount wishedCount firstWishCount anyWishCount }
        free: units(withFreeBeds: true) { nodes { unit { name } } } flo: units(search: "flo") { nodes { unit { name } } }`,
      ),
    ).toEqual({
      outcome: "SWAP_STABLE",
      pools: [
        { kind: "Flat", outcome: "SWAP_STABLE", hasTrail: false },
        { kind: "Single", outcome: "SWAP_STABLE", hasTrail: false },
        { kind: "Double", outcome: "STABLE", hasTrail: true },
      ],
      buildings: [
        { name: "Elm", unitCount: 2, bedCount: 4, freeBedCount: 0 },
        { name: "Oak", unitCount: 3, bedCount: 4, freeBedCount: 1 },
      ],
      unmatched: { totalCount: 0 },
      review: {
        leftOverCount: 0,
        anyNamedCount: 2,
        firstChoiceCount: 0,
        wishedCount: 5,
        firstWishCount: 4,
        anyWishCount: 5,
      },
      free: { nodes: [{ unit: { name: "3" } }] },
      flo: { nodes: [{ unit: { name: "4" } }] },
    });
  });

  it("shows each turn, and says why someone has their room", async () => {
    const { ids } = round;
    const found = await readRun(
      admin,
      runId,
      `lottery { turns { nodes { members { name } result kind } } }
      whyThisRoom(participantId: "${ids.Ed}") whyNot(a: "${ids["<Gus>"]}", b: "${ids.Ed}") { explanation }`,
    );
    expect(found.lottery.turns.nodes.map((turn) => `${joined(turn)} ${turn.result} ${turn.kind}`)).toEqual([
      "Di WISH Single",
      "Ed WISH Double",
      "Ann+Bo+Cy WISH Flat",
      "Flo OTHER Double",
      "<Gus> OTHER Double",
    ]);
    expect(found.whyThisRoom).toEqual([
      "Ed is in Oak 4, with Flo.",
      'Ed had turn 2 of 5 (priority 2). "Single" had no unit left for them. They got "Double", their wish number 2.',
      "Ed named Flo (choice 2), and was named by Flo (choice 2).",
      'Not with Ann (choice 1): Ed has "Double" and Ann has "Flat". Rooms are made within each kind.',
    ]);
    expect(found.whyNot.explanation).toBe("Ed named their roommate Flo (choice 2) and did not name <Gus>.");
  });

  it("exports a row a bed, and a list to print for each building", async () => {
    const rows = (await download(admin, "exportRooms", { runId })).bytes.toString().trim().split("\r\n");
    expect(rows).toHaveLength(11);
    expect([rows[0], rows[1], rows[6], rows[10]]).toEqual([
      "Building,Unit,Bed,Kind,Pool,Name,Email,Student ID,Roommates,Note",
      'Elm,1,A,Flat,Main,Ann,ann@example.edu,,"Bo; Cy",',
      "Oak,3,2,Double,Main,,,,,Free.",
      "Oak,5,2,Double,,,,,,Offline.",
    ]);
    const page = (await download(admin, "exportBuildingLists", { runId, building: "Oak" })).bytes.toString();
    expect(page).toContain("<td>&#60;Gus&#62;</td>");
    expect(page).not.toMatch(/Elm|step-free/);
  });

  it("has a bundle that verifies offline, names nobody if asked, and fails once two people trade kinds", async () => {
    const { pools, text } = await verifyRun(admin, runId);
    expect(pools.map(({ units }) => units.length)).toEqual([1, 1, 2]);
    expect((await verifyRun(admin, runId, true)).text).not.toMatch(/"(Elm|Oak|Flat|Ann)/);
    const { bundle } = readBundle(Buffer.from(text));
    const beds = unpackBeds(bundle.housing.beds, unpackHousing(bundle.housing.details));
    for (const column of Object.values(beds)) [column[3], column[6]] = [column[6], column[3]];
    bundle.housing.beds = packBeds(beds);
    expect(verifyBundle(writeBundle(bundle).bytes)).toMatchObject({
      valid: false,
      problems: expect.arrayContaining([expect.stringMatching(/another kind/)]),
    });
  });
});

describe("doubles", () => {
  it("keep the textbook's pairs and trail, and are then given units", async () => {
    const { roundId } = await rankedRound(admin, TEXTBOOK, { objective: "ANY" });
    await admin.mutate("addTypedUnits", { roundId, text: "4 doubles" });
    const { runId } = await close({ roundId });
    expect(await occupantsOf(admin, runId)).toEqual({
      "Double 1": "1+6",
      "Double 2": "2+4",
      "Double 3": "3+5",
    });
    expect(
      await readRun(
        admin,
        runId,
        "outcome lottery { run { id } } pools { phase1 { totalCount } phase2 { totalCount } }",
      ),
    ).toEqual({
      outcome: "STABLE",
      lottery: null,
      pools: [{ phase1: { totalCount: 10 }, phase2: { totalCount: 3 } }],
    });
  });

  it("go to the allocator when there are too few beds, and the run waits for review", async () => {
    const round = await housingRound(admin, ["Ann", "Bo", "Cy", "Di"], unitsOf(1, "D", 2));
    // The line decides who gets a bed, so Ann is put last in it.
    const line = { Bo: { priority: 1 }, Cy: { priority: 1 }, Ann: { priority: 2 } };
    await Promise.all([round.rank("Bo", ["Cy"]), round.note({ ...line, Di: { needs: ["step-free"] } })]);
    const { status, runId } = await close(round);
    expect(status).toBe("REVIEW");
    expect(
      await readRun(admin, runId, "outcome leftOver { totalCount nodes { participant { name } reason } }"),
    ).toEqual({
      outcome: "SWAP_STABLE",
      leftOver: {
        totalCount: 2,
        nodes: ["Ann", "Di"].map((name) => ({ participant: { name }, reason: "NO_BED" })),
      },
    });
    await verifyRun(admin, runId);
    await admin.mutate("publishRound", { roundId: round.roundId });
    expect(await matchOf(round.students.Ann, round.roundId)).toEqual({ unit: null, roommates: [] });
  });
});

it("breaks up a group that holds an avoided pair, keeps the others of it together, and tells the office", async () => {
  const round = await housingRound(admin, ["Ann", "Bo", "Cy", "Di", "Ed", "Flo"], unitsOf(2, "T", 3));
  const { roundId, ids, students } = round;
  await round.group("Ann", "Cy", "Flo");
  await students.Ann.mutate("setAvoided", { roundId, participantIds: [ids.Flo] });
  await round.rank("Cy", ["Flo"]);
  const { status, runId } = await close(round);
  expect(status).toBe("REVIEW");
  expect(Object.values(await occupantsOf(admin, runId)).find((names) => names.includes("Cy"))).toMatch(
    /^(?!Ann).*Flo/,
  );
  const { brokenGroups, whyNot } = await readRun(
    admin,
    runId,
    `brokenGroups { nodes { members { name } problem } } whyNot(a: "${ids.Ann}", b: "${ids.Cy}") { reason explanation }`,
  );
  expect(brokenGroups.nodes.map((group) => [joined(group), group.problem])).toEqual([["Ann+Cy+Flo", "RULE"]]);
  expect(whyNot).toMatchObject({
    reason: "SCORE",
    explanation: expect.stringMatching(/That would lower how highly people ranked/),
  });
});

it("places someone late whom an avoid list keeps from the kind they drew, and says so in the trail", async () => {
  const units = [
    { name: "1", beds: 2, kind: "Double" },
    { name: "2", beds: 1, kind: "Single" },
  ];
  const round = await housingRound(admin, ["Ann", "Bo", "Cy"], units);
  const { roundId, ids, students } = round;
  await Promise.all(["Ann", "Bo"].map((name) => round.wish(name, ["Double"])));
  await round.note({ Ann: { priority: 1 }, Bo: { priority: 2 } });
  await students.Ann.mutate("setAvoided", { roundId, participantIds: [ids.Bo] });
  const { runId } = await close(round);
  expect(await occupantsOf(admin, runId)).toEqual({ 1: "Ann+Cy", 2: "Bo" });
  const { lottery } = await readRun(admin, runId, "lottery { turns { nodes { explanation } } }");
  expect(lottery.turns.nodes.map(({ explanation }) => explanation.split(". ").at(-1))).toEqual([
    'They got "Double", their wish number 1.',
    'Once the rooms were made, Bo had no bed, and was placed late in "Single".',
    'So that someone else could have a bed, Cy was then moved to one in "Double".',
  ]);
  await verifyRun(admin, runId);
});

it.each([
  ["waits in review when they want it less", ["Single", "Double"], "REVIEW", ["Cy: Single to Double"]],
  ["publishes when it is all one to them", [], "PUBLISHED", []],
])("gives someone another kind so that all have a bed, and %s", async (_, wishes, expected, lost) => {
  // Ann and Bo draw the double and cannot share it, so Bo needs the single that Cy drew.
  const round = await housingRound(
    admin,
    ["Ann", "Bo", "Cy"],
    [
      { name: "1", beds: 2, kind: "Double" },
      { name: "2", beds: 1, kind: "Single" },
    ],
  );
  await round.note({
    Ann: { priority: 1, wishes: ["Double"] },
    Bo: { priority: 2 },
    Cy: { priority: 3, wishes },
  });
  await addRule(admin, round, "NEVER_TOGETHER", "Ann", "Bo");
  // With no wishes, Bo follows Ann.
  await round.rank("Bo", ["Ann"]);
  const { status, runId } = await close(round);
  expect(await occupantsOf(admin, runId)).toEqual({ 1: "Ann+Cy", 2: "Bo" });
  const { lostKinds } = await readRun(
    admin,
    runId,
    "lostKinds { nodes { participant { name } drawn kind } }",
  );
  expect(
    lostKinds.nodes.map(({ participant, drawn, kind }) => `${participant.name}: ${drawn} to ${kind}`),
  ).toEqual(lost);
  expect(status).toBe(expected);
});

describe("two plans", () => {
  const QUESTION = { key: "sleep", text: "When?", kind: "SCALE", options: ["1", "2", "3", "4", "5", "6"] };
  // Bo and Cy fit best, which leaves Ann and Di, who fit not at all.
  async function strangers(units?) {
    const round = await openRound(admin, ["Ann", "Bo", "Cy", "Di"], { publishing: "AFTER_REVIEW" });
    const { roundId, students } = round;
    await admin.mutate("setQuestionnaire", { roundId, questions: [QUESTION] });
    if (units) await admin.mutate("setUnits", { roundId, units });
    for (const [name, choice] of Object.entries({ Ann: 0, Bo: 2, Cy: 3, Di: 5 })) {
      await students[name].mutate("submitAnswers", {
        roundId,
        answers: [{ key: "sleep", choices: [choice] }],
      });
    }
    return { ...round, stable: (await close(round)).runId };
  }

  it.each([
    ["without", undefined],
    ["with", unitsOf(2, "D", 2)],
  ])("are compared, and either is published, %s an inventory", async (_, units) => {
    const { roundId, ids, students, stable } = await strangers(units);
    await admin.mutate("solveRound", { roundId, method: "SCORE" });
    expect(await settled(admin, roundId)).toBe("REVIEW");
    const score = await ended(admin, await latestRunId(admin, roundId));
    const figures = `method outcome blockingPairCount review { strangerFit { min } } changes(sinceRunId: "${stable}") { totalCount }`;
    expect(await Promise.all([stable, score].map((id) => readRun(admin, id, figures)))).toEqual([
      {
        method: "STABLE",
        outcome: "STABLE",
        blockingPairCount: 0,
        review: { strangerFit: { min: 0 } },
        changes: { totalCount: 0 },
      },
      {
        method: "SCORE",
        outcome: "SWAP_STABLE",
        blockingPairCount: 1,
        review: { strangerFit: { min: 60 } },
        changes: { totalCount: 4 },
      },
    ]);
    expect((await readRun(admin, score, `whyThisRoom(participantId: "${ids.Ann}")`)).whyThisRoom).toContain(
      "Out of 100, their answers fit 60 with Bo.",
    );
    // They block, but joining them would turn fits of 60 and 60 into 80 and 0.
    const why = `whyNot(a: "${ids.Bo}", b: "${ids.Cy}") { reason explanation }`;
    expect((await readRun(admin, score, why)).whyNot).toEqual({
      reason: "SCORE",
      explanation:
        "The best single step that joins Bo and Cy is for Bo to trade places with Di. That would lower how well roommates' answers fit, and with it the score.",
    });

    const { run } = await admin.mutate(
      "restoreRun",
      { roundId, runId: score, earlierRunId: stable },
      "run { id status }",
    );
    await admin.mutate("publishRound", { roundId, runId: run.id });
    expect((await matchOf(students.Ann, roundId)).roommates).toEqual([{ name: "Di" }]);
    const { participants } = await readRound(admin, roundId, "participants { nodes { person { id } } }");
    await admin.mutate("erasePerson", { personId: participants.nodes[1].person.id });
    for (const id of [score, run.id]) await verifyRun(admin, id);
  });
});
