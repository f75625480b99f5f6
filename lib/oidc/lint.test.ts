import { expect, test } from "vitest";
import { lintConnector } from "./lint";
import { chooseRedirectUrl } from "./redirects";
import { connectorWith, mapping } from "./testing/connectors";

const GOOGLE = { issuer_url: "https://accounts.google.com", ...mapping("example.com", "access", "hd") };

test.each<[object, string[]]>([
  [{}, []],
  [mapping("team-*", "team-$1"), []],
  [mapping("^(ops|sre)$"), []],
  [mapping("^ops$|^sre$"), []],
  [mapping("^(access|team-red)$", "$1"), []],
  [GOOGLE, []],
  [mapping("devs", "acess"), ["missing-role"]],
  [mapping("*", "sso-$1"), ["missing-role"]],
  [mapping("^(?=a)a$"), ["invalid-pattern"]],
  [mapping("*", "$1"), ["any-role"]],
  [mapping("*", "$0"), ["any-role"]],
  [mapping("teleport-*", "${1}"), ["any-role"]],
  [mapping("*/*", "$2"), ["any-role"]],
  [mapping("^(?i)app\\.(?P<role>[a-z-]+)$", "$role"), ["any-role"]],
  [mapping("^(dev|prod)-\\d+-(.+)$", "$2"), ["any-role"]],
  [mapping("*", "$1_admin"), ["empty-reference"]],
  [mapping("devs", "{{external.role}}"), ["trait-template"]],
  [mapping("^ops|sre$"), ["ungrouped-alternation"]],
  [mapping("(?i)^admins$"), ["not-a-regex"]],
  [{ ...GOOGLE, max_age: "0s" }, ["max-age-unsupported"]],
  [{ issuer_url: "https://gitlab.com", max_age: "1h" }, ["max-age-unsupported", "prompt"]],
  [{ issuer_url: "https://accounts.google.com" }, ["no-groups"]],
  [{ issuer_url: "https://acme.okta.com" }, ["no-groups"]],
  [{ issuer_url: "https://acme.auth0.com" }, ["issuer"]],
  [{ issuer_url: "https://idp.test/realms/main/" }, ["issuer"]],
  [{ issuer_url: "https://HOST/realms/REALM" }, ["issuer"]],
  [{ issuer_url: "http://idp.test" }, ["issuer"]],
  [{ redirect_url: "https://console.test/callback" }, ["redirect"]],
  [{ allow_unverified_email: true }, ["unverified-email"]],
  [{ client_redirect_settings: { allowed_https_hostnames: ["*"] } }, ["any-host"]],
  [{ mfa: { client_id: "second" } }, ["mfa"]],
])("%j has the findings %j", (spec, codes) => {
  expect(lintConnector(connectorWith(spec), ["access", "team-red"]).map(({ code }) => code)).toEqual(codes);
});

test("the fix for a reference that runs on is to brace it", () => {
  expect(lintConnector(connectorWith(mapping("*", "$1_admin")))[0].hint).toBe("write ${1}_admin");
});

test.each([
  ["https://b.test", "https://b.test:443/x"],
  ["https://b.test:3080", "https://b.test:3080/x"],
  ["https://b.test:9", "https://b.test:3080/x"],
  ["https://c.test", "https://a.test/x"],
])("the console at %s uses the redirect URL %s", (origin, chosen) => {
  const urls = ["https://a.test/x", "https://<broken>", "https://b.test:3080/x", "https://b.test:443/x"];
  expect(chooseRedirectUrl(urls, origin)).toBe(chosen);
});
