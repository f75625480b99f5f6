import { expect, test } from "vitest";
import { checkClientRedirect, deliveryUrl, openDelivery } from "./client-redirect";

const KEY = "ab".repeat(32);
const TAIL = `/callback?secret_key=${KEY}`;
const SPEC = {
  client_id: "console",
  redirect_url: [],
  claims_to_roles: [],
  client_redirect_settings: {
    allowed_https_hostnames: ["remote.test", "*.dev.test", "^\\d+\\.box\\.test$", "^(?=invalid)$"],
    insecure_allowed_cidr_ranges: ["192.0.2.0/24", "2001:db8::/96"],
  },
};

test.each([
  ...[
    "http://localhost:1",
    "http://127.0.0.1:8000",
    "http://[::1]:2",
    "http://192.0.2.7:81",
    "https://[2001:db8::5]:8",
  ],
  ...["https://remote.test", "https://remote.test:443", "https://a.dev.test", "https://12.box.test"],
])("a token may go to %s", (origin) => {
  expect(() => checkClientRedirect(origin + TAIL, SPEC)).not.toThrow();
});

test.each([
  ...["https://localhost", "http://localhost.other.test", "http://198.51.100.1", "http://remote.test"],
  ...["https://remote.test:8443", "https://remote.test.other.test", "https://a.box.test"],
])("a token may not go to %s", (origin) => {
  expect(() => checkClientRedirect(origin + TAIL, SPEC)).toThrow("unknown custom client redirect URL hostname");
});

test.each([
  `http://localhost/other?secret_key=${KEY}`,
  `http://localhost${TAIL}&more=1`,
  `http://localhost${TAIL}#part`,
  `http://user@localhost${TAIL}`,
  `ftp://192.0.2.7${TAIL}`,
  "http://localhost/callback",
])("%s has the wrong form", (url) => {
  expect(() => checkClientRedirect(url, SPEC)).toThrow("the client redirect URL must be");
});

test("what the browser carries opens only with the key, which it does not carry", async () => {
  const url = await deliveryUrl(`http://localhost${TAIL}`, { error: "no" });
  const response = new URL(url).searchParams.get("response")!;
  expect(url).not.toContain(KEY);
  expect(await openDelivery(response, Buffer.from(KEY, "hex"))).toEqual({ error: "no" });
  expect(await openDelivery(response, Buffer.alloc(32))).toBeUndefined();
});
