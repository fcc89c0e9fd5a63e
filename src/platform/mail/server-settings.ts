import { isSecureUrl } from "../loopback.js";
import { StartupError } from "../startup-error.js";

/** For the whole installation. Null is no limit. */
export interface Limits {
  perMinute: number | null;
  perDay: number | null;
  connections: number;
}

export type OAuth =
  | { keyFile: string }
  | { tokenUrl: string; clientId: string; clientSecret: string; refreshToken: string | undefined };

export interface MailServer {
  /** SMTP_URL without its user and password. */
  url: string;
  user: string | undefined;
  password: string | undefined;
  oauth: OAuth | undefined;
  limits: Limits;
}

export interface MailEnvironment {
  SMTP_URL?: string | undefined;
  STABLEMATE_MAIL_PASSWORD?: string | undefined;
  STABLEMATE_MAIL_TOKEN_URL?: string | undefined;
  STABLEMATE_MAIL_CLIENT_ID?: string | undefined;
  STABLEMATE_MAIL_CLIENT_SECRET?: string | undefined;
  STABLEMATE_MAIL_REFRESH_TOKEN?: string | undefined;
  STABLEMATE_MAIL_KEY_FILE?: string | undefined;
  STABLEMATE_MAILS_PER_MINUTE?: number | undefined;
  STABLEMATE_MAILS_PER_DAY?: number | undefined;
  STABLEMATE_MAIL_CONNECTIONS?: number | undefined;
}

const CONNECTIONS = 5;
/** As their owners publish them. */
const KNOWN_LIMITS = new Map<string, Partial<Limits>>([
  ["smtp.office365.com", { perMinute: 30, perDay: 10_000, connections: 3 }],
  ["smtp.gmail.com", { perDay: 2000 }],
  ["smtp-relay.gmail.com", { perDay: 10_000 }],
]);

/** Undefined without SMTP_URL. Messages never repeat a value. */
export function mailServerOf(env: MailEnvironment): MailServer | undefined {
  if (!env.SMTP_URL) return undefined;
  const { url, user, password } = splitLogin(env.SMTP_URL.trim());
  const oauth = oauthOf(env);
  if (!user && (oauth || env.STABLEMATE_MAIL_PASSWORD)) {
    throw new StartupError(
      "SMTP_URL must name the user who logs in, as in smtp://housing@example.edu@host:587.",
    );
  }
  const known = KNOWN_LIMITS.get(new URL(url).hostname.toLowerCase());
  const limits = {
    perMinute: env.STABLEMATE_MAILS_PER_MINUTE ?? known?.perMinute ?? null,
    perDay: env.STABLEMATE_MAILS_PER_DAY ?? known?.perDay ?? null,
    connections: env.STABLEMATE_MAIL_CONNECTIONS ?? known?.connections ?? CONNECTIONS,
  };
  return { url, user, password: env.STABLEMATE_MAIL_PASSWORD ?? password, oauth, limits };
}

/** A URL parser would end a password at its first #, / or ?, and take a piece of it for the host. Here the last @ ends it. */
function splitLogin(text: string): Pick<MailServer, "url" | "user" | "password"> {
  const [, scheme, login = "", rest] = /^(smtps?):\/\/(?:(.*)@)?([^@#]+)$/is.exec(text) ?? [];
  const url = `${scheme}://${rest}`;
  if (!scheme || !URL.canParse(url) || !new URL(url).hostname) {
    throw new StartupError(
      "SMTP_URL must be a URL such as smtp://user:password@host:587. The password can also go, as it is, in STABLEMATE_MAIL_PASSWORD.",
    );
  }
  if (/[?&]proxy=/.test(text)) {
    throw new StartupError("SMTP_URL cannot name a proxy. Name a mail relay that this machine can reach.");
  }
  const [user = "", ...password] = login.split(":");
  return { url, user: decode(user) || undefined, password: decode(password.join(":")) || undefined };
}

/** A % that starts no escape stands for itself. */
function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function oauthOf(env: MailEnvironment): OAuth | undefined {
  const {
    STABLEMATE_MAIL_TOKEN_URL: tokenUrl,
    STABLEMATE_MAIL_CLIENT_ID: clientId,
    STABLEMATE_MAIL_CLIENT_SECRET: clientSecret,
    STABLEMATE_MAIL_REFRESH_TOKEN: refreshToken,
    STABLEMATE_MAIL_KEY_FILE: keyFile,
  } = env;
  if (!(tokenUrl || clientId || clientSecret || refreshToken)) return keyFile ? { keyFile } : undefined;
  if (keyFile) {
    throw new StartupError(
      "STABLEMATE_MAIL_KEY_FILE is a whole login. Unset the other OAuth 2 settings, or it.",
    );
  }
  if (!tokenUrl || !clientId || !clientSecret) {
    const missing = (["TOKEN_URL", "CLIENT_ID", "CLIENT_SECRET"] as const)
      .map((name) => `STABLEMATE_MAIL_${name}` as const)
      .filter((name) => !env[name]);
    throw new StartupError(`A mail login by OAuth 2 also needs ${missing.join(" and ")}.`);
  }
  if (!isSecureUrl(tokenUrl)) throw new StartupError("STABLEMATE_MAIL_TOKEN_URL must be an https URL.");
  return { tokenUrl, clientId, clientSecret, refreshToken };
}
