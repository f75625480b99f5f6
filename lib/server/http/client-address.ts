import type { IncomingMessage } from "node:http";
import { isIP, isIPv6 } from "node:net";

/** Some proxies add the client's port. */
const WITH_PORT = /^(?:\[(.*)\]|([\d.]+))(?::\d+)?$/;

/** A proxy adds the address that it sees to the end of `X-Forwarded-For`. All before that is the client's own word. */
export function clientAddress({ headers, socket }: IncomingMessage, trustProxy?: boolean): string {
  const last = trustProxy ? (String(headers["x-forwarded-for"]).split(",").at(-1)?.trim() ?? "") : "";
  const forwarded = last.replace(WITH_PORT, "$1$2");
  return (isIP(forwarded) ? forwarded : (socket.remoteAddress ?? "")).replace(/^::ffff:(?=\d+\.)/i, "");
}

/** An IPv4 address, or the /64 around an IPv6 one, since a single machine may use all of that. */
export function networkOf(address: string): string {
  if (!isIPv6(address)) return address;
  const canonical = new URL(`http://[${address.split("%")[0]}]`).hostname.slice(1, -1);
  const [before = [], after = []] = canonical.split("::").map((half) => half.split(":").filter(Boolean));
  const groups = [...before, ...Array<string>(8 - before.length - after.length).fill("0"), ...after];
  return `${groups.slice(0, 4).join(":")}::/64`;
}
