/** Where the server lets itself be sent. An administrator chose the issuer; its other endpoints are the provider's word. */
import { BlockList, isIPv6 } from "node:net";
import { isLoopback } from "@/lib/common/urls";

export function inRanges(address: string, ranges: readonly string[]): boolean {
  const list = new BlockList();
  const familyOf = (text: string): "ipv4" | "ipv6" => (isIPv6(text) ? "ipv6" : "ipv4");
  for (const [network = "", bits] of ranges.map((range) => range.split("/"))) {
    list.addSubnet(network, Number(bits), familyOf(network));
  }
  return list.check(address, familyOf(address));
}

/** No provider lives here, and clouds' metadata services do. */
const LINK_LOCAL = ["169.254.0.0/16", "fe80::/10", "fd00:ec2::/32", "100.100.100.200/32"];
const THIS_HOST = ["127.0.0.0/8", "0.0.0.0/8", "::1/128", "::/128"];

/** Why `url`, which resolves to `address`, may not be called on behalf of `issuer`. */
export function objectionTo(url: URL, address: string, issuer: URL): string | undefined {
  if (inRanges(address, LINK_LOCAL)) return `${address} is a link-local or metadata address`;
  const chosen = url.hostname === issuer.hostname || isLoopback(issuer.hostname);
  return !chosen && inRanges(address, THIS_HOST) ? "it is on the console's own host, and the issuer is not" : undefined;
}

/** An https issuer's endpoints are all https. */
export function hasSafeScheme(url: URL, issuer: URL): boolean {
  return url.protocol === "https:" || (url.protocol === "http:" && issuer.protocol === "http:");
}
