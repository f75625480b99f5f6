// These judge text only. Nothing is looked up or called.
import { expect, test } from "vitest";
import { hasSafeScheme, objectionTo } from "./destinations";

const ISSUER = new URL("https://idp.test");
const ELSEWHERE = new URL("https://keys.test");

test.each(["169.254.10.20", "::ffff:169.254.10.20", "fe80::1"])(
  "the link-local %s is barred even to the issuer",
  (address) => {
    expect(objectionTo(ISSUER, address, ISSUER)).toContain("link-local");
  },
);

test.each(["127.0.0.1", "127.8.8.8", "0.0.0.0", "::1", "::ffff:7f00:1"])(
  "only the issuer itself may be at %s",
  (address) => {
    expect(objectionTo(ELSEWHERE, address, ISSUER)).toContain("own host");
    expect(objectionTo(ISSUER, address, ISSUER)).toBeUndefined();
  },
);

test("private networks are open, since providers are often hosted there", () => {
  expect(objectionTo(ELSEWHERE, "10.1.2.3", ISSUER)).toBeUndefined();
});

test("an https issuer cannot send the server to plain http, and no issuer to another scheme", () => {
  const plain = new URL("http://idp.test");
  expect([hasSafeScheme(plain, ISSUER), hasSafeScheme(new URL("ftp://idp.test"), plain)]).toEqual([false, false]);
  expect([hasSafeScheme(plain, plain), hasSafeScheme(ELSEWHERE, ISSUER)]).toEqual([true, true]);
});
