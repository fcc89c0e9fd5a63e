import { randomUUID } from "node:crypto";
import { createSecret } from "../../../src/modules/ground/access/secret.js";
import { fullRound, QUESTION } from "../../support/full-round.js";
import { readRound } from "../../support/rounds.js";

/** A tenant with a published round, one in review and an open one, and something of every other kind. */
export async function fullTenant(server, mark) {
  const admin = await server.newAdmin(`University ${mark}`, `office.${mark}@example.edu`);
  const { tenantId } = admin;
  const invite = async (name) =>
    (
      await admin.mutate(
        "inviteStaff",
        { email: `${name}.${mark}@example.edu`, role: "AUDITOR" },
        "staffMember { id }",
      )
    ).staffMember.id;
  const rounds = await Promise.all(
    ["PUBLISHED", "REVIEW", "OPEN"].map((status) => fullRound(admin, mark, status, { beds: true })),
  );
  const { viewer } = await admin.query("{ viewer { id tenant { handle } } }");
  const base64 = Buffer.from(`Name,Email,Choice 1\nAnn ${mark},ann.${mark}@example.edu,Nobody\n`).toString(
    "base64",
  );
  const { upload } = await admin.mutate(
    "uploadImport",
    { roundId: rounds[2].roundId, base64 },
    "upload { id }",
  );
  const { apiKey } = await admin.mutate(
    "createApiKey",
    { name: `Key ${mark}`, role: "AUDITOR" },
    "apiKey { id }",
  );
  const [auditorId, staffMemberId] = [await invite("auditor"), await invite("leaver")];
  const shared = {
    base64,
    staffMemberId,
    uploadId: upload.id,
    apiKeyId: apiKey.id,
    mailId: (await admin.query("{ mails { nodes { id } } }")).mails.nodes[0].id,
    tenant: viewer.tenant.handle,
  };
  const { run } = await readRound(admin, rounds[1].roundId, "run { pools { id } }");
  const values = [];
  for (const round of rounds) {
    const { pools } = await readRound(admin, round.roundId, "pools { id }");
    values.push({
      ...shared,
      ...valuesOf({ ...round, runId: round.runId ?? rounds[1].runId }),
      poolId: pools[1].id,
      "pool.id": run.pools[1].id,
    });
  }

  /** A client with a new session, since one of the mutations signs out. */
  async function signIn(personId, staff) {
    const { text, hash } = createSecret(tenantId);
    const session = {
      tenantId,
      personId,
      staff,
      method: "EMAIL",
      tokenHash: hash,
      expiresAt: new Date(Date.now() + 3_600_000),
    };
    await server.app.db.inTenant(tenantId, (tx) => tx.session.createMany({ data: session }));
    return admin.as(text);
  }
  return {
    tenantId,
    rounds,
    /** Arguments for each of the three rounds. */
    values,
    asAdmin: () => signIn(viewer.id, true),
    asAuditor: () => signIn(auditorId, true),
    asAnn: () => signIn(rounds[0].personIds.Ann, false),
  };
}

/** Arguments by name. Wherever a person is asked for, it is someone other than Ann. */
function valuesOf({ roundId, runId, ruleId, ids, personIds, unitIds, groupId, groupCode }) {
  return {
    roundId,
    "round.id": roundId,
    runId,
    "run.id": runId,
    sinceRunId: runId,
    "participant.id": ids.K,
    participantId: ids.K,
    "pairRules.participantId": ids.Bo,
    participantIds: [ids.K],
    personId: personIds.K,
    a: ids.Bo,
    // Ann avoids L, so this swap has a conflict whatever the lottery drew.
    b: ids.L,
    firstId: ids.K,
    secondId: ids.Bo,
    ruleIds: [ruleId],
    unitIds: [unitIds[3]],
    // Bo is pinned, so this move has a conflict.
    "movePreview.participantId": ids.Bo,
    "ImportUnitsInput.base64": Buffer.from("Room,Beds\nAttic,2\n").toString("base64"),
    "ImportUnitsInput.add": true,
    "ImportUnitsInput.uploadId": null,
    "ImportUnitsInput.answers": [],
    unitId: unitIds[3],
    earlierRunId: runId,
    "AddTypedUnitsInput.text": "2 triples",
    pinnedUnitId: unitIds[1],
    "SetUnitsInput.units": [{ name: "Loft", beds: 3 }],
    fromRoundId: roundId,
    memberIds: [ids.K, ids.N],
    groupIds: [groupId],
    "groupInvitation.code": groupCode,
    "JoinGroupInput.code": groupCode,
    kinds: ["Double"],
    "SubmitRankingInput.tiers": [[ids.Bo], [ids.K, ids.L]],
    questions: [QUESTION],
    answers: [{ key: "sleep", choices: [0], shown: true }],
    preferences: [
      { name: "A", tiers: [["B"]] },
      { name: "B", tiers: [["A"]] },
    ],
    first: 20,
    hidden: true,
    email: "newcomer@example.edu",
    challengeId: randomUUID(),
  };
}
