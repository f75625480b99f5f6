import { expect, test } from "vitest";
import type { Context } from "@/lib/server/context";
import { contextWithRules, importText, testContext } from "@/lib/server/testing/contexts";
import { revealSecrets } from "./export";
import { resourceHistory } from "./history";
import { allResources } from "./queries";

const cluster = (spec: string) => `kind: kube_cluster\nversion: v3\nmetadata: {name: prod}\nspec: ${spec}\n`;

async function revealed(context: Context) {
  const [{ value }] = await revealSecrets(context, await allResources(context, "kube_cluster"));
  return value.spec;
}

test("a kubeconfig is kept from the row and the history, and shown only to those who may update the cluster", async () => {
  const host = await testContext();
  await importText(host, cluster("{kubeconfig: c2VjcmV0}"));
  const held = [await host.store.db.resource.findMany(), await resourceHistory(host, "kube_cluster", "prod")];
  expect(JSON.stringify(held).toLowerCase()).not.toContain("c2vjcmv0");

  await expect(revealed(contextWithRules(host, []))).rejects.toThrow('"update" on "kube_cluster"');
  const keeper = contextWithRules(host, [{ resources: ["kube_cluster"], verbs: ["update"] }]);
  expect(await revealed(keeper)).toEqual({ kubeconfig: "c2VjcmV0" });
});

test("a blank kubeconfig keeps the stored one, and a cluster without the field has none", async () => {
  const host = await testContext();
  await importText(host, cluster("{kubeconfig: c2VjcmV0}"));
  await importText(host, cluster('{kubeconfig: "", aws: {}}'));
  expect(await revealed(host)).toEqual({ kubeconfig: "c2VjcmV0", aws: {} });

  await importText(host, cluster("{aws: {}}"));
  expect(await revealed(contextWithRules(host, []))).toEqual({ aws: {} });
  expect(await host.store.db.secret.count()).toBe(0);
});
