import { sign } from "node:crypto";
import { readFile } from "node:fs/promises";
import { isSecureUrl } from "../loopback.js";
import type { OAuth } from "./server-settings.js";

/** Its message is for the operator, and says what to check. */
export class TokenError extends Error {}

const MICROSOFT_SCOPE = "https://outlook.office365.com/.default";
const GOOGLE_SCOPE = "https://mail.google.com/";
const TIMEOUT_MS = 20_000;
const RENEW_EARLY_MS = 60_000;

interface Grant {
  url: string;
  form: Record<string, string>;
  advice: string;
}

interface Token {
  text: Promise<string>;
  expiresAt: number;
}

const tokens = new WeakMap<OAuth, Token>();

/** All connections of a process share one token. */
export function accessToken(oauth: OAuth, user: string): Promise<string> {
  const held = tokens.get(oauth);
  if (held && Date.now() < held.expiresAt) return held.text;
  const token: Token = {
    expiresAt: Number.POSITIVE_INFINITY,
    text: grantOf(oauth, user)
      .then(requestToken)
      .then(({ text, seconds }) => {
        token.expiresAt = Date.now() + seconds * 1000 - RENEW_EARLY_MS;
        return text;
      }),
  };
  token.text.catch(() => forgetToken(oauth));
  tokens.set(oauth, token);
  return token.text;
}

export function forgetToken(oauth: OAuth): void {
  tokens.delete(oauth);
}

async function grantOf(oauth: OAuth, user: string): Promise<Grant> {
  if ("keyFile" in oauth) return serviceAccountGrant(oauth.keyFile, user);
  const { tokenUrl: url, clientId, clientSecret, refreshToken } = oauth;
  const client = { client_id: clientId, client_secret: clientSecret };
  if (refreshToken) {
    return {
      url,
      form: { ...client, grant_type: "refresh_token", refresh_token: refreshToken },
      advice:
        "Check the client's id and secret, and that STABLEMATE_MAIL_REFRESH_TOKEN is not revoked or expired.",
    };
  }
  return {
    url,
    form: { ...client, grant_type: "client_credentials", scope: MICROSOFT_SCOPE },
    advice:
      "Check the directory's id in STABLEMATE_MAIL_TOKEN_URL, and that STABLEMATE_MAIL_CLIENT_SECRET is the secret's value, not its id, and has not expired. Google needs STABLEMATE_MAIL_REFRESH_TOKEN too.",
  };
}

/** RFC 7523, with the key file that Google issues. */
async function serviceAccountGrant(keyFile: string, user: string): Promise<Grant> {
  const text = await readFile(keyFile, "utf8").catch((error: NodeJS.ErrnoException) => {
    throw new TokenError(`STABLEMATE_MAIL_KEY_FILE cannot be read (${error.code}).`);
  });
  try {
    const { client_email: iss, private_key: key, token_uri: url } = JSON.parse(text);
    if (!iss || !isSecureUrl(url)) throw new Error("A field is missing.");
    const iat = Math.floor(Date.now() / 1000);
    const signed = [
      { alg: "RS256", typ: "JWT" },
      { iss, sub: user, scope: GOOGLE_SCOPE, aud: url, iat, exp: iat + 600 },
    ]
      .map((part) => Buffer.from(JSON.stringify(part)).toString("base64url"))
      .join(".");
    const assertion = `${signed}.${sign("sha256", Buffer.from(signed), key).toString("base64url")}`;
    return {
      url,
      form: { grant_type: "urn:ietf:params:oauth:grant-type:jwt-bearer", assertion },
      advice: `Check that the service account has domain-wide delegation for ${GOOGLE_SCOPE}, that the user in SMTP_URL exists, and this machine's clock.`,
    };
  } catch {
    // The parser's message could quote the key.
    throw new TokenError(
      "STABLEMATE_MAIL_KEY_FILE must be a service account's JSON key, with client_email, private_key and an https token_uri.",
    );
  }
}

async function requestToken({ url, form, advice }: Grant): Promise<{ text: string; seconds: number }> {
  const { host } = new URL(url);
  const response = await fetch(url, {
    method: "POST",
    body: new URLSearchParams(form),
    redirect: "error",
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch((error: Error) => {
    throw new TokenError(
      `${host} could not be reached for a token: ${Object(error.cause).message ?? error.message}.`,
    );
  });
  const body: Record<string, unknown> = Object(await response.json().catch(() => ({})));
  if (response.ok && typeof body.access_token === "string") {
    return { text: body.access_token, seconds: Number(body.expires_in) || 0 };
  }
  // Microsoft's description goes on with lines of trace ids.
  const why = [body.error, body.error_description]
    .filter(Boolean)
    .join(": ")
    .split(/[\r\n]/)[0];
  const said = why?.slice(0, 400) || `status ${response.status}`;
  throw new TokenError(
    `${host} gave no token (${said}). ${response.status >= 500 ? "Try again later." : advice}`,
  );
}
