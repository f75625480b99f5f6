import type { IncomingMessage } from "node:http";
import { BlockList } from "node:net";
import fc from "fast-check";
import { expect, test } from "vitest";
import { seeded } from "@/lib/testing/seeded";
import { clientAddress, networkOf } from "./client-address";

const PROXY = "192.0.2.1";
const through = (forwarded: string) =>
  ({ headers: { "x-forwarded-for": forwarded }, socket: { remoteAddress: `::ffff:${PROXY}` } }) as IncomingMessage;
const ipV6 = fc.ipV6().filter((address) => !/^::ffff:\d+\./i.test(address));

test("only the last forwarded address counts, with or without its port, and only from a trusted proxy", () => {
  const last = fc.oneof(
    fc.ipV4().chain((address) => fc.tuple(fc.constant(address), fc.constantFrom(address, `${address}:443`))),
    ipV6.chain((address) => fc.tuple(fc.constant(address), fc.constantFrom(address, `[${address}]:443`))),
    fc.tuple(fc.constant(PROXY), fc.constantFrom("", "unknown", "1.2.3", "[]:1", "1.2.3.4 5")),
  );
  const property = fc.property(fc.array(fc.oneof(fc.ipV4(), fc.string())), last, (claimed, [address, written]) => {
    const request = through([...claimed, written].join(", "));
    expect([clientAddress(request, true), clientAddress(request, false)]).toEqual([address, PROXY]);
  });
  fc.assert(property, seeded(500));
});

test("two IPv6 addresses are one client exactly when they share a /64", () => {
  const sparse = fc
    .array(fc.constantFrom("0", "0", "0", "00A"), { minLength: 8, maxLength: 8 })
    .map((groups) => groups.join(":"));
  const property = fc.property(fc.oneof(sparse, ipV6), sparse, (first, second) => {
    const subnet = new BlockList();
    subnet.addSubnet(first, 64, "ipv6");
    expect(networkOf(first) === networkOf(second)).toBe(subnet.check(second, "ipv6"));
  });
  fc.assert(property, seeded(500));
});
