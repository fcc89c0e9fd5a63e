import { isIPv4 } from "node:net";

/** Whether an address never leaves this machine. All of 127.0.0.0/8 is loopback (RFC 1122). */
export function isLoopback(url: string | URL): boolean {
  // Under a scheme such as smtp, a host is not normalised, and 127.0.0.999 is a name to be looked up.
  const host = new URL(url).hostname.toLowerCase();
  return host === "localhost" || host === "[::1]" || (isIPv4(host) && host.startsWith("127."));
}

/** Where secrets may be sent. */
export function isSecureUrl(text: string): boolean {
  const url = URL.canParse(text) ? new URL(text) : null;
  return url?.protocol === "https:" || (url?.protocol === "http:" && isLoopback(url));
}
