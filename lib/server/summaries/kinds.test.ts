import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { revealSecrets } from "@/lib/server/resources/export";
import { resourceHistory } from "@/lib/server/resources/history";
import { allResources, getResource } from "@/lib/server/resources/queries";
import { contextWithRules, importText, loggedEvents, testContext } from "@/lib/server/testing/contexts";
import { thirdPartyPath } from "@/lib/testing/fixtures";
import { loadSetup, saveForm } from "./setup";
import { KEY, resourceText, setupText } from "./testing/stand-in";

const examples = thirdPartyPath("summaries");
const BASE_URL = "http://127.0.0.1:4000";
const openai = { openai_model_id: "m" };

test.skipIf(!examples)("every public example imports", async () => {
  const context = await testContext();
  for (const name of readdirSync(examples).filter((name) => name.endsWith(".yaml")))
    await importText(context, readFileSync(join(examples, name)));
  const { policies, models, secrets } = await loadSetup(context);
  expect([policies.length, models.length, secrets.length]).toEqual([5, 4, 2]);
  expect(models.filter((model) => !model.openai)).toMatchObject([{ name: "example-bedrock-model" }]);
});

test.each([
  [resourceText("model", "m", {}), "missing or unsupported inference provider in spec"],
  [resourceText("model", "m", { openai: {} }), "spec.openai.openai_model_id is required"],
  [resourceText("model", "m", { bedrock: { bedrock_model_id: "x" } }), "spec.bedrock.region is required"],
  [resourceText("model", "m", { openai, bedrock: { bedrock_model_id: "x", region: "y" } }), "cannot be used with"],
  [resourceText("model", "teleport-cloud-default", { openai }), "is reserved"],
  [resourceText("model", "m", { openai: { ...openai, base_url: "host:4000" } }), "must start with http"],
  [resourceText("model", "m", { openai }, { "gatehouse/daily-token-budget": "1M" }), "number of tokens"],
  [resourceText("model", "m", { openai }).replace("v1", "v2"), "unsupported version v2, supported: v1"],
  [
    resourceText("secret", "s", { value: "x" }).replace('"version"', '"sub_kind":"a","version"'),
    "subkind must be empty",
  ],
  [resourceText("policy", "p", undefined), "spec is required"],
  [resourceText("policy", "p", { kinds: ["db"], model: "m", fliter: "x" }), "fliter"],
  [resourceText("secret", "s", {}), "spec.value is required"],
  [resourceText("policy", "p", { model: "m" }), "spec.kinds are required"],
  [resourceText("policy", "p", { kinds: ["ssh"] }), "spec.model is required"],
  [
    resourceText("policy", "p", { kinds: ["app"], model: "m" }),
    "unsupported kind in spec.kinds: app, supported: ssh, k8s, db",
  ],
  [
    resourceText("policy", "p", { kinds: ["db"], model: "m", filter: "a == b" }),
    "spec.filter has to be a valid predicate",
  ],
])("%s is refused: %s", async (text, message) => {
  const context = await testContext();
  await expect(async () => importText(context, text)).rejects.toThrow(message);
});

test("not even the host's administrator can read a secret back", async () => {
  const context = await testContext();
  await importText(context, `kind: inference_secret\nversion: v1\nmetadata: {name: key}\nspec:\n  value: ${KEY}\n`);
  const secrets = await allResources(context, "inference_secret");
  expect(secrets).toHaveLength(1);
  const shown = [
    await revealSecrets(context, secrets),
    await resourceHistory(context, "inference_secret", "key"),
    await loggedEvents(context),
  ];
  expect(JSON.stringify(shown)).not.toContain(KEY);
});

test("sending a secret to another address takes the right to update it", async () => {
  const context = await testContext();
  await importText(context, setupText(BASE_URL));
  const rule = { resources: ["inference_model"], verbs: ["*"] };
  const model = (name: string, base_url?: string, secret = "key") =>
    resourceText("model", name, { openai: { ...openai, api_key_secret_ref: secret, base_url } });
  const modeller = contextWithRules(context, [rule]);
  const elsewhere = "http://127.0.0.1:4001";
  for (const text of [
    model("small", elsewhere),
    model("new", elsewhere),
    model("small"),
    model("new", elsewhere, "later"),
  ])
    await expect(importText(modeller, text)).rejects.toMatchObject({ code: "forbidden" });

  await importText(modeller, model("second", `${BASE_URL}/`));
  await importText(
    contextWithRules(context, [rule, { resources: ["inference_secret"], verbs: ["update"] }]),
    model("small", elsewhere),
  );
  expect((await loadSetup(context)).models.map((each) => each.openai.baseUrl)).toEqual([BASE_URL, elsewhere]);
});

test("a form changes its own fields, and leaves comments and the rest", async () => {
  const context = await testContext();
  const head =
    "kind: inference_policy\nversion: v1\nmetadata:\n  name: p\nspec:\n  # Agreed with legal\n  kinds: [ssh]\n";
  await importText(context, `${head}  model: a\n  filter: session.user == "x"\n`);
  const { revision } = await getResource(context, "inference_policy", "p");
  const fields = Object.entries({ kinds: ["ssh"], model: "b", filter: "" }).map(([name, value]) => ({
    path: ["spec", name],
    value,
  }));
  await saveForm(context, { kind: "inference_policy", name: "p", revision, fields });
  expect((await getResource(context, "inference_policy", "p")).source).toBe(`${head}  model: b\n`);
});
