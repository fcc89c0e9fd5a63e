import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { runCommand } from "../support/command.js";
import { createOwnedDatabase } from "../support/owner.js";
import { createDatabase, sql } from "../support/parts.js";
import { NO_POSTGRES_15, startPostgres15 } from "./postgres-15.js";
import { startRelay } from "./relay.js";
import { BACKENDS, eventually, openSite } from "./site.js";
import { openSurvey } from "./survey.js";

describe.concurrent("an outside Postgres", () => {
  for (const { queue, missing } of BACKENDS) {
    it.skipIf(missing || NO_POSTGRES_15)(
      `may restart and crash under load: version 15, a plain owner, the queue in ${queue}`,
      async (test) => {
        const postgres = await startPostgres15(test);
        const { url, superuserUrl } = await createOwnedDatabase(postgres.url);
        const site = await openSite(test, { queue, databaseUrl: url });
        site.inspectUrl = superuserUrl;
        const [api, worker] = await site.startAll("api", "worker");
        const [open, closed] = await Promise.all([openSurvey(site, [api]), openSurvey(site, [api])]);
        const storing = await closed.holdStoring();
        await closed.close();
        await storing.reached();

        for (const mode of ["immediate", "fast"]) {
          const rush = open.rush();
          await open.see("acknowledged");
          await postgres.stop(mode);
          await api.becomes(503);
          expect(await api.status("/healthz")).toBe(200);
          // A subscription that starts while the database is away.
          open.watchMatch(5);
          await open.see("unanswered");
          await rush.stop();
          await postgres.start();
          await api.becomes(200);
          expect(await open.lost()).toBe(0);
        }

        expect(await open.submit(0)).toBe("acknowledged");
        await open.close();
        await Promise.all([open.expectPromisesKept(), closed.expectPromisesKept()]);
        expect([api.alive(), worker.alive()]).toEqual([true, true]);
      },
    );
  }

  it.skipIf(NO_POSTGRES_15)(
    "of version 15 takes a backup from version 18, and gives one back",
    async (test) => {
      const site = await openSite(test);
      const survey = await openSurvey(site, [await site.start("serve")]);
      await survey.close();
      await survey.expectPromisesKept();
      // Its status is a value that a later migration added to an enum.
      await eventually(async () =>
        expect(await site.sql("SELECT FROM mail WHERE status = 'SAVED'")).not.toEqual([]),
      );
      const older = await createOwnedDatabase((await startPostgres15(test)).url);
      const stops = [site.databaseUrl(), older.url, await createDatabase()];
      for (const step of [0, 1]) {
        const file = join(site.folder, `${step}.gz`);
        expect(await runCommand(["backup", file], { DATABASE_URL: stops[step] })).toMatchObject({ code: 0 });
        const restored = await runCommand(["restore", file], { DATABASE_URL: stops[step + 1] });
        expect(restored.code, restored.errors).toBe(0);
      }
      const rows = "SELECT * FROM ranking JOIN placement USING (participant_id) ORDER BY position";
      expect(await sql(stops[2], rows)).toEqual(await site.sql(rows));
    },
  );

  it("may go silent: requests fail rather than hang, and all recovers", async (test) => {
    const { url, superuserUrl } = await createOwnedDatabase();
    const relay = await startRelay(test, url);
    const site = await openSite(test, { databaseUrl: relay.url });
    site.inspectUrl = superuserUrl;
    const server = await site.start("serve");
    const survey = await openSurvey(site, [server]);
    // This submission is cut off while it holds the round's lock.
    const write = await survey.holdSubmission();
    const cutOff = survey.submit(0);
    await write.reached();
    relay.silence();
    await write.release();

    expect(await server.status("/readyz")).toBe(503);
    expect(await cutOff).toBe("unanswered");
    relay.mend();
    await server.becomes(200);
    await eventually(survey.close);
    await survey.expectPromisesKept();

    relay.silence();
    expect(await server.stop()).toBe(0);
  });
});

describe.concurrent("the embedded Postgres", () => {
  it("needs no cleaning up after kill -9 of the server, of Postgres, or of both", async (test) => {
    const site = await openSite(test, { embedded: true });
    const server = await site.start("serve");
    const survey = await openSurvey(site, [server]);
    async function amidSubmissions(fault, recover) {
      const rush = survey.rush();
      await survey.see("acknowledged");
      await fault();
      await rush.stop();
      await recover();
      await server.becomes(200);
      expect(await survey.lost()).toBe(0);
    }

    const first = site.postmasterPid();
    await amidSubmissions(server.kill, server.start);
    expect(site.postmasterPid()).toBe(first);

    const url = site.databaseUrl();
    await amidSubmissions(
      () => process.kill(first, "SIGKILL"),
      () =>
        eventually(async () =>
          expect([site.postmasterPid() !== first, await sql(url, "SELECT")]).toEqual([true, [{}]]),
        ),
    );

    await amidSubmissions(async () => {
      await server.kill();
      process.kill(site.postmasterPid(), "SIGKILL");
      // As after a reboot, the id in the file is now a living program's.
      const file = join(site.folder, "postgres/data/postmaster.pid");
      writeFileSync(file, readFileSync(file, "utf8").replace(/^\d+/, process.pid));
    }, server.start);

    await survey.close();
    await survey.expectPromisesKept();
    const durability =
      "SELECT setting FROM pg_settings WHERE name IN ('fsync', 'synchronous_commit', 'full_page_writes')";
    expect(await site.sql(durability)).toEqual(Array(3).fill({ setting: "on" }));
  });

  it("is shared by processes that start at once, and outlives all but the last", async (test) => {
    const site = await openSite(test, { embedded: true });
    const [api, worker] = await site.startAll("api", "worker");
    const survey = await openSurvey(site, [api]);
    await survey.close();
    await survey.expectPromisesKept();
    expect(await worker.stop()).toBe(0);
    expect(await api.status("/readyz")).toBe(200);
    expect(await api.stop()).toBe(0);
    expect(site.postmasterPid).toThrow("ENOENT");
  });
});
