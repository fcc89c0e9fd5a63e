import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { SMALL_RUNS } from "../../src/modules/results/runs/outbox.js";
import { queueNamespace } from "../../src/platform/app.js";
import { knownMigrations } from "../../src/platform/database/catalogue.js";
import { migrate } from "../../src/platform/database/migrate.js";
import { createLog } from "../../src/platform/log.js";
import { openQueues } from "../../src/platform/queue.js";
import { connect } from "../support/client.js";
import { createDatabase } from "../support/parts.js";
import { BACKENDS, eventually, openSite } from "./site.js";
import { openSurvey } from "./survey.js";

const codes = (payloads) => payloads.map(({ errors }) => errors[0]?.code ?? "done").sort();

/** Two API processes and two workers, which all find the database empty at the same moment. */
async function startFour(site) {
  const migrating = await site.hold("SELECT pg_advisory_xact_lock(hashtext('stablemate migrations'))");
  const starting = site.startAll("api", "api", "worker", "worker");
  await migrating.reached(4);
  await migrating.release();
  const nodes = await starting;
  return { apis: nodes.slice(0, 2), workers: nodes.slice(2) };
}

for (const { queue, missing } of BACKENDS) {
  describe.skipIf(missing).concurrent(`two API processes and two workers, with the queue in ${queue}`, () => {
    it("migrate once, and take or refuse each of hundreds of submissions that race with closing", async (test) => {
      const site = await openSite(test, { queue, databaseUrl: await createDatabase() });
      const { apis } = await startFour(site);
      const applied = await site.sql("SELECT migration_name FROM _prisma_migrations ORDER BY 1");
      expect(applied.map((row) => row.migration_name)).toEqual(knownMigrations());

      // Half of the subscribers are on the process that does not close the round.
      const survey = await openSurvey(site, apis, { size: 200 });
      const rush = survey.rush(0);
      await survey.see("acknowledged");
      await survey.close();
      await rush.ended;
      expect(survey.counts).toMatchObject({ refused: 200, unanswered: 0 });
      await survey.expectPromisesKept();
    });

    it("act once when two admins close, swap and publish at once, and a job is delivered twice", async (test) => {
      const site = await openSite(test, { queue, databaseUrl: await createDatabase() });
      const { apis, workers } = await startFour(site);
      const survey = await openSurvey(site, apis, { settings: { publishing: "AFTER_REVIEW" } });
      const { roundId, admin, people } = survey;
      async function atOnce(name, inputs) {
        const lock = await site.hold("SELECT pg_advisory_xact_lock(hashtextextended($1, 0))", [
          `${admin.tenantId}${roundId}`,
        ]);
        const attempts = apis.map((api, index) => connect(api.url, admin.token).attempt(name, inputs[index]));
        await lock.reached(2);
        await lock.release();
        return codes(await Promise.all(attempts));
      }

      for (const worker of workers) expect(await worker.stop()).toBe(0);
      expect(await atOnce("closeRound", [{ roundId }, { roundId }])).toEqual(["done", "done"]);
      const [{ id: runId }] = await survey.runs();

      const databaseUrl = site.databaseUrl();
      const namespace = queueNamespace(await migrate(databaseUrl));
      const queues = openQueues({ databaseUrl, redisUrl: site.redis?.url, namespace }, createLog("silent"));
      await eventually(() => expect(queues.reachable()).toBe(true));
      for (const key of ["a", "b", "c"])
        await queues.add(SMALL_RUNS, key, { tenantId: admin.tenantId, id: runId });
      await queues.close();
      const claiming = await site.hold("LOCK run IN SHARE MODE");
      await Promise.all(workers.map((worker) => worker.start()));
      // A worker takes two jobs at a time, so the third claim is the other worker's.
      await claiming.reached(3);
      await claiming.release();
      await eventually(async () =>
        expect(await survey.runs()).toMatchObject([{ status: "DONE", attempt: 1 }]),
      );

      const placed = await site.sql("SELECT room FROM placement ORDER BY position");
      const elsewhere = people.filter((_, index) => placed[index].room !== placed[0].room);
      const swaps = elsewhere.slice(0, 2).map(({ id }) => ({ roundId, runId, a: people[0].id, b: id }));
      expect(await atOnce("swapParticipants", swaps)).toEqual(["STALE_RUN", "done"]);
      await eventually(async () => expect((await survey.runs())[1].status).toBe("DONE"));
      const latest = (await survey.runs())[1].id;
      const publishing = [runId, latest].map((id) => ({ roundId, runId: id }));
      expect(await atOnce("publishRound", publishing)).toEqual(["STALE_RUN", "done"]);
      expect(await atOnce("publishRound", [{ roundId }, { roundId }])).toEqual(["done", "done"]);
      await survey.expectPromisesKept({ swaps: 1 });
    });

    it("meet a deadline that passed while everything was down", async (test) => {
      const site = await openSite(test, { queue });
      const api = await site.start("api");
      const survey = await openSurvey(site, [api]);
      await api.kill();
      await site.sql("UPDATE round SET closes_at = now() + interval '0.2 seconds'");
      await sleep(300);

      await api.start();
      expect(await survey.submit(0)).toBe("refused");
      await site.startAll("worker", "worker");
      await survey.expectPromisesKept();
    });
  });
}
