import { z } from "zod";
import type {
  MailPreview,
  RoundMailPreviewArgs,
  SetMailNotesInput,
  UpdateTenantInput,
} from "../../../generated/graphql.js";
import type { Round, Tenant } from "../../../generated/prisma/client.js";
import { LINK_DAYS } from "../../ground/access/codes.js";
import { authorize } from "../../ground/access/permissions.js";
import { recordActivity } from "../../ground/activity/record-activity.js";
import type { Context } from "../../ground/api/context.js";
import { emailAddress, line, parseInput } from "../../ground/api/input.js";
import { changeRound } from "../../intake/rounds/lock-round.js";
import { hasInventory } from "../../intake/units/read-units.js";
import { ssoUrl } from "../sso/sign-in-options.js";
import { senderFor } from "./route.js";
import { composeMail, noteFor } from "./wording.js";

const MOST_NOTE_CHARACTERS = 2000;

/** Left out, it stays as it is. Null or blank clears it. */
function clearable<T>(schema: z.ZodType<T>): z.ZodType<T | null | undefined> {
  return z.preprocess(
    (value) => (typeof value === "string" && !value.trim() ? null : value),
    schema.nullish(),
  );
}

/** Abbreviations such as EST are refused, since they know no summer time. */
function isTimeZone(timeZone: string): boolean {
  try {
    new Intl.DateTimeFormat("en", { timeZone });
    return timeZone === "UTC" || timeZone.includes("/");
  } catch {
    return false;
  }
}

/** Only the case is put right: the runtime's own name for Asia/Kolkata is the older Asia/Calcutta. */
function properCase(timeZone: string): string {
  const known = new Intl.DateTimeFormat("en", { timeZone }).resolvedOptions().timeZone;
  return known.toLowerCase() === timeZone.toLowerCase() ? known : timeZone;
}

const details = z.object({
  contactEmail: clearable(emailAddress),
  timeZone: clearable(
    line(64).refine(isTimeZone, "must be a time zone's name, such as Europe/London").transform(properCase),
  ),
});

const note = clearable(
  z
    .string()
    .trim()
    .max(MOST_NOTE_CHARACTERS, `must have at most ${MOST_NOTE_CHARACTERS} characters`)
    .regex(/^[\P{Cc}\t\r\n]*$/u, "must not hold control characters")
    .transform((text) => text.replace(/\r\n?/g, "\n").replace(/\n\s*\n/g, "\n\n")),
);
const notes = z.object({ invitationNote: note, resultNote: note });

export async function updateTenant(context: Context, input: UpdateTenantInput): Promise<Tenant> {
  const actor = authorize(context, "manage the tenant's data");
  const data = parseInput(details, input);
  return context.app.db.inTenant(actor.tenantId, async (tx) => {
    await recordActivity(tx, actor, "updateTenant");
    return tx.tenant.update({ where: { id: actor.tenantId }, data });
  });
}

export function setMailNotes(context: Context, input: SetMailNotesInput): Promise<Round> {
  return changeRound(context, input.roundId, (tx, { id }) =>
    tx.round.update({ where: { id }, data: parseInput(notes, input) }),
  );
}

/** For an invented student, with a link that signs nobody in. */
export async function previewMail(
  context: Context,
  round: Round,
  { kind, note: draft }: RoundMailPreviewArgs,
): Promise<MailPreview> {
  const { tenantId } = authorize(context, "see the tenant's mail");
  const { app } = context;
  const tried = parseInput(note, draft, ["note"]);
  const tenant = await app.db.inTenant(tenantId, (tx) =>
    tx.tenant.findUniqueOrThrow({ where: { id: tenantId }, include: { ssoProvider: true } }),
  );
  const { subject, text } = composeMail(
    {
      kind,
      news: null,
      tenant: tenant.name,
      name: "Sample Student",
      round: round.name,
      closesAt: round.closesAt,
      timeZone: tenant.timeZone,
      note: tried === undefined ? noteFor(kind, round) : tried,
      contactEmail: tenant.contactEmail,
      role: "",
      roommates: ["Sample Roommate"],
      place: (await hasInventory(context, round))
        ? { unit: { building: "Sample Hall", name: "101", bed: null } }
        : null,
    },
    tenant.ssoProvider?.required
      ? { url: ssoUrl(app, tenant.handle), lasts: null }
      : { url: `${app.publicUrl}/sign-in#their-own-code`, lasts: `${LINK_DAYS} days` },
  );
  return { from: senderFor(app, tenant).address, replyTo: tenant.contactEmail, subject, text };
}
