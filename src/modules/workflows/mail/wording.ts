import type { MailKind, RoomNews } from "../../../generated/prisma/client.js";
import { unitTitle } from "../../intake/units/details.js";

/** What a mail says, besides its way in. */
export interface Facts {
  kind: MailKind;
  news: RoomNews | null;
  tenant: string;
  /** Null for someone who is known by their address only. */
  name: string | null;
  round: string;
  closesAt: Date | null;
  timeZone: string | null;
  /** The office's own words. Blank lines part paragraphs. */
  note: string | null;
  contactEmail: string | null;
  role: string;
  roommates: string[];
  /** Null in a round of pairs. `unit` is null for someone without a bed. */
  place: { unit: { building: string | null; name: string; bed: string | null } | null } | null;
}

/** Which of a round's two notes a kind of mail carries. */
export function noteFor(
  kind: MailKind,
  round: { invitationNote: string | null; resultNote: string | null },
): string | null {
  return kind === "INVITATION" || kind === "REMINDER" ? round.invitationNote : round.resultNote;
}

export interface WayIn {
  url: string;
  typedCode?: string;
  /** Such as "14 days". Null when the link leads to single sign-on, and holds no secret. */
  lasts: string | null;
}

interface Wording {
  subject: string;
  paragraphs: string[];
  button: string;
}

const LIST = new Intl.ListFormat("en");

const dateFormats = new Map<string, Intl.DateTimeFormat>();

/** Such as "Friday, 14 August 2099 at 17:00 Pacific Daylight Time". */
function inZone(time: Date, timeZone: string): string {
  const format =
    dateFormats.get(timeZone) ??
    new Intl.DateTimeFormat("en-GB", {
      timeZone,
      weekday: "long",
      day: "numeric",
      month: "long",
      year: "numeric",
      hour: "2-digit",
      minute: "2-digit",
      timeZoneName: "long",
    });
  dateFormats.set(timeZone, format);
  return format.format(time);
}

function deadlineOf({ closesAt, timeZone }: Facts): string[] {
  if (!closesAt) return [];
  const until = `You can answer, and change your answers, until ${inZone(closesAt, timeZone ?? "UTC")}`;
  if (timeZone) return [`${until}.`];
  return [
    `${until} (UTC). That may not be your local time: the link below shows the deadline in your own time zone.`,
  ];
}

function describeRoom({ roommates, place }: Facts): string {
  const none = `You have no ${place ? "bed" : "roommate"} at present. The housing office can tell you what happens next.`;
  const company = `Your ${roommates.length === 1 ? "roommate is" : "roommates are"} ${LIST.format(roommates)}.`;
  if (!place?.unit) return roommates.length === 0 ? none : company;
  const { bed } = place.unit;
  const where = `Your place is in ${unitTitle(place.unit)}${bed ? ` (bed: ${bed})` : ""}.`;
  return roommates.length === 0 ? where : `${where} ${company}`;
}

/** Each change's subject and first sentence. A mail can wait past the next change, so none says what still holds. */
const CHANGES: Record<Exclude<RoomNews, "RESULT">, [subject: string, sentence: string]> = {
  MOVED: ["your room has changed", "The housing office has changed your room"],
  OTHER_BED: ["your bed has changed", "The housing office has given you another bed in your room"],
  BED_GIVEN: ["you have been given a bed", "The housing office has given you a bed"],
  BED_LOST: ["you no longer have a bed", "The housing office could not keep your bed for you"],
  ROOMMATE_LEFT: ["a roommate has left", "A roommate has left your room"],
  ROOMMATE_JOINED: ["you have a new roommate", "You have been given a new roommate"],
  ROOMMATE_REPLACED: [
    "you have a new roommate",
    "A roommate has left your room, and you have been given a new one",
  ],
  OTHER_ROOMMATE: ["your roommate has changed", "The housing office has changed who you room with"],
  RENAMED: ["your place has a new name", "Your building, room or bed has been renamed"],
};

function wordingOf(facts: Facts): Wording {
  const { kind, tenant, round, role } = facts;
  const deadline = deadlineOf(facts);
  const room = describeRoom(facts);
  switch (kind) {
    case "SIGN_IN":
      return {
        subject: `Sign in to ${tenant} roommate matching`,
        paragraphs: [
          "Someone asked to sign in with this address. If it was not you, you can ignore this mail.",
        ],
        button: "Sign in",
      };
    case "STAFF_INVITATION":
      return {
        subject: `Join the staff of ${tenant} roommate matching`,
        paragraphs: [`You are now an ${role} of roommate matching at ${tenant}.`],
        button: "Sign in",
      };
    case "INVITATION":
      return {
        subject: `${round}: tell us who you would like to room with`,
        paragraphs: [
          `${tenant} invites you to take part in ${round}. No other student sees whom you rank.`,
          ...deadline,
        ],
        button: "Give your preferences",
      };
    case "REMINDER":
      return {
        subject: `Reminder: ${round} is waiting for your answer`,
        paragraphs: [`We do not have your roommate preferences for ${round} yet.`, ...deadline],
        button: "Give your preferences",
      };
    case "RESULT":
      return {
        subject: `${round}: your result`,
        paragraphs: [`The result of ${round} is out.`, room],
        button: "See your result",
      };
    case "ROOM_CHANGED": {
      const [subject, sentence] = CHANGES[facts.news && facts.news !== "RESULT" ? facts.news : "MOVED"];
      return {
        subject: `${round}: ${subject}`,
        paragraphs: [`${sentence} in ${round}.`, room],
        button: "See your room",
      };
    }
  }
}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function composeMail(facts: Facts, wayIn: WayIn): { subject: string; text: string; html: string } {
  const { subject, paragraphs, button } = wordingOf(facts);
  const { url, typedCode, lasts } = wayIn;
  const before = [
    facts.name ? `Hello ${facts.name},` : "Hello,",
    ...paragraphs,
    ...(facts.note?.split("\n\n") ?? []),
  ];
  const after = [
    ...(typedCode ? [`Or type this code on the page where you asked: ${typedCode}`] : []),
    lasts
      ? `This signs you in once, within ${lasts}, so do not forward it. After that, the link offers you a new one.`
      : "You will be asked for your university login.",
    ...(facts.contactEmail ? [`Questions? Write to ${facts.contactEmail}.`] : []),
    facts.tenant,
  ];
  const asHtml = (lines: string[]): string =>
    lines.map((line) => `<p>${escapeHtml(line).replaceAll("\n", "<br>")}</p>`).join("\n");
  return {
    subject,
    text: `${[...before, `${button}:\n${url}`, ...after].join("\n\n")}\n`,
    html: `<!doctype html>
<html lang="en"><body style="font: 16px/1.5 system-ui, sans-serif; max-width: 36em">
${asHtml(before)}
<p><a href="${escapeHtml(url)}" style="font-weight: bold">${button}</a></p>
${asHtml(after)}
</body></html>`,
  };
}
