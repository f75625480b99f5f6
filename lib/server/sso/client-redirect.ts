/** Where a command-line login's token may be sent, and how it is kept from the browser that carries it. */
import { isIP } from "node:net";
import { CompactEncrypt, compactDecrypt } from "jose";
import { decodeJson } from "@/lib/common/json";
import { parseWebUrl } from "@/lib/common/urls";
import { tryCompilePattern } from "@/lib/language/pattern";
import type { ConnectorSpec } from "@/lib/resources/oidc";
import { ServiceError } from "@/lib/server/errors";
import { inRanges } from "./protocol/destinations";

export type Delivery = { user: string; roles: string[]; token: string; expires: string } | { error: string };

function isAllowedHost(
  { protocol, hostname, port }: URL,
  settings: ConnectorSpec["client_redirect_settings"],
): boolean {
  const host = hostname.replace(/^\[|\]$/g, "");
  if (protocol === "http:" && ["localhost", "127.0.0.1", "::1"].includes(host)) return true;
  if (isIP(host) && inRanges(host, settings?.insecure_allowed_cidr_ranges ?? [])) return true;
  const patterns = protocol === "https:" && port === "" ? (settings?.allowed_https_hostnames ?? []) : [];
  return patterns
    .map((pattern) => tryCompilePattern(pattern))
    .some((matches) => typeof matches === "function" && matches(host));
}

/** Teleport's `ValidateClientRedirect`. */
export function checkClientRedirect(address: string, { client_redirect_settings: settings }: ConnectorSpec): void {
  const url = parseWebUrl(address);
  const isPlain = url && !url.username && !url.password && !url.hash;
  if (!isPlain || url.pathname !== "/callback" || !/^\?secret_key=[0-9a-f]{64}$/.test(url.search)) {
    throw new ServiceError(
      "invalid",
      "the client redirect URL must be http(s)://HOST/callback?secret_key=KEY, with 32 bytes in hex",
    );
  }
  if (isAllowedHost(url, settings)) return;
  const remedy = "allow it in the connector's client_redirect_settings";
  throw new ServiceError("forbidden", `unknown custom client redirect URL hostname ${url.host}; ${remedy}`);
}

/** The key stays out of the URL, so the browser's history holds nothing that opens the rest. */
export async function deliveryUrl(address: string, delivery: Delivery): Promise<string> {
  const url = new URL(address);
  const response = await new CompactEncrypt(Buffer.from(JSON.stringify(delivery)))
    .setProtectedHeader({ alg: "dir", enc: "A256GCM" })
    .encrypt(Buffer.from(url.searchParams.get("secret_key")!, "hex"));
  url.search = new URLSearchParams({ response }).toString();
  return url.href;
}

/** Undefined unless it was made with this key. */
export async function openDelivery(response: string, key: Buffer): Promise<Delivery | undefined> {
  const opened = await compactDecrypt(response, key, { keyManagementAlgorithms: ["dir"] }).catch(() => undefined);
  return opened && (decodeJson(Buffer.from(opened.plaintext).toString()) as Delivery);
}
