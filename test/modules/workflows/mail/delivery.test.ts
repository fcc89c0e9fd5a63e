import { describe, expect, it } from "vitest";
import { createTenant } from "../../../../src/modules/ground/tenants/create-tenant.js";
import { useMailingServer } from "../../../support/mail.js";
import { closeAndSettle, openRound, readRound } from "../../../support/rounds.js";
import { refusalOf, roleOf } from "../../../support/sessions.js";

const server = useMailingServer({ STABLEMATE_MAIL_FROM: "housing@example.edu" });

let count = 0;
/** An open round whose people have addresses that no other test uses. */
async function roundOf(names, admin) {
  const office = admin ?? (await server.newAdmin());
  const domain = `t${++count}.example.edu`;
  const address = (name) => `${name.toLowerCase()}@${domain}`;
  const round = await openRound(
    office,
    names.map((name) => ({ name, email: name === "Offline" ? null : address(name) })),
  );
  const mails = async () =>
    (await office.query("{ mails { nodes { id kind name status attempts failure } } }")).mails.nodes;
  return {
    ...round,
    admin: office,
    address,
    mails,
    statuses: async () => (await mails()).map(({ kind, name, status }) => `${kind} ${name} ${status}`).sort(),
    send: (mutation, more) =>
      office.mutate(mutation, { roundId: round.roundId, ...more }, "queuedCount withoutAddressCount"),
  };
}

describe("a round's mail", () => {
  it("invites each person once, with a link that signs them in, and says who has no address", async () => {
    const { admin, roundId, ids, address, send } = await roundOf(["Ann", "Bo", "Offline"]);
    const clicks = await Promise.all([send("sendInvitations"), send("sendInvitations")]);
    expect(clicks.map((each) => [each.queuedCount, each.withoutAddressCount]).sort()).toEqual([
      [0, 1],
      [2, 1],
    ]);
    expect(await roleOf(await server.followMail(address("Ann")))).toBe("PARTICIPANT");
    await expect
      .poll(async () => (await readRound(admin, roundId, "mailCounts { kind sent queued }")).mailCounts)
      .toEqual([{ kind: "INVITATION", sent: 2, queued: 0 }]);
    expect((await send("sendInvitations")).queuedCount).toBe(0);
    expect((await send("sendInvitations", { participantIds: [ids.Bo] })).queuedCount).toBe(1);
  });

  it("gives the deadline in UTC, and says that this may not be local time", async () => {
    const { admin, roundId, address, send } = await roundOf(["Ann"]);
    await admin.mutate("updateRound", { roundId, closesAt: "2099-08-14T17:00:00-07:00" });
    await send("sendInvitations");
    expect((await server.smtp.take(address("Ann"))).text).toMatch(
      /15 August 2099 at 00:00 Coordinated Universal Time \(UTC\)\. That may not be your local time/,
    );
  });

  it("gives it in the tenant's zone, with the office's words and address, just as the preview does", async () => {
    const { admin, roundId, address, send, students } = await roundOf(["Ann"]);
    await admin.mutate("updateRound", { roundId, closesAt: "2099-08-15T00:00:00Z" });
    await admin.mutate("updateTenant", { contactEmail: "Halls@example.edu" });
    await admin.mutate("updateTenant", { timeZone: "America/Los_Angeles" });
    const invitationNote = "Bring <b>ID</b>.\r\nRoom 4.\n \n\nThanks!";
    await admin.mutate("setMailNotes", { roundId, invitationNote, resultNote: "Keys at noon." });
    await send("sendInvitations");
    const { text, html, headers, code } = await server.smtp.take(address("Ann"));
    expect(text).toMatch(/Friday,? 14 August 2099 at 17:00 Pacific Daylight Time\./);
    expect(html).toContain("<p>Bring &#60;b&#62;ID&#60;/b&#62;.<br>Room 4.</p>");
    expect(headers).toContain("Reply-To: halls@example.edu");
    const { mailPreview } = await readRound(admin, roundId, "mailPreview(kind: INVITATION) { text }");
    expect(mailPreview.text.trim()).toBe(
      text.replaceAll("\r", "").replace("Ann", "Sample Student").replace(code, "their-own-code").trim(),
    );
    const { viewer } = await students.Ann.query("{ viewer { tenant { contactEmail } } }");
    expect(viewer.tenant.contactEmail).toBe("halls@example.edu");

    await closeAndSettle(admin, roundId);
    const result = (await server.smtp.take(address("Ann"))).text;
    expect([result.includes("Keys at noon."), result.includes("Room 4.")]).toEqual([true, false]);
  });

  it("refuses a zone or an address that is none, and clears them when blank", async () => {
    const admin = await server.newAdmin();
    for (const input of [
      { timeZone: "Mars/Olympus" },
      { timeZone: "EST" },
      { contactEmail: "a@b\nBcc: c@d" },
    ]) {
      expect(await refusalOf(admin, "updateTenant", input)).toBe("INVALID_INPUT");
    }
    for (const [typed, timeZone] of [
      ["america/new_york", "America/New_York"],
      ["Asia/Kolkata", "Asia/Kolkata"],
    ]) {
      const input = { timeZone: typed, contactEmail: "a@example.edu" };
      expect((await admin.mutate("updateTenant", input, "tenant { timeZone }")).tenant).toEqual({ timeZone });
    }
    const cleared = { timeZone: null, contactEmail: " " };
    const { tenant } = await admin.mutate("updateTenant", cleared, "tenant { timeZone contactEmail }");
    expect(tenant).toEqual({ timeZone: null, contactEmail: null });
  });

  it("invites again whoever's address was corrected, once, whether the first was taken or refused", async () => {
    const { admin, roundId, ids, address, send, statuses } = await roundOf(["Ann", "Bo", "Cy", "Offline"]);
    const due = async () => (await readRound(admin, roundId, "uninvitedCount")).uninvitedCount;
    expect(await due()).toBe(3);
    server.smtp.unknown.add(address("Bo"));
    await send("sendInvitations");
    await expect
      .poll(statuses)
      .toEqual(["INVITATION Ann SENT", "INVITATION Bo FAILED", "INVITATION Cy SENT"]);
    expect(await due()).toBe(0);
    for (const name of ["Ann", "Bo"]) {
      await admin.mutate("updateParticipant", {
        roundId,
        participantId: ids[name],
        email: address(`${name}2`),
      });
    }
    expect([await due(), (await send("sendInvitations")).queuedCount]).toEqual([2, 2]);
    expect((await admin.mutate("retryMail", { roundId }, "queuedCount")).queuedCount).toBe(0);
    expect(await roleOf(await server.followMail(address("Ann2")))).toBe("PARTICIPANT");
    await server.smtp.take(address("Bo2"));
    expect([await due(), (await send("sendInvitations")).queuedCount]).toEqual([0, 0]);
  });

  it("reminds only those who have not answered, and not twice in an hour", async () => {
    const { rank, send, statuses } = await roundOf(["Ann", "Bo"]);
    await rank("Ann", ["Bo"]);
    await send("sendReminders");
    await expect.poll(statuses).toEqual(["REMINDER Bo SENT"]);
    expect((await send("sendReminders")).queuedCount).toBe(0);
  });

  it("tells everyone the result, and later only those whose roommates changed", async () => {
    const { admin, roundId, ids, rank, address, statuses } = await roundOf([
      "Ann",
      "Bo",
      "Cy",
      "Di",
      "Ed",
      "Flo",
      "Gus",
    ]);
    for (const [one, other] of [
      ["Ann", "Bo"],
      ["Cy", "Di"],
      ["Ed", "Flo"],
    ])
      await Promise.all([rank(one, [other]), rank(other, [one])]);
    expect(await closeAndSettle(admin, roundId)).toBe("PUBLISHED");
    expect((await server.smtp.take(address("Ann"))).text).toContain("Your roommate is Bo.");
    expect((await server.smtp.take(address("Gus"))).text).toContain("You have no roommate");
    const latest = async () => (await readRound(admin, roundId, "run { id status }")).run;
    await admin.mutate("swapParticipants", { roundId, runId: (await latest()).id, a: ids.Bo, b: ids.Cy });
    await expect.poll(latest).toMatchObject({ status: "DONE" });
    await admin.mutate("publishRound", { roundId });
    expect((await server.smtp.take(address("Ann"))).text).toMatch(
      /changed who you room with.*Your roommate is Cy\./s,
    );
    await expect
      .poll(statuses)
      .toEqual([
        ...Object.keys(ids).map((name) => `RESULT ${name} SENT`),
        ...["Ann", "Bo", "Cy", "Di"].map((name) => `ROOM_CHANGED ${name} SENT`),
      ]);
    expect(await refusalOf(admin, "sendReminders", { roundId })).toBe("ROUND_NOT_OPEN");
  });

  it("is left to an office that sends its own", async () => {
    const { admin, roundId, mails } = await roundOf(["Ann", "Bo"]);
    await admin.mutate("setResultMail", { roundId, enabled: false });
    expect(await closeAndSettle(admin, roundId)).toBe("PUBLISHED");
    expect(await mails()).toEqual([]);
  });

  it("keeps names as text in headers and HTML", async () => {
    const admin = await server.newAdmin('A&M "Halls" <b>');
    const name = "Zoë <i>O'Hara</i>\", <second@example.edu>";
    const { roundId } = await openRound(admin, [{ name, email: "zoe@example.edu" }], {
      name: "<u>Autumn</u>",
    });
    await admin.mutate("sendInvitations", { roundId });
    const { to, headers, text, html } = await server.smtp.take("zoe@example.edu");
    expect(to).toEqual(["zoe@example.edu"]);
    expect(headers.match(/^To: (.*)/m)[1]).toMatch(/^[^<,]+<zoe@example.edu>$/);
    expect(headers).toContain('From: "A&M \\"Halls\\" <b>" <housing@example.edu>');
    expect(text).toContain(`Hello ${name},`);
    expect(new Set(html.match(/(?<=<)\w+/g))).toEqual(new Set(["html", "body", "p", "a"]));
  });

  it("never leaves the demo's tenant", async () => {
    const demo = { name: "Demo", adminEmail: "demo@example.edu", demoId: crypto.randomUUID() };
    const admin = server.stranger.as((await createTenant(server.app, demo)).adminToken);
    const { address, send, statuses } = await roundOf(["Ann"], admin);
    await send("sendInvitations");
    await expect.poll(statuses).toEqual(["INVITATION Ann SAVED"]);
    expect(server.smtp.mailsTo(address("Ann"))).toEqual([]);
    expect((await admin.query("{ mailDelivery }")).mailDelivery).toBe("FILES");
  });
});

describe("when mail fails", () => {
  async function duringOutage(work) {
    server.smtp.down = true;
    try {
      await work();
    } finally {
      server.smtp.down = false;
    }
  }

  it("the round is published all the same, and only mail that still matters follows by itself", async () => {
    const { admin, roundId, send, statuses, mails } = await roundOf(["Ann", "Bo"]);
    await duringOutage(async () => {
      await send("sendReminders");
      expect(await closeAndSettle(admin, roundId)).toBe("PUBLISHED");
      await expect
        .poll(statuses)
        .toEqual(expect.arrayContaining(["RESULT Ann RETRYING", "RESULT Bo RETRYING"]));
      expect((await mails())[0].failure).toBe("The mail server could not be reached.");
    });
    await expect
      .poll(statuses)
      .toEqual(["REMINDER Ann SKIPPED", "REMINDER Bo SKIPPED", "RESULT Ann SENT", "RESULT Bo SENT"]);
  });

  it("a result that waited does not name a roommate who was erased meanwhile", async () => {
    const { admin, roundId, students, address, statuses } = await roundOf(["Ann", "Bo"]);
    await duringOutage(async () => {
      await closeAndSettle(admin, roundId);
      await expect.poll(statuses).toContain("RESULT Ann RETRYING");
      await admin.mutate("erasePerson", {
        personId: (await students.Bo.query("{ viewer { id } }")).viewer.id,
      });
    });
    await admin.mutate("retryMail", { roundId });
    expect((await server.smtp.take(address("Ann"))).text).toContain("You have no roommate at present.");
  });

  it("a refusal that quotes a result is kept without the roommate's name", async () => {
    const { admin, roundId, address, mails } = await roundOf(["Ann", "Bo"]);
    server.smtp.filtered.set(address("Ann"), "Blocked for the words: roommate is Bo.");
    await closeAndSettle(admin, roundId);
    await expect
      .poll(async () => (await mails()).find(({ name }) => name === "Ann")?.failure)
      .toBe("The mail server answered: 554 Blocked for the words: roommate is (name).");
  });

  it("it is given up after ten attempts, and leaves no code behind", async () => {
    const { admin, send, mails } = await roundOf(["Ann"]);
    await duringOutage(async () => {
      await send("sendInvitations");
      await expect.poll(mails).toMatchObject([{ status: "RETRYING" }]);
      await server.sql("UPDATE mail SET attempts = 9, due_at = now() WHERE tenant_id = $1", [admin.tenantId]);
      await expect.poll(mails).toMatchObject([{ status: "FAILED", attempts: 10 }]);
    });
    expect(
      await server.sql("SELECT 1 FROM sign_in_code WHERE tenant_id = $1 AND used_at IS NULL", [
        admin.tenantId,
      ]),
    ).toEqual([]);
  });

  it("the admin sees a refused address, mends it and retries", async () => {
    const { admin, roundId, ids, address, send, mails, statuses } = await roundOf(["Ann", "Bo"]);
    server.smtp.unknown.add(address("Ann"));
    await send("sendInvitations");
    await expect.poll(statuses).toEqual(["INVITATION Ann FAILED", "INVITATION Bo SENT"]);
    expect((await mails()).find(({ name }) => name === "Ann").failure).toBe(
      "The mail server answered: 550 (address) has no mailbox",
    );
    await admin.mutate("updateParticipant", { roundId, participantId: ids.Ann, email: address("Anne") });
    expect((await admin.mutate("retryMail", { roundId }, "queuedCount")).queuedCount).toBe(1);
    expect(await roleOf(await server.followMail(address("Anne")))).toBe("PARTICIPANT");
  });
});

it("sends a sign-in mail ahead of thousands of invitations", async () => {
  const { admin, roundId, address, send } = await roundOf(["Ann"]);
  const participants = Array.from({ length: 4000 }, (_, at) => ({
    name: `S${at}`,
    email: address(`s${at}`),
  }));
  await admin.mutate("addParticipants", { roundId, participants });
  expect((await send("sendInvitations")).queuedCount).toBe(4001);
  await admin.mutate("inviteStaff", { email: address("Kim"), role: "AUDITOR" });
  await server.smtp.take(address("Kim"));
  expect(await roleOf(await server.signInByMail(address("Kim")))).toBe("AUDITOR");
  expect((await readRound(admin, roundId, "mailCounts { queued }")).mailCounts[0].queued).toBeGreaterThan(
    2000,
  );
});
