import { readFileSync } from "node:fs";
import { expect, it, onTestFinished } from "vitest";
import { offer, participantsOf, rankingsOf } from "../modules/workflows/imports/importing.js";
import { runCommand } from "../support/command.js";
import { createDatabase } from "../support/parts.js";
import { startServer } from "../support/server.js";
import { adminOf } from "./snapshot.js";

it("merges a file into a round that 0.2.0 imported, and asks before replacing what a student gave", async () => {
  const release = JSON.parse(readFileSync("test/releases/fixtures/0.2.0/release.json", "utf8"));
  const env = { DATABASE_URL: await createDatabase() };
  await runCommand(["restore", "test/releases/fixtures/0.2.0/database.gz"], env);
  const server = await startServer({ ...env, STABLEMATE_SECRETS_KEY: release.secretsKey });
  onTestFinished(() => server.stop());
  const admin = await adminOf(server, release.tenantId);
  const roundId = release.answer.rounds.nodes.find(({ name }) => name === "OPEN open").id;
  const before = await rankingsOf(admin, roundId);
  const { id } = (await participantsOf(admin, roundId, "id name")).find(({ name }) => name === "K open");
  await admin.mutate("updateParticipant", { roundId, participantId: id, name: "Kay Renamed" });

  // K's ranking came from a file, and Ann's from Ann.
  const next = await offer(
    admin,
    roundId,
    "Name,Choice 1,Zorp roommate\nK open,M open,Ann open\nAnn open,N open,",
  );
  const [question, ...more] = await next.open();
  expect([question.row, more]).toEqual([3, []]);
  expect(await next.apply({ [question.key]: "round" })).toEqual({
    rankingsReplaced: 1,
    participantsUnchanged: 3,
  });
  expect(await rankingsOf(admin, roundId)).toMatchObject({
    "Kay Renamed": ["M open"],
    "Ann open": before["Ann open"],
  });
});
