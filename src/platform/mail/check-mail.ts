import { randomUUID } from "node:crypto";
import { isLoopback } from "../loopback.js";
import type { Settings } from "../settings.js";
import type { MailFailure } from "./failures.js";
import { senderAddress } from "./sender.js";
import type { Limits } from "./server-settings.js";
import { smtpMailer } from "./smtp.js";

export interface MailFinding {
  level: "ok" | "warning" | "problem";
  /** What was found and, unless all is well, what to change. */
  text: string;
}

/** Connects and logs in, and with `to` sends a test message. It needs no database, and never throws. */
export async function checkMail(settings: Settings, to?: string): Promise<MailFinding[]> {
  const server = settings.mailServer;
  if (!server) {
    const text =
      "SMTP_URL is not set, so mail is written to files and reaches nobody. docs/mail.md says how to set it.";
    return [{ level: to ? "problem" : "warning", text }];
  }
  const mailer = smtpMailer(server);
  const findings: MailFinding[] = [];
  const note = (level: MailFinding["level"], text: string): unknown => findings.push({ level, text });
  const { host } = new URL(server.url);
  const from = senderAddress(settings, settings.publicUrl ?? "http://localhost");
  try {
    const opened = await mailer.open();
    if ("kind" in opened) return [{ level: "problem", text: `${host}: ${describe(opened)}` }];
    if (opened.encrypted) note("ok", `Connected to ${host}, with TLS.`);
    else if (isLoopback(server.url)) note("ok", `Connected to ${host}.`);
    else
      note(
        "warning",
        `Connected to ${host} without TLS, so sign-in links cross the network in the clear. Use a port that offers it.`,
      );
    if (opened.loggedIn)
      note("ok", `Logged in as ${server.user}, by ${server.oauth ? "OAuth 2" : "password"}.`);
    else if (server.user)
      note("warning", "The server offers no login on this port, so the one in SMTP_URL is not used.");
    if (from.endsWith("@localhost")) {
      note("warning", `Mail comes from ${from}, which most servers refuse. Set STABLEMATE_MAIL_FROM.`);
    }
    note("ok", describeLimits(server.limits));
    if (!to) return findings;
    const failure = await mailer.send({
      id: randomUUID(),
      date: new Date(),
      from: { name: "Stablemate", address: from },
      to: { name: "", address: to },
      subject: "A test from Stablemate",
      text: "Someone ran `stablemate mail test` with this address. Mail from Stablemate reaches it.\n",
    });
    if (failure) note("problem", describe(failure));
    else
      note(
        "ok",
        `The server took a message from ${from} to ${to}. If none arrives, look in spam, and for a bounce at ${from}.`,
      );
    return findings;
  } finally {
    await mailer.close();
  }
}

function describe({ detail, reply }: MailFailure): string {
  return reply ? `${detail} In full: ${reply}` : detail;
}

function describeLimits({ perMinute, perDay, connections }: Limits): string {
  const most = (limit: number | null): string => limit?.toLocaleString("en") ?? "no limit";
  return `Mails a minute: ${most(perMinute)}. A day: ${most(perDay)}. Connections: ${connections}.`;
}
