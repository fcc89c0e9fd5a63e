import { once } from "node:events";
import http from "node:http";
import https from "node:https";
import WebSocket from "ws";
import { localUrl } from "../../platform/app.js";
import { isLoopback } from "../../platform/loopback.js";
import { LIMITS } from "../guards/limits.js";
import { type Check, type Finding, failureOf, ok, problem, warning } from "./finding.js";

const ANSWER_MS = 10_000;
const REFUSAL_MS = 1500;

/** Goes to the address as a browser would, through whatever stands in front. */
export const checkPublicAddress: Check = async ({ publicUrl, host, port, trustedProxies }) => {
  const local = localUrl(host, port);
  if (!publicUrl) {
    return [
      warning(`PUBLIC_URL is not set, so links lead to ${local}. Set it to the address that people use.`),
    ];
  }
  const findings = await checkAnswers(publicUrl, local);
  const secure = publicUrl.startsWith("https:");
  if (!secure && !isLoopback(publicUrl)) {
    findings.push(warning("Sign-ins travel unencrypted. Put a proxy with TLS in front, and use https."));
  }
  if (secure && trustedProxies === 0) {
    findings.push(
      warning("Everyone shares the proxy's address, and so its limits. Set STABLEMATE_TRUSTED_PROXIES."),
    );
  }
  return findings;
};

async function checkAnswers(url: string, local: string): Promise<Finding[]> {
  const fault = await whyNotServed(url);
  if (!fault)
    return [ok(`Stablemate answers at ${url}.`), ...(await checkSocket(url)), ...(await checkUpload(url))];
  if (await whyNotServed(local)) {
    return [warning(`No server answers at ${url} (${fault}) or at ${local}. Check again once it runs.`)];
  }
  return [
    problem(`The server answers at ${local}, but not at ${url}: ${fault}. Check PUBLIC_URL and the proxy.`),
  ];
}

async function whyNotServed(url: string): Promise<string | undefined> {
  try {
    const response = await fetch(`${url}/healthz`, {
      redirect: "manual",
      signal: AbortSignal.timeout(ANSWER_MS),
    });
    if ((await response.text()) === '{"status":"ok"}') return undefined;
    const location = response.headers.get("location");
    return location ? `it leads on to ${location}` : `another program answers with status ${response.status}`;
  } catch (error) {
    return failureOf(error);
  }
}

async function checkSocket(url: string): Promise<Finding[]> {
  const socket = new WebSocket(`ws${url.slice("http".length)}/graphql`, "graphql-transport-ws", {
    handshakeTimeout: ANSWER_MS,
  });
  try {
    await once(socket, "open");
    socket.terminate();
    return [];
  } catch (error) {
    return [
      problem(
        `WebSockets do not get through (${failureOf(error)}), so pages will not update. Have the proxy pass the Upgrade and Connection headers on /graphql.`,
      ),
    ];
  }
}

/** Announces the largest upload and sends none of it. A proxy refuses by the length alone, and not in JSON. */
async function checkUpload(url: string): Promise<Finding[]> {
  const request = (url.startsWith("https:") ? https : http).request(`${url}/graphql`, {
    method: "POST",
    headers: { "content-type": "application/json", "content-length": LIMITS.adminBodyMb * 2 ** 20 },
    signal: AbortSignal.timeout(REFUSAL_MS),
  });
  request.on("error", () => {}).flushHeaders();
  const [response]: http.IncomingMessage[] = await once(request, "response").catch(() => []);
  request.destroy();
  if (response?.statusCode !== 413 || response.headers["content-type"]?.includes("json")) return [];
  return [
    warning(
      `The proxy refuses large imports. Let it take requests of ${LIMITS.adminBodyMb} MB: in nginx, client_max_body_size.`,
    ),
  ];
}
