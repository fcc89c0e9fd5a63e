// Writes the fixtures of this version, for later ones to be tested against: npm run record-release
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import * as library from "../../src/index.js";
import { configureSso } from "../../src/modules/workflows/sso/configure-sso.js";
import { knownMigrations } from "../../src/platform/database/catalogue.js";
import { runCommand } from "../support/command.js";
import { startHostedProvider } from "../support/hosted-providers.js";
import { startServer } from "../support/server.js";
import { inventTenant } from "./invent-tenant.js";
import { checksumOf, commandLines, countRows } from "./snapshot.js";

const NAMES = "{ nodes { members { name } } }";
const EVERYTHING = `{
  viewer { tenant { name contactEmail timeZone } }
  staff { nodes { name email role } }
  apiKeys { nodes { name role createdAt } }
  rounds(first: 5) { nodes { id name status unlisted publishing objective createdAt publishedRun { id }
    invitationNote resultNote
    questionnaire { questions { key text kind options weight } }
    pairRules { nodes { kind status first { name } second { name } } }
    units(first: 10) { nodes { name building beds bedLabels kind pool tags offline } }
    groups(first: 10) ${NAMES}
    participants(first: 10) { nodes { id name email externalId withdrawnAt pool { name }
      housing { needs priority wishes pinnedUnit { name } }
      ranking { submittedAt tiers { name } }
      answerSheet { answers { key choices accepts importance dealBreaker shown } } } }
    runs(first: 3) { nodes { id number kind method status outcome seed finishedAt
      units(first: 10) { nodes { unit { name } beds { label occupant { name } } } }
      lottery { turns(first: 10) { nodes { result kind members { name } passedOver { kind reason } } } }
      rooms(first: 10) { nodes { number fit unit { name } ranks { rank participant { name } } } }
      blockingPairs(first: 10) ${NAMES}
      leftOver(first: 10) { nodes { reason participant { name } } }
      review { firstChoiceCount rankHistogram }
      pools { name outcome proof oddRings { members { name } }
        phase1(first: 50) { nodes { type from { name } to { name } } }
        table(first: 10) { nodes { participant { name } entries(first: 10) { nodes { name } } } }
        phase2(first: 10) { nodes { pairs { from { name } to { name } } } } } } } } } }`;

it("records this release", async (test) => {
  const folder = `test/releases/fixtures/${JSON.parse(readFileSync("package.json", "utf8")).version}`;
  // This fails if the folder exists: a release's fixtures never change.
  mkdirSync(folder);
  const secretsKey = "a".repeat(64);
  const server = await startServer({ STABLEMATE_SECRETS_KEY: secretsKey });
  const admin = await server.newAdmin("Invented University");
  const runId = await inventTenant(admin);
  const peer = await startHostedProvider(test, "google", { person: { email: "office@example.edu" } });
  await configureSso(server.app, { ...peer, tenantId: admin.tenantId, scope: "openid email" });
  const { file } = await admin.mutate("exportAuditBundle", { runId }, "file { base64 }");
  const answer = await admin.query(EVERYTHING);
  await server.stop();

  const backup = await runCommand(["backup", `${folder}/database.gz`], { DATABASE_URL: server.databaseUrl });
  expect(backup.code).toBe(0);
  copyFileSync("schema.graphql", `${folder}/schema.graphql`);
  writeFileSync(`${folder}/bundle.json`, Buffer.from(file.base64, "base64"));
  const release = {
    note: "Everyone in these files is invented, as are the key and the secret.",
    exports: Object.keys(library),
    commandLines: await commandLines(),
    migrations: Object.fromEntries(knownMigrations().map((name) => [name, checksumOf(name)])),
    rows: await countRows(server.databaseUrl),
    tenantId: admin.tenantId,
    secretsKey,
    clientSecret: peer.clientSecret,
    query: EVERYTHING.replace(/\s+/g, " "),
    answer,
  };
  writeFileSync(`${folder}/release.json`, `${JSON.stringify(release)}\n`);
});
