import type { Prisma, Tenant } from "../../../generated/prisma/client.js";
import type { App } from "../../../platform/app.js";
import type { Message } from "../../../platform/mail/mailer.js";
import {
  ASKED_LINK_MINUTES,
  createLink,
  createTypedCode,
  LINK_DAYS,
  STAFF_LINK_DAYS,
  typedHashOf,
} from "../../ground/access/codes.js";
import { daysFromNow } from "../../ground/access/sessions.js";
import { ssoUrl } from "../sso/sign-in-options.js";
import type { Claimed } from "./claim.sql.js";
import { senderFor } from "./route.js";
import { composeMail, noteFor, type WayIn } from "./wording.js";

export interface Prepared {
  mail: Claimed;
  message: Message;
  /** To be stored before the message leaves. */
  code?: Prisma.SignInCodeCreateManyInput;
}

/** Makes a mail's text and its code, which exists nowhere but in that text. */
export function prepareMail(app: App, tenant: Tenant, ssoOnly: boolean, mail: Claimed): Prepared {
  const { wayIn, code } = ssoOnly
    ? { wayIn: { url: ssoUrl(app, tenant.handle), lasts: null }, code: undefined }
    : createWayIn(app, tenant.id, mail);
  const { kind, news, closesAt, roommates, place } = mail;
  const { timeZone, contactEmail } = tenant;
  const note = noteFor(kind, mail);
  const name = mail.name === mail.email ? null : mail.name;
  const role = mail.staffRole?.toLowerCase() ?? "";
  const message = {
    id: `${kind.toLowerCase()}-${mail.id}`,
    date: new Date(),
    from: senderFor(app, tenant),
    replyTo: contactEmail ?? undefined,
    to: { name: name ?? "", address: mail.email! },
    ...composeMail(
      {
        kind,
        news,
        tenant: tenant.name,
        name,
        round: mail.round ?? "",
        closesAt,
        timeZone,
        note,
        contactEmail,
        role,
        roommates,
        place,
      },
      wayIn,
    ),
  };
  return { mail, message, code };
}

function createWayIn(
  app: App,
  tenantId: string,
  { kind, personId, challengeId }: Claimed,
): { wayIn: WayIn; code: Prisma.SignInCodeCreateManyInput } {
  const proof = { tenantId, personId, roundId: null };
  if (challengeId) {
    const expiresAt = new Date(Date.now() + ASKED_LINK_MINUTES * 60_000);
    const { url, row } = createLink(app, { ...proof, method: "EMAIL" }, expiresAt);
    const typedCode = createTypedCode();
    return {
      wayIn: { url, typedCode, lasts: `${ASKED_LINK_MINUTES} minutes` },
      code: { ...row, typedHash: typedHashOf(challengeId, typedCode) },
    };
  }
  const forStaff = kind === "STAFF_INVITATION";
  const days = forStaff ? STAFF_LINK_DAYS : LINK_DAYS;
  const { url, row } = createLink(
    app,
    { ...proof, method: forStaff ? "EMAIL" : "ROUND_MAIL" },
    daysFromNow(days),
  );
  return { wayIn: { url, lasts: `${days} days` }, code: row };
}
