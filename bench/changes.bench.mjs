// What a change of rooms stores and takes, and what many changes do to reads, on the built service and a real Postgres.
// PART=pairs or beds runs one part. SIZE and CHANGES make it shorter, though the targets are set for their defaults.
import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { parse, print, separateOperations } from "graphql";
import { randomStream } from "../dist/solver/lottery.js";
import { inventCohort } from "./cohort.mjs";
import { furnishRound } from "./inventory.mjs";
import { figure, medians, report, reportRatio, time } from "./measure.mjs";
import { connect, seedRound, startBenchService } from "./service.mjs";

const SIZE = Number(process.env.SIZE ?? 10_000);
const CHANGES = Number(process.env.CHANGES ?? 500);
const SEED = 1;
const SAMPLES = 7;
const READS = 15;
const POLL_MS = 10;
const MOST_TRIES = 500;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const counted = (count) => count.toLocaleString("en");
const kB = (bytes) => `${figure(bytes / 1000)} kB`;

/** The browser app's own queries by name, so that the benchmark asks what the pages ask. */
function readOperations(app) {
  const folder = new URL(`../src/web/${app}/`, import.meta.url);
  const text = readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith(".graphql"))
    .map((file) => readFileSync(new URL(file, folder), "utf8"))
    .join("\n");
  const operations = Object.entries(separateOperations(parse(text)));
  return Object.fromEntries(operations.map(([name, document]) => [name, print(document)]));
}
const OFFICE = readOperations("office");
const STUDENT = readOperations("student");

/** The size of all live rows, which does not grow a page at a time as files do. Indexes and the queue are left out. */
async function storedBytes({ sql }) {
  const tables = await sql(
    "SELECT quote_ident(tablename) AS name FROM pg_tables WHERE schemaname = 'public' AND tablename <> 'rate_counter'",
  );
  const sums = tables.map(({ name }) => `(SELECT coalesce(sum(pg_column_size(t.*)), 0) FROM ${name} t)`);
  return (await sql(`SELECT (${sums.join(" + ")})::float AS bytes`))[0].bytes;
}

/** The time that `work` takes, and the bytes that it adds. */
async function cost(office, work) {
  const before = await storedBytes(office);
  const { ms } = await time(work);
  return { ms, bytes: (await storedBytes(office)) - before };
}

/** The median cost of the changes that `choose` returns, after one to warm up. Choosing is not timed. */
async function medianCost(office, choose, samples = SAMPLES) {
  await (await choose(office))();
  const costs = [];
  while (costs.length < samples) {
    const change = await choose(office);
    // The service remembers its last preview, which must not be the one that is timed.
    await choose(office);
    costs.push(await cost(office, change));
  }
  return { ms: median(costs.map(({ ms }) => ms)), bytes: median(costs.map(({ bytes }) => bytes)) };
}

/** Sends a mutation that starts a run, waits for that run and publishes it. */
async function publish(office, mutation, input) {
  const { admin, roundId } = office;
  await admin.mutate(mutation, { roundId, ...input });
  const text = "query ($roundId: ID!) { round(id: $roundId) { run { id status failure } } }";
  for (;;) {
    const { run } = (await admin.query(text, { roundId })).round;
    if (run.status === "FAILED") throw new Error(run.failure);
    if (run.status === "DONE") {
      office.runId = run.id;
      return admin.mutate("publishRound", { roundId, runId: run.id });
    }
    await sleep(POLL_MS);
  }
}

/** Draws until a preview is allowed, and returns that change, from its preview to publishing. */
async function chooseAllowed(office, previewQuery, mutation, draw) {
  const { admin, runId } = office;
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const input = await draw();
    if (!input) continue;
    const preview = () => admin.query(previewQuery, { id: runId, ...input });
    if (!(await preview()).run.preview.allowed) continue;
    return async () => {
      await preview();
      await publish(office, mutation, { runId, ...input });
    };
  }
  throw new Error(`None of ${MOST_TRIES} tries at ${mutation} was allowed.`);
}

async function roomOf({ admin, runId }, id) {
  const { run } = await admin.query(OFFICE.RunRoommates, { id: runId, participantIds: [id] });
  return run.rooms.nodes[0]?.members.map((member) => member.id) ?? [];
}

function chooseSwap(office) {
  const { ids, below, inBeds } = office;
  return chooseAllowed(
    office,
    inBeds ? OFFICE.BedSwapPreview : OFFICE.SwapPreview,
    "swapParticipants",
    async () => {
      const [a, b] = [ids[below(ids.length)], ids[below(ids.length)]];
      const room = await roomOf(office, a);
      return room.length > 0 && !room.includes(b) && { a, b };
    },
  );
}

async function chooseMove(office) {
  const { admin, runId, ids, below } = office;
  const { run } = await admin.query(OFFICE.RunUnits, { id: runId, withFreeBeds: true, first: 100 });
  return chooseAllowed(office, OFFICE.MovePreview, "moveParticipant", () => {
    const participantId = ids[below(ids.length)];
    const { unit, beds } = run.units.nodes[below(run.units.nodes.length)];
    if (beds.some(({ occupant }) => occupant?.id === participantId)) return undefined;
    return { participantId, unitId: unit.id, bed: beds.find(({ occupant }) => !occupant).number };
  });
}

function chooseWithdrawal(office) {
  const { admin, roundId, ids, below } = office;
  // The first student stays, because it is they who read `myMatch`.
  const participantIds = ids.splice(1 + below(ids.length - 1), 1);
  return async () => {
    await admin.mutate("withdrawParticipants", { roundId, participantIds });
    await publish(office, "rematchRound");
  };
}

/** What the Review page sends when it opens. As there, a query goes as soon as the answer that calls for it is in. */
async function openReview({ admin, roundId }) {
  const { id } = (await admin.query(OFFICE.OfficeRoundPage, { id: roundId })).round.run;
  const ask = async (name, variables) => (await admin.query(OFFICE[name], { id, ...variables })).run;
  async function affected() {
    const { nodes } = (await ask("RunBlockingPairs", { first: 5 })).blockingPairs;
    await ask("RunRoommates", {
      participantIds: nodes.flatMap(({ members }) => members.map(({ id }) => id)),
    });
  }
  async function unmet() {
    const counts = await ask("RunUnmet");
    const lists = { brokenGroups: "RunBrokenGroups", brokenPins: "RunBrokenPins", lostKinds: "RunLostKinds" };
    const shown = Object.keys(lists).filter((list) => counts[list].totalCount > 0);
    await Promise.all(shown.map((list) => ask(lists[list], { first: 5 })));
  }
  async function picture() {
    const { buildings } = await ask("RunBuildings");
    await ask("RunUnits", { building: buildings[0].name, withFreeBeds: false, first: 48 });
  }
  const run = await ask("RunReview");
  await Promise.all([
    run.blockingPairCount > 0 && affected(),
    run.basedOn && ask("RunChanges", { since: run.basedOn.id, first: 10 }),
    ...(run.hasInventory ? [unmet(), picture()] : [ask("RunRooms", { first: 25 })]),
  ]);
}

async function timeReads(office) {
  const { admin, student, roundId, runId } = office;
  const reads = {
    myMatch: () => student.query(STUDENT.MyMatch, { roundId }),
    Review: () => openReview(office),
    pendingChanges: () => admin.query(OFFICE.RunFreshness, { id: runId }),
  };
  // Once to warm up, or the service's first reads would flatter its later ones.
  await medians(READS, ...Object.values(reads));
  const times = await medians(READS, ...Object.values(reads));
  return Object.keys(reads).map((name, at) => ({ name, ms: times[at] }));
}

async function signIn({ url, admin, roundId, ids }) {
  const input = { roundId, participantIds: [ids[0]] };
  const { links } = await admin.mutate("createSignInLinks", input, "links { code }");
  return connect(url, (await connect(url).mutate("signIn", { code: links[0].code }, "token")).token);
}

/** Gives `work` a published round on a new service. Result mail is off, so it is in no time and no size. */
async function withPublishedRound(size, inBeds, work) {
  const service = await startBenchService({ STABLEMATE_STAFF_REQUESTS_PER_MINUTE: "1000000" });
  try {
    const round = await seedRound(service, inventCohort({ size, seed: SEED }));
    if (inBeds) await furnishRound(service.admin, round, SEED);
    await service.admin.mutate("setResultMail", { roundId: round.roundId, enabled: false });
    const office = { ...service, ...round, inBeds, below: randomStream(SEED) };
    const solve = await cost(office, () => publish(office, "closeRound"));
    return await work({ ...office, student: await signIn(office) }, solve);
  } finally {
    await service.stop();
  }
}

async function measure(description, inBeds) {
  console.log(`${counted(SIZE)} invented students in one pool, 20 questions, ${description}`);
  const choosers = Object.entries({ swap: chooseSwap, ...(inBeds && { move: chooseMove }) });
  const among = `the same among ${counted(SIZE / 10)}`;
  const small = await withPublishedRound(SIZE / 10, inBeds, async (office) => {
    const costs = {};
    for (const [name, choose] of choosers) costs[name] = await medianCost(office, choose);
    return costs;
  });
  const reportBytes = (work, bytes, baseline, baselineBytes, target) => {
    const ratio = bytes / baselineBytes;
    report(work, `${kB(bytes)} = ${figure(ratio)} x ${baseline} (${kB(baselineBytes)})`, ratio, target);
  };
  await withPublishedRound(SIZE, inBeds, async (office, solve) => {
    const before = await timeReads(office);
    for (const [name, choose] of choosers) {
      const { ms, bytes } = await medianCost(office, choose);
      report(`Stored by a ${name}`, kB(bytes), bytes / 1000, 50);
      reportBytes(`Stored by a ${name}`, bytes, among, small[name].bytes, 2);
      reportRatio(`A ${name}, from preview to published`, ms, "the solve", solve.ms, 0.1);
      reportRatio(`A ${name}, from preview to published`, ms, among, small[name].ms, 3);
    }
    const rematch = await medianCost(office, chooseWithdrawal, 3);
    reportBytes("Stored by a withdrawal and a rematch", rematch.bytes, "the solve", solve.bytes, 0.1);
    reportRatio("A withdrawal and a rematch, to published", rematch.ms, "the solve", solve.ms);
    for (let done = 0; done < CHANGES; done++) await (await chooseSwap(office))();
    for (const [at, { name, ms }] of (await timeReads(office)).entries()) {
      reportRatio(`${name} after ${CHANGES} more swaps`, ms, "its time after no change", before[at].ms, 1.5);
    }
  });
}

if ((process.env.PART ?? "pairs") === "pairs") await measure("as pairs", false);
if ((process.env.PART ?? "beds") === "beds") await measure("in 12 kinds with units of 1 to 8", true);
