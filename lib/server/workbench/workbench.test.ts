import { expect, test } from "vitest";
import { contextWithRules, importText, signedInAs, testContext } from "@/lib/server/testing/contexts";
import { loadWorkbench } from "./load";
import { referencesToRole } from "./references";

const resource = (kind: string, version: string, name: string, spec: object) => ({
  kind,
  version,
  metadata: { name },
  spec,
});

async function company() {
  const context = await testContext();
  const resources = [
    resource("role", "v7", "dev", { allow: { request: { roles: ["dev"] } } }),
    resource("role", "v7", "dev-lead", { allow: { logins: ["dev"] } }),
    resource("role", "v7", "intern", { allow: { request: { roles: ["dev"] } } }),
    resource("user", "v2", "ann", { roles: ["dev"] }),
    resource("user", "v2", "dev", { roles: ["dev-lead"] }),
    resource("oidc", "v3", "okta", {
      client_id: "gatehouse",
      client_secret: "secret",
      issuer_url: "https://127.0.0.1",
      redirect_url: "https://127.0.0.1/v1/webapi/oidc/callback",
      claims_to_roles: [{ claim: "groups", value: "engineers", roles: ["intern", "dev"] }],
    }),
    resource("role_policy", "v1", "bounded", { roles: ["intern"], within: ["dev"] }),
  ];
  await importText(context, JSON.stringify(resources));
  return context;
}

test("a role's references are those that name exactly that role, where a role is meant", async () => {
  const context = await company();
  await signedInAs(context, "bo", ["dev"]);
  expect(await referencesToRole(context, "dev")).toMatchObject({
    user: ["ann"],
    account: ["bo"],
    oidc: ["okta"],
    role: ["intern"],
    role_policy: ["bounded"],
  });
});

test("someone who may read one role is told of nothing else, and that there is more", async () => {
  const where = 'equals(resource.metadata.name, "dev")';
  const limited = contextWithRules(await company(), [{ resources: ["role"], verbs: ["list", "read"], where }]);
  expect(await referencesToRole(limited, "dev")).toEqual({ role: [] });
  expect(await loadWorkbench(limited)).toMatchObject({
    roles: [{ name: "dev", editable: false }],
    policies: [],
    partial: true,
  });
});
