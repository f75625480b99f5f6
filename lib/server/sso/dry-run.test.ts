import { expect, test } from "vitest";
import { connectorWith } from "@/lib/oidc/testing/connectors";
import { contextWithRules, importText, signedInAs, testContext } from "@/lib/server/testing/contexts";
import { dryRunLogin } from "./dry-run";

const claims = '{"email": "ana@example.com", "groups": ["devs"]}';
const connector = { text: JSON.stringify(connectorWith()) };
const rule = (name: string, login: string) =>
  `{kind: login_rule, version: v1, metadata: {name: ${name}}, spec: {traits_expression: 'external.add_values("logins", "${login}")'}}`;

async function prepare() {
  const host = await testContext();
  await importText(host, `${rule("saved", "ubuntu")}\n---\n{kind: node, version: v2, metadata: {name: web}}`);
  return host;
}

test("a draft rule runs beside the saved ones, or in place of its own, and decides the reach", async () => {
  const host = await prepare();
  const logins = async (name: string) =>
    (await dryRunLogin(host, { claims, connector, rule: { text: rule(name, "root") } })).reach;
  expect(await logins("new")).toMatchObject([
    { kind: "node", count: 1, resources: [{ name: "web", as: "root, ubuntu" }] },
  ]);
  expect(await logins("saved")).toMatchObject([{ resources: [{ as: "root" }] }]);
});

test("a name that a local account has is refused, and reaches nothing", async () => {
  const host = await prepare();
  await signedInAs(host, "ana@example.com", ["access"]);
  const { identity, reach } = await dryRunLogin(host, { claims, connector });
  expect(identity.problems).toMatchObject([{ cause: expect.stringContaining("local user with name") }]);
  expect(reach).toBeUndefined();
});

test("it shows nothing that the actor may not read, and says so", async () => {
  const host = await prepare();
  await signedInAs(host, "ana@example.com", ["access"]);
  const result = await dryRunLogin(contextWithRules(host, [{ resources: ["oidc"], verbs: ["list"] }]), {
    claims,
    connector,
  });
  expect(JSON.stringify(result)).not.toMatch(/ubuntu|web|local user/);
  expect(result.identity.caveats).toEqual([
    expect.stringContaining("every login rule"),
    expect.stringContaining("every role"),
  ]);
});
