import { spawn, spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { tmpdir } from "node:os";
import pg from "pg";
import { inject } from "vitest";
import { migrate } from "../../src/platform/database/migrate.js";
import { freePort } from "./free-port.js";

export { scratchFolder } from "./scratch.js";

/** For `describe.skipIf`. In CI a missing program fails the suite instead. */
export function lacks(program) {
  const missing = spawnSync(program, ["--version"]).error !== undefined;
  if (missing && process.env.CI === "true") throw new Error(`${program} is needed when CI=true.`);
  return missing;
}

export { freePort };

/** Runs SQL as the URL's own user: for the test database, a superuser whom no policy binds. */
export async function sql(url, text, values) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

async function copyDatabase(template) {
  const url = new URL(inject("postgresUrl"));
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  await sql(url.href, `CREATE DATABASE ${name} TEMPLATE ${template}`);
  url.pathname = name;
  return url.href;
}

/** The URL of a new, empty database. */
export function createDatabase() {
  return copyDatabase("template1");
}

let templateMade;

/** The URL of a new database that has the tables already. */
export async function createMigratedDatabase() {
  templateMade ??= makeTemplate();
  await templateMade;
  return copyDatabase("migrated");
}

/** The first worker to ask makes it. It gets its name only once it is whole. */
async function makeTemplate() {
  const client = new pg.Client(inject("postgresUrl"));
  await client.connect();
  try {
    await client.query("SELECT pg_advisory_lock(hashtext('test template'))");
    if ((await client.query("SELECT FROM pg_database WHERE datname = 'migrated'")).rowCount) return;
    const { databaseName } = await migrate(await createDatabase());
    await client.query(`ALTER DATABASE ${databaseName} RENAME TO migrated`);
  } finally {
    await client.end();
  }
}

export async function startRedis(wantedPort) {
  const port = wantedPort ?? (await freePort());
  const server = spawn("redis-server", ["--port", `${port}`, "--bind", "127.0.0.1", "--save", ""], {
    cwd: tmpdir(),
  });
  const exited = once(server, "exit");
  await new Promise((resolve, reject) => {
    server.stdout.on("data", (text) => /Ready to accept/.test(text) && resolve());
    exited.then(() => reject(new Error("Redis did not start.")), reject);
  });
  return {
    port,
    url: `redis://127.0.0.1:${port}`,
    async stop() {
      server.kill("SIGKILL");
      await exited;
    },
  };
}
