import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSchema, findBreakingChanges } from "graphql";
import { describe, expect, it, onTestFinished } from "vitest";
import * as library from "../../src/index.js";
import { findProvider } from "../../src/modules/workflows/sso/sign-in-options.js";
import { decryptSecret } from "../../src/platform/secrets/cipher.js";
import { runCommand } from "../support/command.js";
import { createDatabase } from "../support/parts.js";
import { closeAndSettle } from "../support/rounds.js";
import { startServer } from "../support/server.js";
import { adminOf, checksumOf, commandLines, countRows } from "./snapshot.js";

const read = (path) => readFileSync(path, "utf8");
const versions = readdirSync("test/releases/fixtures");
const breaks = (before, after) => findBreakingChanges(buildSchema(before), buildSchema(after));

it("has the fixtures of the package's version", () => {
  expect(versions).toContain(JSON.parse(read("package.json")).version);
});

describe.each(versions)("release %s", (version) => {
  const folder = join("test/releases/fixtures", version);
  const release = JSON.parse(read(join(folder, "release.json")));

  it("has a schema that today's does not break", () => {
    const [released, today] = [read(join(folder, "schema.graphql")), read("schema.graphql")];
    expect(breaks(released, today)).toEqual([]);
    expect(breaks(released, today.replace("myMatch(", "myRoom("))).toMatchObject([{ type: "FIELD_REMOVED" }]);
  });

  it("has no export, command or flag that is gone", async () => {
    expect(Object.keys(library)).toEqual(expect.arrayContaining(release.exports));
    expect(await commandLines()).toEqual(expect.arrayContaining(release.commandLines));
  });

  it("has migrations that nobody has edited", () => {
    const names = Object.keys(release.migrations);
    expect(Object.fromEntries(names.map((name) => [name, checksumOf(name)]))).toEqual(release.migrations);
  });

  it("wrote an audit bundle that still verifies", async () => {
    expect(await runCommand(["verify", join(folder, "bundle.json")])).toMatchObject({ code: 0 });
  });

  it("stored a database that opens whole, with runs that verify and a round that can go on", async () => {
    const env = { DATABASE_URL: await createDatabase() };
    expect(await runCommand(["restore", join(folder, "database.gz")], env)).toMatchObject({ code: 0 });
    expect(await countRows(env.DATABASE_URL)).toMatchObject(release.rows);

    const server = await startServer({ ...env, STABLEMATE_SECRETS_KEY: release.secretsKey });
    onTestFinished(() => server.stop());
    const admin = await adminOf(server, release.tenantId);
    expect(await admin.query(release.query)).toEqual(release.answer);
    const provider = await findProvider(server.app, release.tenantId);
    expect(provider && decryptSecret(server.app.settings, provider)).toBe(release.clientSecret ?? null);

    const rounds = release.answer.rounds.nodes;
    for (const { id } of rounds.flatMap((round) => round.runs.nodes)) {
      const { file } = await admin.mutate("exportAuditBundle", { runId: id }, "file { base64 }");
      const bundle = join(server.dataDir, "bundle.json");
      writeFileSync(bundle, Buffer.from(file.base64, "base64"));
      expect(await runCommand(["verify", bundle])).toMatchObject({ code: 0 });
    }
    expect(await closeAndSettle(admin, rounds.find(({ status }) => status === "OPEN").id)).toBe("REVIEW");
  });
});
