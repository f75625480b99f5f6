import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readResources, readResourcesOrThrow } from "@/lib/resources/read";
import type { Context } from "@/lib/server/context";
import { exportResources, revealSecrets } from "@/lib/server/resources/export";
import { resourceHistory } from "@/lib/server/resources/history";
import { previewImport } from "@/lib/server/resources/import";
import { getResource } from "@/lib/server/resources/queries";
import { deleteResource } from "@/lib/server/resources/save";
import { describeOnEachEngine } from "@/lib/server/store/testing/stores";
import { contextWithRules, importText, loggedEvents, testContext } from "@/lib/server/testing/contexts";
import { thirdPartyPath } from "@/lib/testing/fixtures";

const TEXT = `kind: oidc
version: v3
metadata: {name: corp}
spec:
  # Ask the identity team before changing this.
  issuer_url: https://idp.test
  client_id: console
  client_secret: s3cret-login
  redirect_url: https://console.test/v1/webapi/oidc/callback
  claims_to_roles:
    - {claim: groups, value: devs, roles: [access]}
  mfa:
    enabled: true
    client_secret: s3cret-mfa
`;
const BLANKED = TEXT.replace(/s3cret-\w+/g, '""');
const RULE = "{kind: login_rule, version: v1, metadata: {name: all}, spec: {traits_expression: external}}";
const WRITER = [{ resources: ["oidc", "login_rule"], verbs: ["list", "readnosecrets", "create", "update"] }];

async function exported(context: Context, kind = "oidc", name = "corp") {
  return exportResources(await revealSecrets(context, [await getResource(context, kind, name)]), "yaml");
}

describeOnEachEngine((engine) => {
  test("the secrets are in no row, preview or event, and the author's comments stay", async () => {
    const context = await testContext(engine);
    const preview = await previewImport(context, readResourcesOrThrow(TEXT).resources);
    const entries = await importText(context, TEXT);
    const { db } = context.store;
    const rows = [await db.resource.findMany(), await db.resourceVersion.findMany(), await db.secret.findMany()];
    expect(JSON.stringify([preview, entries, rows, await loggedEvents(context)])).not.toContain("s3cret");
    expect((await getResource(context, "oidc", "corp")).source).toBe(BLANKED);
    expect(await exported(context)).toMatch(/s3cret-login[^]*s3cret-mfa/);
  });
});

test.each([
  ["an anchor", TEXT.replace("s3cret-login", "&shared s3cret-login").replace("s3cret-mfa", "*shared")],
  ["a comment", TEXT.replace("spec:", "spec:\n  # client_secret: s3cret-old")],
  ["a field in capitals", TEXT.replace("client_secret", "Client_Secret")],
  ["an escape", TEXT.replace("s3cret-login", '"s3cret\\x2dlogin"')],
])("a secret under %s is not left in the stored text", async (_, text) => {
  const context = await testContext();
  await importText(context, text);
  expect(JSON.stringify(await resourceHistory(context, "oidc", "corp"))).not.toContain("s3cret");
  expect(await exported(context)).toContain("s3cret-login");
});

test("a blanked copy keeps the secrets, a new secret is a change, and deleting removes them", async () => {
  const context = await testContext();
  const status = async (text: string) => (await importText(context, text))[0].status;
  expect([await status(TEXT), await status(TEXT), await status(BLANKED)]).toEqual(["new", "unchanged", "unchanged"]);
  expect(await status(TEXT.replace(/.*s3cret.*\n/g, ""))).toBe("changed");
  expect(await exported(context)).toMatch(/s3cret-login[^]*s3cret-mfa/);
  expect(await status(BLANKED.replace('""', "rotated"))).toBe("changed");
  expect(await exported(context)).toMatch(/rotated[^]*s3cret-mfa/);
  await deleteResource(context, "oidc", "corp");
  expect(await context.store.db.secret.count()).toBe(0);
  expect((await loggedEvents(context)).map(({ code }) => code)).toEqual(["T8100I", "T8102I", "T8102I", "T8101I"]);
});

test("a new connector needs the field client_secret", async () => {
  const text = TEXT.replace(/.*s3cret-login\n/, "");
  await expect(importText(await testContext(), text)).rejects.toThrow("missing required client_secret");
});

test("without the read verb, a secret can be neither exported nor sent to another issuer", async () => {
  const host = await testContext();
  await importText(host, TEXT);
  const writer = contextWithRules(host, WRITER);
  await expect(exported(writer)).rejects.toThrow('access denied to perform action "read"');
  const moved = (text: string) => importText(writer, text.replace("idp.test", "other.test"));
  await expect(moved(BLANKED)).rejects.toThrow("enter the client secrets again");
  await expect(moved(BLANKED.replace('""', "own"))).rejects.toThrow("enter the client secrets again");
  expect((await moved(BLANKED.replaceAll('""', "own")))[0].status).toBe("changed");
});

test("only an administrator decides who becomes one", async () => {
  const host = await testContext();
  const writer = contextWithRules(host, WRITER);
  for (const mapping of ["value: devs, roles: [editor]", 'value: "*", roles: [$1]', 'value: "^a|b$", roles: [ed]']) {
    const text = TEXT.replace("value: devs, roles: [access]", mapping);
    await expect(importText(writer, text), mapping).rejects.toThrow("can make an administrator");
  }
  await importText(writer, `${TEXT}---\n${RULE}`);
  await importText(host, TEXT.replace("[access]", "[editor]"));
  await expect(importText(writer, RULE.replace("all", "mine"))).rejects.toThrow("can make an administrator");
  const rotated = await importText(writer, BLANKED.replace("[access]", "[editor]").replace('""', "rotated"));
  expect(rotated[0].status).toBe("changed");
});

test("a login rule that cannot run is not stored", async () => {
  const text = RULE.replace("external", "external.groups");
  await expect(importText(await testContext(), text)).rejects.toThrow(
    "external.groups is a set, where a dict is needed",
  );
});

test.each([
  ["client_secret: s3cret-login", "client_secret: 31337", "spec.client_secret must be a string"],
  ["s3cret-login", "file:///s3cret", "cannot name a file"],
  ["{claim:", "{name:", "spec.claims_to_roles[0].claim is required"],
  ["[access]", "[]", "roles is empty"],
  ["name: corp", "name: local", "local is a reserved name"],
  ["client_id: console", "max_age: 1m0.5s\n  client_id: c", "cannot have sub-second units"],
  ["client_id: console", "max_age: -1s\n  client_id: c", "cannot be negative"],
  ["client_id: console", "google_service_account: s3cret\n  client_id: c", "google_admin_email is required"],
  [
    "client_id: console",
    "client_redirect_settings: {insecure_allowed_cidr_ranges: [10.0.0.1]}\n  client_id: c",
    "bad CIDR",
  ],
])("the reader refuses %j changed to %j, and repeats no secret", (from, to, message) => {
  const { resources, diagnostics } = readResources(TEXT.replace(from, to));
  expect(resources).toEqual([]);
  expect(diagnostics).toContainEqual(expect.objectContaining({ message: expect.stringContaining(message) }));
  expect(JSON.stringify(diagnostics)).not.toMatch(/s3cret|31337/);
});

const examples = thirdPartyPath("oidc");

describe.skipIf(!examples)("published examples", () => {
  test("each valid one imports with no warning, and exports unchanged", async () => {
    const context = await testContext();
    const files = readdirSync(examples!).filter((file) => /^(connector|login).*\.yaml$/.test(file));
    expect(files).toHaveLength(10);
    for (const file of files) {
      const text = readFileSync(join(examples!, file));
      const { resources, diagnostics } = readResources(text);
      expect(diagnostics, file).toEqual([]);
      await importText(context, text);
      for (const { kind, name, value } of resources) {
        expect(readResourcesOrThrow(await exported(context, kind, name)).resources[0].value).toEqual(value);
      }
    }
  });

  test("the invalid one gets each of its errors, located", () => {
    const { diagnostics } = readResources(readFileSync(join(examples!, "invalid-connector-mfa.yaml")));
    expect(diagnostics.map(({ line, path }) => `${line} ${path?.join(".")}`)).toEqual([
      "5 spec.claims_to_roles",
      "15 spec.mfa.acr_values",
      "16 spec.mfa.max_age",
    ]);
  });
});

test("a rule on auth_connector allows, and denies, as one on oidc does", async () => {
  const host = await testContext();
  await importText(host, TEXT);
  const anyConnector = [{ resources: ["auth_connector"], verbs: ["*"] }];
  expect((await getResource(contextWithRules(host, anyConnector), "oidc", "corp")).name).toBe("corp");
  const denied = contextWithRules(host, [{ resources: ["*"], verbs: ["*"] }], anyConnector);
  await expect(getResource(denied, "oidc", "corp")).rejects.toThrow("access denied");
});
