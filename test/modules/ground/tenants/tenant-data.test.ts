import { randomBytes } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { authenticate } from "../../../../src/modules/ground/access/authenticate.js";
import { parseSecret } from "../../../../src/modules/ground/access/secret.js";
import { createContext } from "../../../../src/modules/ground/api/context.js";
import { exportOwnTenant } from "../../../../src/modules/ground/tenants/export-tenant.js";
import { runCommand } from "../../../support/command.js";
import { dumpTenant } from "../../../support/database.js";
import { solvedRound, TWO_COUPLES } from "../../../support/rounds.js";
import { useServer } from "../../../support/server.js";
import { newRound, upload } from "../../workflows/imports/importing.js";

const server = useServer();
const linesOf = (bytes) =>
  `${gunzipSync(bytes)}`
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
const filled = async (tenantId) =>
  Object.entries(await dumpTenant(server, tenantId)).filter(([, rows]) => rows.length > 0);

async function tenantWithRound(name) {
  const admin = await server.newAdmin(name);
  return { admin, ...(await solvedRound(admin, TWO_COUPLES)) };
}

it("exports every row of the tenant, with no secret and nothing of another", async () => {
  const [{ admin }, other] = await Promise.all([tenantWithRound("North"), tenantWithRound("South")]);
  const { file } = await admin.mutate("exportTenant", { trails: true }, "file { base64 }");
  const [header, ...lines] = linesOf(Buffer.from(file.base64, "base64"));
  expect(header).toMatchObject({ format: "stablemate-tenant", version: 1 });
  for (const [table, rows] of await filled(admin.tenantId)) {
    // The worker goes on making codes as it sends the results.
    if (table !== "sign_in_code")
      expect(
        lines.filter((line) => line.table === table),
        table,
      ).toHaveLength(rows.length);
  }
  const [stored] = await server.sql("SELECT rankings FROM run_input WHERE tenant_id = $1", [admin.tenantId]);
  expect(lines.find((line) => line.table === "run_input").row.rankings).toBe(
    stored.rankings.toString("base64"),
  );
  const text = JSON.stringify(lines);
  expect(text).not.toContain(other.admin.tenantId);
  for (const { hash } of await server.sql(
    "SELECT token_hash AS hash FROM session UNION SELECT code_hash FROM sign_in_code",
  )) {
    expect(text).not.toContain(hash);
  }
});

it("refuses an export past its size limit, and names the command for it", async () => {
  const admin = await server.newAdmin();
  await upload(admin, await newRound(admin), randomBytes(1.5 * 2 ** 20));
  const context = createContext(server.app, await authenticate(server.app, parseSecret(admin.token)));
  await expect(exportOwnTenant(context, {}, 1)).rejects.toThrow(/larger than 1 MB.*stablemate tenant export/);
  expect((await exportOwnTenant(context, {}, 2)).name).toBe("tenant.jsonl.gz");
});

it("refuses an eleventh export in an hour", async () => {
  const admin = await server.newAdmin();
  for (let count = 0; count < 10; count++) await admin.mutate("exportTenant", {});
  expect((await admin.attempt("exportTenant", {})).errors[0].code).toBe("RATE_LIMITED");
});

it("lets an API key neither delete the tenant nor erase staff", async () => {
  const admin = await server.newAdmin("Lake");
  const key = admin.as((await admin.mutate("createApiKey", { name: "Sync", role: "ADMIN" }, "token")).token);
  const personId = (await admin.query("{ viewer { id } }")).viewer.id;
  expect((await key.attempt("deleteTenant", { confirmName: "Lake" })).errors[0].code).toBe("FORBIDDEN");
  expect((await key.attempt("erasePerson", { personId })).errors[0].code).toBe("FORBIDDEN");
});

it("deletes every row of a tenant once its name is typed, and no row of another", async () => {
  const [{ admin, students }, other] = await Promise.all([tenantWithRound("East"), tenantWithRound("West")]);
  expect((await admin.attempt("deleteTenant", { confirmName: "West" })).errors[0].code).toBe("NOT_CONFIRMED");
  expect(await filled(admin.tenantId)).not.toEqual([]);
  await admin.mutate("deleteTenant", { confirmName: "East" });
  expect(await filled(admin.tenantId)).toEqual([]);
  expect((await students.Ann.request("{ viewer { id } }")).errors[0].extensions.code).toBe("UNAUTHENTICATED");
  expect((await dumpTenant(server, other.admin.tenantId)).placement).toHaveLength(4);
});

it("lets the operator export a tenant to a private file and delete it", async () => {
  const { tenantId } = await server.newAdmin("Hill College");
  const out = join(server.dataDir, "tenant.jsonl.gz");
  const run = (...words) =>
    runCommand(["tenant", ...words], {
      DATABASE_URL: server.databaseUrl,
      STABLEMATE_DATA_DIR: server.dataDir,
    });
  expect((await run("export", tenantId, "--out", out)).code).toBe(0);
  expect(statSync(out).mode & 0o777).toBe(0o600);
  expect(linesOf(readFileSync(out)).find((line) => line.table === "tenant").row.name).toBe("Hill College");
  expect((await run("delete", tenantId, "--confirm", "Hill")).code).toBe(2);
  expect((await run("delete", tenantId, "--confirm", "Hill College")).code).toBe(0);
  expect(await filled(tenantId)).toEqual([]);
});
