// MAIL_PEOPLE=10000 runs these at full size, against the limits that Microsoft 365 publishes.
import { afterEach, describe, expect, it, vi } from "vitest";
import { deliverMail } from "../../../../src/modules/workflows/mail/deliver.js";
import { GOOGLE, MICROSOFT, refusal, startProvider } from "../../../support/mail-providers.js";
import { openRound } from "../../../support/rounds.js";
import { startServer } from "../../../support/server.js";
import { roleOf } from "../../../support/sessions.js";

const PEOPLE = Number(process.env.MAIL_PEOPLE ?? 150);
const [MINUTE, HOUR] = [60_000, 3_600_000];
const NEVER = new AbortController().signal;

let parts = [];
afterEach(async () => {
  for (const part of parts.reverse()) await part.stop();
  parts = [];
});

/** A service with no worker, whose mail jobs the test runs on a clock of its own. */
async function installation(replies, limits, env = {}, query = "") {
  let time = Date.now();
  const clock = {
    now: () => time,
    async sleep(ms) {
      time += ms;
    },
  };
  const provider = await startProvider(replies, { ...limits, now: clock.now });
  const server = await startServer(
    { SMTP_URL: `smtp://${provider.host}${query}`, ...env },
    { worker: false },
  );
  parts.push(provider, server);
  const job = ({ tenantId }, lane = "bulk", on = clock) => deliverMail(server.app, tenantId, lane, NEVER, on);
  const states = () =>
    server.sql(
      "SELECT status, max(attempts) AS attempts, count(*)::int FROM mail WHERE NOT urgent GROUP BY 1 ORDER BY 1",
    );
  return {
    server,
    provider,
    clock,
    job,
    states,
    async invite(count, prefix = "s") {
      const admin = await server.newAdmin();
      const people = Array.from({ length: count }, (_, at) => ({
        name: `Student ${at}`,
        email: `${prefix}${at}@example.edu`,
      }));
      const { roundId } = await openRound(admin, people.slice(0, 1));
      for (let at = 1; at < count; at += 5000) {
        await admin.mutate("addParticipants", { roundId, participants: people.slice(at, at + 5000) });
      }
      await admin.mutate("sendInvitations", { roundId });
      return admin;
    },
    /** Does what the sweep would until nothing waits, in longer steps the longer that nothing has moved. */
    async drain(admin, afterProgress) {
      const waits = () =>
        server.app.db.inTenant(admin.tenantId, (tx) =>
          tx.mail.findFirst({ where: { urgent: false, dueAt: { not: null } } }),
        );
      for (let moved = time; await waits(); time += Math.max(21_000, (time - moved) / 8)) {
        const before = provider.mails.length;
        await job(admin);
        if (provider.mails.length === before) continue;
        moved = time;
        await afterProgress?.();
      }
    },
    async signInMail(admin, email) {
      const person = await server.app.db.inTenant(admin.tenantId, (tx) =>
        tx.person.findFirst({ where: { email } }),
      );
      const data = { tenantId: admin.tenantId, personId: person.id, kind: "STAFF_INVITATION", urgent: true };
      await server.app.db.inTenant(admin.tenantId, (tx) => tx.mail.create({ data }));
      await job(admin, "urgent");
    },
  };
}

const invited = ({ mails }) => mails.map(({ to }) => to[0]).filter((address) => address.startsWith("s"));

function expectEachOnce(provider, count) {
  expect([invited(provider).length, new Set(invited(provider)).size]).toEqual([count, count]);
}

describe("invitations through a server with limits", { timeout: 1_800_000 }, () => {
  it("all arrive once when its limits are set, meet no refusal, leave room for urgent mail and end when foreseen", async () => {
    const { provider, clock, invite, drain, states, signInMail } = await installation(
      MICROSOFT,
      { perMinute: 30, perDay: PEOPLE, connections: 3 },
      {
        STABLEMATE_MAILS_PER_MINUTE: "30",
        STABLEMATE_MAILS_PER_DAY: `${PEOPLE}`,
        STABLEMATE_MAIL_CONNECTIONS: "3",
      },
    );
    const admin = await invite(PEOPLE);
    const { mailBacklog } = await admin.query("{ mailBacklog { waitingCount endsAt heldBy } }");
    expect(mailBacklog).toMatchObject({ waitingCount: PEOPLE, heldBy: "DAY_LIMIT" });
    const start = clock.now();
    await drain(admin, async () => {
      const asked = clock.now();
      await signInMail(admin, "office@example.edu");
      expect(provider.mails.at(-1)).toMatchObject({ to: ["office@example.edu"], at: asked });
    });
    expectEachOnce(provider, PEOPLE);
    expect(await states()).toEqual([{ status: "SENT", attempts: 1, count: PEOPLE }]);
    expect(provider.refusals).toEqual([]);
    // The test's own steps are up to an eighth of the wait.
    const ratio = (clock.now() - start) / (Date.parse(mailBacklog.endsAt) - start);
    expect(ratio).toBeGreaterThan(0.95);
    expect(ratio).toBeLessThan(1.15);
  });

  it.each([
    ["Microsoft 365", MICROSOFT, { connections: 3 }],
    ["Google", GOOGLE, {}],
  ])(
    "all arrive once when only the replies of %s tell them, and no attempt is used up",
    async (_, replies, more) => {
      const { provider, invite, drain, states } = await installation(replies, {
        perMinute: 30,
        perDay: PEOPLE * 0.8,
        ...more,
      });
      await drain(await invite(PEOPLE));
      expectEachOnce(provider, PEOPLE);
      expect(await states()).toEqual([{ status: "SENT", attempts: 1, count: PEOPLE }]);
      expect(new Set(provider.refusals)).toEqual(new Set(["minute", "day", ...Object.keys(more)]));
      expect(provider.refusals.filter((why) => why === "minute").length).toBeLessThan(10 + PEOPLE / 100);
    },
  );

  it("all arrive once when it refuses in words that are not known", async () => {
    const { provider, invite, drain } = await installation(
      { minute: "451 4.7.1 Bitte warten" },
      { perMinute: 30 },
    );
    await drain(await invite(100));
    expectEachOnce(provider, 100);
    expect(provider.refusals.length).toBeLessThan(15);
  });

  it("tell the admin of a used-up day, with no end that nobody could know", async () => {
    const { invite, job, clock } = await installation(GOOGLE, { perDay: 3 });
    const admin = await invite(10);
    await job(admin);
    const { mailBacklog } = await admin.query(
      "{ mailBacklog { waitingCount endsAt pauseReason resumesAt } }",
    );
    expect(mailBacklog).toEqual({
      waitingCount: 7,
      endsAt: null,
      pauseReason: "The mail server's sending limit is used up.",
      resumesAt: new Date(clock.now() + HOUR / 2).toISOString(),
    });
  });

  it("share the minute and the connections between tenants whose jobs run at once", async () => {
    const { provider, clock, invite, job } = await installation(
      MICROSOFT,
      { perMinute: 30, connections: 3 },
      { STABLEMATE_MAILS_PER_MINUTE: "30", STABLEMATE_MAIL_CONNECTIONS: "3" },
    );
    const admins = [await invite(60, "sa"), await invite(60, "sb")];
    // A job that waits for a connection must not move the clock, or it would use up the other's turn.
    const still = { now: clock.now, sleep: () => new Promise((done) => setTimeout(done, 10)) };
    for (const end = clock.now() + 3 * MINUTE; clock.now() < end; await clock.sleep(3000)) {
      await Promise.all(admins.map((admin) => job(admin, "bulk", still)));
    }
    expect([provider.refusals, provider.mostConnections]).toEqual([[], 2]);
    const shares = ["sa", "sb"].map(
      (prefix) => invited(provider).filter((to) => to.startsWith(prefix)).length,
    );
    // Whoever asks first has the first minute alone.
    expect(shares.toSorted()).toEqual([24, 48]);
  });
});

describe("a slow server", () => {
  it("that answers after 33 s delivers one copy, whose link works, and no other worker takes the mail meanwhile", async () => {
    const { server, provider, clock, invite, job, states } = await installation(MICROSOFT, {});
    const admin = await invite(1);
    provider.afterData = async () => {
      // By the test's clock five minutes pass, which is longer than any claim that is not renewed.
      for (let turn = 0; turn < 3; turn++) {
        await clock.sleep(100_000);
        await job(admin);
        await new Promise((done) => setTimeout(done, 11_000));
      }
    };
    await job(admin);
    expect(await states()).toEqual([{ status: "SENT", attempts: 1, count: 1 }]);
    expect(provider.mails).toHaveLength(1);
    const { token } = await server.stranger.mutate("signIn", { code: provider.mails[0].code }, "token");
    expect(await roleOf(server.stranger.as(token))).toBe("PARTICIPANT");
  });

  it("that never answers gets two copies with one Message-ID, and both links work", async () => {
    const { server, provider, invite, drain } = await installation(MICROSOFT, {}, {}, "?socketTimeout=1500");
    provider.afterData = () => new Promise(() => {});
    const admin = await invite(1);
    await drain(admin);
    expect((await admin.query("{ mails { nodes { status failure } } }")).mails.nodes).toEqual([
      { status: "FAILED", failure: expect.stringContaining("It may have arrived") },
    ]);
    expect(provider.mails).toHaveLength(2);
    expect(new Set(provider.mails.map(({ headers }) => headers.match(/^Message-ID: .+/m)[0])).size).toBe(1);
    for (const { code } of provider.mails) await server.stranger.mutate("signIn", { code });
  });
});

it("logs the codes of a refusal, and none of the words that could name a person", async () => {
  const { server, provider, invite, job } = await installation(MICROSOFT, {});
  provider.afterData = () => refusal("550 5.7.1 Student Zero <s0@example.edu> has left the university");
  const warn = vi.spyOn(server.app.log, "warn");
  const admin = await invite(1);
  await job(admin);
  expect(JSON.stringify(warn.mock.calls)).toContain("550 5.7.1");
  expect(JSON.stringify([warn.mock.calls, await server.sql("SELECT * FROM mail_pace")])).not.toMatch(
    /Zero|s0@|has left/,
  );
  expect((await admin.query("{ mails { nodes { failure } } }")).mails.nodes[0].failure).toContain("has left");
});
