import type { SsoProvider } from "../../../generated/prisma/client.js";
import type { App } from "../../../platform/app.js";
import { decryptSecret } from "../../../platform/secrets/cipher.js";
import { KeyError } from "../../../platform/secrets/keys.js";
import { refuse } from "../../ground/api/refusal.js";
import { findTenantByHandle } from "../../ground/tenants/handle.js";
import { findProvider } from "./sign-in-options.js";

/** Enough for a second factor and a forgotten password. */
export const ATTEMPT_MS = 30 * 60_000;

export interface Provider extends SsoProvider {
  handle: string;
}

export interface Attempt {
  /** Where to send the browser. */
  url: string;
  /** For that browser alone to bring back. */
  memo: string;
}

export async function requireProvider(app: App, handle: string): Promise<Provider> {
  const tenant = await findTenantByHandle(app, handle);
  const provider = tenant && (await findProvider(app, tenant.id));
  if (!provider) refuse("SSO_UNAVAILABLE", "No tenant with this handle has single sign-on.");
  return { ...provider, handle: tenant.handle };
}

export function secretOf(app: App, provider: SsoProvider): string | null {
  try {
    return decryptSecret(app.settings, provider);
  } catch (error) {
    if (error instanceof KeyError) refuse("SSO_UNAVAILABLE", error.message);
    throw error;
  }
}
