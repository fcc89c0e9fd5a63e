import { Readable } from "node:stream";
import { domainToASCII } from "node:url";
import MailComposer from "nodemailer/lib/mail-composer";
import { parseConnectionUrl } from "nodemailer/lib/shared";
import SMTPConnection from "nodemailer/lib/smtp-connection";
import wellKnown from "nodemailer/lib/well-known";
import XOAuth2 from "nodemailer/lib/xoauth2";
import { isLoopback } from "../loopback.js";
import { classify, type MailFailure, type SmtpError, type Stage } from "./failures.js";
import type { Mailer, Message } from "./mailer.js";
import { accessToken, forgetToken } from "./oauth.js";
import type { MailServer } from "./server-settings.js";

/** RFC 5321, 4.5.3.2.6: to give up sooner on the end of a message is to deliver it twice. */
const FINAL_REPLY_MS = 600_000;
/** For every step before that, where giving up does no harm. */
const STEP_MS = 120_000;
const QUIT_MS = 1000;
const MESSAGES_PER_CONNECTION = 100;

export interface SmtpMailer extends Mailer {
  /** Connects and logs in, and sends nothing. Never throws. */
  open(): Promise<MailFailure | { encrypted: boolean; loggedIn: boolean }>;
}

/**
 * One connection, made when it is first needed. Nodemailer's own pool would hide how far a message had come,
 * and the reply with which a server hung up.
 */
export function smtpMailer(server: MailServer): SmtpMailer {
  const options = optionsOf(server);
  let connection: SMTPConnection | undefined;
  let stage: Stage = "connecting";
  let carried = 0;

  /** A broken connection tells its listeners, and not always the caller. */
  function step(line: SMTPConnection, start: (done: (error?: Error | null) => void) => void): Promise<void> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => stage === "written" || done(broken("No reply in two minutes")), STEP_MS);
      const ended = (): unknown => setImmediate(done, broken("The connection was closed"));
      function done(error?: Error | null): void {
        clearTimeout(timer);
        line.off("error", done).off("end", ended);
        if (error) reject(error);
        else resolve();
      }
      line.on("error", done).on("end", ended);
      start(done);
    });
  }

  async function connect(): Promise<SMTPConnection> {
    const line = new SMTPConnection(options).on("error", () => {});
    connection = line;
    carried = 0;
    stage = "connecting";
    await step(line, (done) => line.connect(done));
    const { user, password: pass, oauth } = server;
    if (!user || !(oauth || line.allowsAuth || options.forceAuth)) return line;
    stage = "login";
    const login = oauth
      ? { user, oauth2: new XOAuth2({ user, accessToken: await accessToken(oauth, user) }) }
      : { user, pass, method: options.authMethod };
    await step(line, (done) => line.login(login, done)).catch((error: unknown) => {
      if (oauth) forgetToken(oauth);
      throw error;
    });
    return line;
  }

  async function send(message: Message): Promise<MailFailure | null> {
    if (carried >= MESSAGES_PER_CONNECTION) await close();
    const used = connection?.destroyed === false ? connection : undefined;
    try {
      const mime = compose(message);
      const bytes = await mime.build();
      const line = used ?? (await connect());
      stage = "envelope";
      carried++;
      const body = new Readable({
        read() {
          stage = "written";
          this.push(bytes);
          this.push(null);
        },
      });
      await step(line, (done) => line.send(mime.getEnvelope(), body, done));
      return null;
    } catch (thrown) {
      const error = thrown as SmtpError;
      const failure = classify(error, stage, server);
      const line = connection;
      const tired =
        /this (connection|session)/i.test(error.response ?? "") || (stage === "envelope" && !error.response);
      if (line && (failure.kind === "refused" || failure.kind === "deferred") && !tired) {
        await step(line, (done) => line.reset(done)).catch(cut);
        return failure;
      }
      await close();
      // The server has had enough of this connection, not of the message.
      return used && line && tired ? send(message) : failure;
    }
  }

  function cut(): void {
    connection?.close();
    connection = undefined;
  }

  /** It waits for the goodbye, so that the server does not count this connection beside the next. */
  async function close(): Promise<void> {
    const line = connection;
    carried = 0;
    if (line && !line.destroyed && stage !== "connecting") {
      const timer = setTimeout(() => line.close(), QUIT_MS);
      await step(line, () => line.quit()).catch(() => {});
      clearTimeout(timer);
    }
    cut();
  }

  return {
    send,
    cut,
    close,
    open: () =>
      connect().then(
        (line) => ({ encrypted: line.secure, loggedIn: line.authenticated }),
        (error: SmtpError) => classify(error, stage, server),
      ),
  };
}

function broken(message: string): SmtpError {
  return Object.assign(new Error(message), { code: "ECONNECTION" });
}

type Options = SMTPConnection.Options & { service?: string; authMethod?: string; forceAuth?: boolean };

function optionsOf({ url, oauth }: MailServer): Options {
  const given = parseConnectionUrl(url) as Options;
  return {
    connectionTimeout: 10_000,
    greetingTimeout: 30_000,
    socketTimeout: FINAL_REPLY_MS,
    // A token never crosses a network in the clear.
    requireTLS: oauth !== undefined && !isLoopback(url),
    ...given,
    ...(given.service ? wellKnown(given.service) : undefined),
  };
}

function compose({ id, ...message }: Message): ReturnType<MailComposer["compile"]> {
  return new MailComposer({
    ...message,
    // The same on each attempt, so that a mailbox can drop a second copy.
    messageId: `<${id}@${domainToASCII(message.from.address.split("@").at(-1)!) || "localhost"}>`,
    // Keeps out-of-office replies away (RFC 3834).
    headers: { "Auto-Submitted": "auto-generated" },
  }).compile();
}
