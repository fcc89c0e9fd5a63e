import { Prisma, type SsoProvider } from "../../../generated/prisma/client.js";
import type { App } from "../../../platform/app.js";
import { isSecureUrl } from "../../../platform/loopback.js";
import { decryptSecret, encryptSecret } from "../../../platform/secrets/cipher.js";
import { KeyError } from "../../../platform/secrets/keys.js";
import { recordActivity } from "../../ground/activity/record-activity.js";
import { refuse } from "../../ground/api/refusal.js";
import { discover, type Registration } from "./oidc/discover.js";
import { makeKey, type OwnKey } from "./saml/make-key.js";
import type { Metadata } from "./saml/read-metadata.js";
import { type SamlSettings, samlOf } from "./saml/settings.js";
import { findProvider } from "./sign-in-options.js";

/** What both protocols have. */
export interface Rules {
  tenantId: string;
  emailClaim?: string | null;
  idClaim?: string | null;
  idScopes?: string[];
  required?: boolean;
}

type Connection = Pick<SsoProvider, "issuer" | "clientId" | "scope" | "secret"> & { saml?: SamlSettings };

/** For the operator: no API reaches this, so no tenant can make the server fetch an address. */
export async function configureSso(app: App, given: Rules & Registration & { scope: string }): Promise<void> {
  const { issuer, clientId, clientSecret, scope } = given;
  if (!isSecureUrl(issuer)) {
    refuse("INVALID_INPUT", "The issuer must be an https URL, such as https://login.example.edu.");
  }
  await discover(given).catch((error: Error) => refuse("SSO_UNAVAILABLE", error.message));
  await store(app, given, { issuer, clientId, scope, secret: clientSecret });
}

/** Our own key outlasts a change of metadata, because the provider has its certificate. */
export async function configureSaml(
  app: App,
  rules: Rules,
  metadata: Metadata,
  newKey = false,
): Promise<void> {
  const before = newKey ? null : await findProvider(app, rules.tenantId);
  const { privateKey, certificate } = before?.saml ? keyOf(app, before) : await makeKey();
  const { issuer, ...rest } = metadata;
  const saml = { version: 1 as const, ...rest, ownCertificate: certificate };
  await store(app, rules, { issuer, clientId: null, scope: null, secret: privateKey, saml });
}

function keyOf(app: App, provider: SsoProvider): OwnKey {
  try {
    return {
      privateKey: decryptSecret(app.settings, provider)!,
      certificate: samlOf(provider).ownCertificate,
    };
  } catch (error) {
    if (!(error instanceof KeyError)) throw error;
    refuse(
      "SSO_UNAVAILABLE",
      `${error.message} It then needs --new-saml-key, and the provider our new metadata.`,
    );
  }
}

async function store(app: App, rules: Rules, connection: Connection): Promise<void> {
  const { tenantId, emailClaim = null, idClaim = null, idScopes = [], required = false } = rules;
  const row = {
    ...{ tenantId, emailClaim, idClaim, idScopes, required },
    ...connection,
    ...encryptSecret(app.settings, tenantId, connection.secret),
    saml: connection.saml ?? Prisma.DbNull,
  };
  await app.db.inTenant(tenantId, async (tx) => {
    await tx.ssoProvider.upsert({ where: { tenantId }, create: row, update: row });
    if (required) {
      await tx.signInCode.deleteMany({ where: { tenantId, method: { in: ["EMAIL", "ROUND_MAIL"] } } });
      await tx.session.deleteMany({ where: { method: { in: ["EMAIL", "ROUND_MAIL"] } } });
    }
    await recordActivity(tx, { tenantId }, "configureSso");
  });
}

/** Also ends the sessions that the provider vouched for. */
export async function removeSso(app: App, tenantId: string): Promise<void> {
  await app.db.inTenant(tenantId, async (tx) => {
    const { count } = await tx.ssoProvider.deleteMany({ where: { tenantId } });
    await tx.session.deleteMany({ where: { method: "SSO" } });
    if (count > 0) await recordActivity(tx, { tenantId }, "removeSso");
  });
}
