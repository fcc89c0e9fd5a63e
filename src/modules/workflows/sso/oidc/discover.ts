import * as oidc from "openid-client";
import { isLoopback } from "../../../../platform/loopback.js";

const TIMEOUT_SECONDS = 10;
const KEEP_MS = 600_000;
/** How Entra ID names the issuer at /common and /organizations, and the directory of all personal accounts. */
const SHARED_ISSUER = /\{tenantid\}|9188040d-6c67-4c5b-b112-36a304b66dad/i;

export interface Registration {
  issuer: string;
  clientId: string;
  clientSecret: string | null;
}

/** One configuration for each way to present the secret, the likeliest first. */
export type Clients = [oidc.Configuration, ...oidc.Configuration[]];

const known = new Map<string, Promise<Clients>>();

/** The provider's endpoints and keys, kept for ten minutes. A failure's message is a sentence for the operator. */
export function discover(registration: Registration): Promise<Clients> {
  const key = JSON.stringify([registration.issuer, registration.clientId, registration.clientSecret]);
  const kept = known.get(key);
  if (kept) return kept;
  const found = fetchClients(registration);
  known.set(key, found);
  found.then(
    () => setTimeout(() => known.delete(key), KEEP_MS).unref(),
    () => known.delete(key),
  );
  return found;
}

async function fetchClients({ issuer, clientId, clientSecret }: Registration): Promise<Clients> {
  const url = new URL(issuer);
  const execute = [oidc.enableNonRepudiationChecks, ...(isLoopback(url) ? [oidc.allowInsecureRequests] : [])];
  const found = await oidc
    .discovery(url, clientId, undefined, oidc.None(), { timeout: TIMEOUT_SECONDS, execute })
    .catch(async (error) => {
      const named: unknown = error.cause?.body?.issuer;
      refuseIfShared(issuer, named);
      const reason = named ? `it calls itself ${named}` : await reasonOf(error);
      throw new Error(
        `${issuer} did not answer as an OpenID Connect issuer: ${reason}. Let this machine reach it, or correct it with "stablemate tenant sso set".`,
      );
    });
  const server = found.serverMetadata();
  refuseIfShared(issuer, server.issuer);
  if (clientSecret === null) return [found];
  const [basic, post] = [basicAuthentication(clientSecret), oidc.ClientSecretPost(clientSecret)];
  const offersBasic = server.token_endpoint_auth_methods_supported?.includes("client_secret_basic") ?? true;
  return (offersBasic ? [basic, post] : [post]).map((authentication) => {
    const client = new oidc.Configuration(server, clientId, undefined, authentication);
    client.timeout = TIMEOUT_SECONDS;
    for (const extend of execute) extend(client);
    return client;
  }) as Clients;
}

function refuseIfShared(issuer: string, named: unknown): void {
  if (!SHARED_ISSUER.test(String(named))) return;
  throw new Error(
    `${issuer} speaks for accounts outside your directory, whose owners could pose as your staff. Use https://login.microsoftonline.com/DIRECTORY_ID/v2.0.`,
  );
}

/** openid-client also escapes "-", "." and "_", which Google does not undo. A form's encoding leaves them. */
function basicAuthentication(secret: string): oidc.ClientAuth {
  const encode = (text: string): string => new URLSearchParams({ "": text }).toString().slice(1);
  return (_server, { client_id }, _body, headers) => {
    headers.set("authorization", `Basic ${btoa(`${encode(client_id)}:${encode(secret)}`)}`);
  };
}

/**
 * A provider lists the methods that it has, but may hold each client to the one that it was registered with. So a
 * refused client tries the next, which uses up no code, and the one that worked goes first from then on.
 */
export async function askForTokens<T>(
  clients: Clients,
  ask: (client: oidc.Configuration) => Promise<T>,
): Promise<T> {
  const refusals: unknown[] = [];
  for (const client of [...clients]) {
    try {
      const tokens = await ask(client);
      clients.unshift(...clients.splice(clients.indexOf(client), 1));
      return tokens;
    } catch (error) {
      // Shibboleth says invalid_request.
      const vague = error instanceof oidc.ResponseBodyError && error.error === "invalid_request";
      if (!refusesClient(error) && !vague) throw error;
      refusals.push(error);
    }
  }
  throw refusals.find(refusesClient) ?? refusals[0];
}

export function refusesClient(error: unknown): boolean {
  if (error instanceof oidc.WWWAuthenticateChallengeError) return true;
  return error instanceof oidc.ResponseBodyError && /^(invalid|unauthorized)_client$/.test(error.error);
}

/** Entra ID's discovery document names its cloud, whichever host serves it. */
export function isEntra(client: oidc.Configuration): boolean {
  return "cloud_instance_name" in client.serverMetadata();
}

/** A failure in a line, in the provider's words if it gave any, and without the tokens and claims that the error may carry. */
export async function reasonOf(failure: unknown): Promise<string> {
  const { message, cause } = failure as Error;
  const said =
    failure instanceof oidc.WWWAuthenticateChallengeError
      ? await failure.response.json().catch(() => failure.cause[0]?.parameters)
      : failure;
  const { error, error_description } = Object(said);
  const detail = error ? [error, error_description].filter(Boolean).join(": ") : undefined;
  const text = detail ?? (cause instanceof Error ? `${message} (${cause.message})` : message);
  return text
    .replace(/[\s\p{Cc}]+/gu, " ")
    .replace(/\.$/, "")
    .slice(0, 500);
}
