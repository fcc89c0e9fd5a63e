import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "vitest";
import { inventCohort } from "../../bench/cohort.mjs";
import { seedRound } from "../../bench/service.mjs";
import { unpackPool } from "../../src/formats/run/frozen-pool.js";
import { connect } from "../support/client.js";
import { openRound, readRound } from "../support/rounds.js";
import { eventually } from "./site.js";

const WATCHERS = 4;
// A stock graphql-ws client, told to keep trying.
const PERSISTENT = { retryAttempts: Infinity, shouldRetry: () => true, retryWait: () => sleep(200) };

/** A round whose students remember what they were told, to be held against what was stored. */
export async function openSurvey(site, apis, { size = 12, settings } = {}) {
  const admin = await site.newAdmin(apis[0]);
  const names = Array.from({ length: size }, (_, index) => `Student ${index}`);
  const { roundId, ids, students } = await openRound(admin, names, settings);
  const people = names.map((name, index) => ({
    id: ids[name],
    client: connect(apis[index % apis.length].url, students[name].token),
    sent: 0,
    acknowledged: undefined,
    // Sent since then with no answer, so either saved or not.
    inDoubt: [],
  }));
  const counts = { acknowledged: 0, refused: 0, unanswered: 0 };

  /** Each list differs from the person's earlier ones, so a lost write cannot hide behind an older one. */
  async function submit(index) {
    const person = people[index];
    const others = people.map((_, other) => other).filter((other) => other !== index);
    let digits = person.sent++ * 7919 + index * 104_729;
    const list = Array.from({ length: 5 }, () => {
      const base = others.length;
      const [other] = others.splice(digits % base, 1);
      digits = Math.floor(digits / base);
      return other;
    });
    const tiers = list.map((other) => [people[other].id]);
    const answer = await person.client.attempt("submitRanking", { roundId, tiers }).catch(() => undefined);
    const code = answer?.errors[0]?.code;
    if (code) expect(code).toBe("ROUND_NOT_OPEN");
    else if (answer) Object.assign(person, { acknowledged: list, inDoubt: [] });
    else person.inDoubt.push(list);
    const outcome = code ? "refused" : answer ? "acknowledged" : "unanswered";
    counts[outcome]++;
    return outcome;
  }

  /** Everyone submits again and again, until refused or stopped. */
  function rush(pauseMs = 40) {
    let stopped = false;
    const ended = Promise.all(
      people.map(async (_, index) => {
        while (!stopped && (await submit(index)) !== "refused") await sleep(pauseMs);
      }),
    );
    const stop = () => {
      stopped = true;
      return ended;
    };
    site.onClose(() => void stop());
    return { ended, stop };
  }

  const feeds = [];
  function watch(client, selection, final) {
    const feed = client.subscribe(
      `subscription ($roundId: ID!) { now: ${selection} }`,
      { roundId },
      PERSISTENT,
    );
    site.onClose(() => feed.close().catch(() => {}));
    feeds.push({ feed, final });
    return feed;
  }
  const watchMatch = (index) =>
    watch(people[index].client, "myMatchUpdated(roundId: $roundId) { roommates { id } }", (partners) => ({
      roommates: partners[index] < 0 ? [] : [{ id: people[partners[index]].id }],
    }));
  watch(admin, "roundUpdated(roundId: $roundId) { status run { status } }", () => ({
    status: "PUBLISHED",
    run: { status: "DONE" },
  }));
  for (let index = 0; index < WATCHERS; index++) watchMatch(index);
  await eventually(() => expect(feeds.every(({ feed }) => feed.events.length > 0)).toBe(true));
  await Promise.all(people.map((_, index) => submit(index)));
  expect(counts.acknowledged).toBe(size);

  async function stored() {
    const rows = await site.sql(
      `SELECT r.choices FROM participant p LEFT JOIN ranking r ON r.participant_id = p.id
       WHERE p.round_id = $1 ORDER BY p.position`,
      [roundId],
    );
    return rows.map((row) => row.choices);
  }
  const lostIn = (lists) =>
    people.filter(({ acknowledged, inDoubt }, index) =>
      [acknowledged, ...inDoubt].every((list) => `${list}` !== `${lists[index]}`),
    );

  return {
    ...runControls(site, admin, roundId, people[0].id),
    people,
    counts,
    submit,
    rush,
    watchMatch,
    lost: async () => lostIn(await stored()).length,
    /** Waits for more submissions to end in that way. */
    async see(outcome, more = size) {
      const wanted = counts[outcome] + more;
      await eventually(() => expect(counts[outcome]).toBeGreaterThanOrEqual(wanted));
    },

    /** The three promises that every fault test ends in. `swaps` are the runs that admins added. */
    async expectPromisesKept({ swaps = 0 } = {}) {
      await eventually(async () => {
        const { status } = await readRound(admin, roundId, "status");
        // A random round may have no stable matching, and then waits for the office.
        if (status === "REVIEW") await admin.mutate("publishRound", { roundId });
        expect(status).toBe("PUBLISHED");
      });
      const lists = await stored();
      expect(lostIn(lists), "acknowledged rankings that were lost").toEqual([]);
      const partners = await expectOneResult(site, roundId, lists, swaps);
      for (const { feed, final } of feeds) {
        await eventually(() => expect(feed.events.at(-1).now).toEqual(final(partners)));
        expect(feed.errors).toEqual([]);
        await feed.close();
      }
    },
  };
}

function runControls(site, admin, roundId, participantId) {
  return {
    admin,
    roundId,
    close: () => admin.mutate("closeRound", { roundId }),
    runs: () => site.sql("SELECT * FROM run WHERE round_id = $1 ORDER BY number", [roundId]),
    /** Stops a worker halfway through storing: the evidence is written, and a placement's foreign key waits. */
    holdStoring: () => site.hold("SELECT FROM participant WHERE id = $1 FOR UPDATE", [participantId]),
    holdSubmission: () =>
      site.hold("SELECT FROM ranking WHERE participant_id = $1 FOR UPDATE", [participantId]),
  };
}

/** One solve, of exactly the stored lists, whose rooms have the blocking pairs that it says. Returns partners. */
async function expectOneResult(site, roundId, lists, swaps) {
  const runs = await site.sql("SELECT * FROM run WHERE round_id = $1 ORDER BY number", [roundId]);
  expect(runs.map((run) => run.status)).toEqual(Array(1 + swaps).fill("DONE"));
  const results = await site.sql("SELECT rankings AS input FROM run_input WHERE run_id = $1", [runs[0].id]);
  expect(results).toHaveLength(1);
  const { offsets, choices } = unpackPool({ input: results[0].input, profiles: null }).rankings;
  expect(lists.map((_, index) => [...choices.subarray(offsets[index], offsets[index + 1])])).toEqual(lists);

  const run = runs.at(-1);
  const placed = await site.sql(
    "SELECT room FROM placement WHERE round_id = $1 AND from_run <= $2 AND until_run > $2 ORDER BY position",
    [roundId, run.number],
  );
  const partners = placed.map(({ room }, me) =>
    placed.findIndex((other, index) => index !== me && room !== null && other.room === room),
  );
  expect(partners.map((partner) => partners[partner])).toEqual(lists.map((_, index) => index));
  const rank = (me, other) => (lists[me].includes(other) ? lists[me].indexOf(other) : Infinity);
  const prefers = (me, other) => rank(me, other) < rank(me, partners[me]);
  const blocking = lists.flatMap((list, me) =>
    list.filter((other) => me < other && prefers(me, other) && prefers(other, me)),
  );
  expect(blocking).toHaveLength(run.blocking_pair_count);
  return partners;
}

/** Another tenant's round with a questionnaire, which keeps a solver's thread busy for a while. */
export async function openLargeRound(site, api, size) {
  const admin = await site.newAdmin(api);
  const { roundId, ids } = await seedRound(
    { admin, sql: site.sql, tenantId: admin.tenantId },
    inventCohort({ size }),
  );
  const controls = runControls(site, admin, roundId, ids[0]);
  return {
    ...controls,
    async expectOneResult() {
      await eventually(async () => expect(await controls.runs()).toMatchObject([{ status: "DONE" }]));
      const placed = await site.sql(
        "SELECT count(*)::int AS people, count(DISTINCT room)::int AS rooms FROM placement WHERE tenant_id = $1",
        [admin.tenantId],
      );
      expect(placed).toEqual([{ people: size, rooms: size / 2 }]);
    },
  };
}
