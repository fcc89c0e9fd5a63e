import { X509Certificate } from "node:crypto";
import { DOMParser } from "@xmldom/xmldom";
import { isSecureUrl } from "../../../../platform/loopback.js";
import { refuse } from "../../../ground/api/refusal.js";
import type { SamlSettings } from "./settings.js";

const METADATA = "urn:oasis:names:tc:SAML:2.0:metadata";
const SIGNATURE = "http://www.w3.org/2000/09/xmldsig#";
const PROTOCOL = "urn:oasis:names:tc:SAML:2.0:protocol";
const REDIRECT = "urn:oasis:names:tc:SAML:2.0:bindings:HTTP-Redirect";

export interface MetadataFile {
  name: string;
  bytes: Uint8Array;
}

export interface Metadata extends Pick<SamlSettings, "loginUrl" | "certificates" | "wantsSignedRequests"> {
  issuer: string;
}

/** Some providers write a file for each certificate. The last file decides the rest. */
export function readMetadata(files: MetadataFile[], issuer?: string): Metadata {
  const all = files.map((file) => readFile(file, issuer));
  const issuers = new Set(all.map((each) => each.issuer));
  if (issuers.size > 1) {
    refuse("INVALID_INPUT", `The files describe different providers: ${[...issuers].join(" and ")}.`);
  }
  return { ...all.at(-1)!, certificates: [...new Set(all.flatMap((each) => each.certificates))] };
}

function readFile({ name, bytes }: MetadataFile, wanted: string | undefined): Metadata {
  function fail(fault: string): never {
    refuse("INVALID_INPUT", `${name} ${fault}.`);
  }
  const document = parse(decode(bytes));
  if (!document)
    fail("is not well-formed XML without a DOCTYPE. Save the provider's metadata as it serves it");
  const roles = within(document, METADATA, "IDPSSODescriptor").filter((role) =>
    role.getAttribute("protocolSupportEnumeration")?.includes(PROTOCOL),
  );
  if (roles.length === 0) fail("describes no SAML 2.0 identity provider: it needs an IDPSSODescriptor");
  const [role, another] = roles.filter((each) => wanted === undefined || entityOf(each) === wanted);
  if (!role || another) {
    const some = roles.slice(0, 5).map(entityOf).join(", ") + (roles.length > 5 ? " and more" : "");
    fail(`describes ${some}. Choose one with --issuer`);
  }
  if (!entityOf(role)) fail("gives the provider no entityID");

  const loginUrl = within(role, METADATA, "SingleSignOnService")
    .find((service) => service.getAttribute("Binding") === REDIRECT)
    ?.getAttribute("Location")
    ?.trim();
  if (!loginUrl)
    fail("has no SingleSignOnService with the HTTP-Redirect binding. Turn it on at the provider");
  if (!isSecureUrl(loginUrl)) fail(`sends people to ${loginUrl}, which is not an https URL`);

  const certificates = within(role, METADATA, "KeyDescriptor")
    .filter((key) => key.getAttribute("use") !== "encryption")
    .flatMap((key) => within(key, SIGNATURE, "X509Certificate"))
    .map(({ textContent }) => toPem(textContent ?? "") ?? fail("has a damaged certificate"));
  if (certificates.length === 0) fail("has no signing certificate, so no answer could be trusted");
  const wantsSignedRequests = /^(true|1)$/.test(role.getAttribute("WantAuthnRequestsSigned") ?? "");
  return { issuer: entityOf(role), loginUrl, certificates, wantsSignedRequests };
}

/** PowerShell saves UTF-16. */
function decode(bytes: Uint8Array): string {
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  return new TextDecoder(encoding).decode(bytes).trim();
}

function parse(text: string): Document | undefined {
  const errorHandler = (): never => {
    throw new Error("Not XML");
  };
  try {
    const document = new DOMParser({ errorHandler }).parseFromString(text, "text/xml");
    return document.documentElement && !document.doctype ? document : undefined;
  } catch {
    return undefined;
  }
}

function within(parent: Document | Element, namespace: string, name: string): Element[] {
  return Array.from(parent.getElementsByTagNameNS(namespace, name));
}

function entityOf(role: Element): string {
  return (role.parentNode as Partial<Element>).getAttribute?.("entityID")?.trim() ?? "";
}

function toPem(base64: string): string | undefined {
  try {
    return new X509Certificate(Buffer.from(base64, "base64")).toString();
  } catch {
    return undefined;
  }
}
