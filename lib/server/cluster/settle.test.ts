import { expect, test, vi } from "vitest";
import { importResources } from "@/lib/server/resources/import";
import { deleteResource } from "@/lib/server/resources/save";
import { sampleCompany } from "@/lib/server/sample/company";
import { contextWithRules, importText, loggedEvents } from "@/lib/server/testing/contexts";
import { findDifference, listDrift, listUnapplied } from "./differences";
import { applyToCluster, takeFromCluster } from "./settle";
import { linkedConsole, roleOf } from "./testing/linked";

vi.setConfig({ testTimeout: 120_000 });

async function edited(before, after) {
  const linked = await linkedConsole(undefined, []);
  const { context, cluster } = linked;
  cluster.configure({ enterprise: true });
  cluster.put(before);
  await linked.pull();
  await importText(context, JSON.stringify(after));
  const review = async () => (await findDifference(context, after.kind, after.metadata.name))!;
  const apply = async (overwrite = false, as = context) => applyToCluster(as, { ...(await review()), overwrite });
  return { ...linked, review, apply };
}

const dev = (login: string, deny?: object) => roleOf("dev", { logins: [login] }, deny);

test("an edit outlasts a pull, and reaches the cluster only when it is applied", async () => {
  const { context, cluster, pull, apply } = await edited(dev("old"), dev("new"));
  await pull();
  expect(await listUnapplied(context)).toMatchObject([{ name: "dev", action: "update" }]);
  expect(cluster.get("role", "dev").spec.allow.logins).toEqual(["old"]);
  expect(await apply()).toEqual({ dropped: [] });
  expect(cluster.get("role", "dev").spec.allow.logins).toEqual(["new"]);
  expect((await loggedEvents(context)).at(-1)).toMatchObject({ event: "cluster.apply", name: "dev" });
  await pull();
  expect([await listUnapplied(context), await listDrift(context)]).toEqual([[], []]);

  await deleteResource(context, "role", "dev");
  await apply();
  expect(cluster.list("role")).toEqual([]);
});

test("a change on the cluster since the review is drift, which only an overwrite replaces", async () => {
  const { context, cluster, apply, review } = await edited(dev("old"), dev("new"));
  const early = await review();
  cluster.put(dev("theirs"));
  await expect(apply(true)).rejects.toThrow("has changed on the cluster");
  expect(await listDrift(context)).toMatchObject([{ base: dev("old"), current: dev("theirs") }]);
  await expect(apply()).rejects.toThrow("has drifted");
  await expect(applyToCluster(context, { ...early, overwrite: true })).rejects.toThrow("review it again");
  expect(cluster.get("role", "dev")).toMatchObject(dev("theirs"));
  await apply(true);
  expect(cluster.get("role", "dev")).toMatchObject(dev("new"));
});

test("a pull finds drift and keeps the edit, until the cluster's copy is taken", async () => {
  const { context, cluster, pull, review, stored } = await edited(dev("old"), dev("new"));
  cluster.put(dev("theirs"));
  await pull();
  expect(await stored("role", "dev")).toEqual(dev("new"));
  await takeFromCluster(context, await review());
  expect([await stored("role", "dev"), await listDrift(context)]).toEqual([dev("theirs"), []]);
});

test("a field that the cluster drops is named, and stays as drift", async () => {
  const { context, pull, apply } = await edited(dev("old"), dev("old", { db_roles: ["admin"] }));
  expect(await apply()).toEqual({ dropped: ["spec.deny.db_roles"] });
  await pull();
  expect(await listDrift(context)).toMatchObject([{ drift: expect.stringContaining("spec.deny.db_roles") }]);
});

test("a refusal by the cluster or by the actor's roles leaves the edit waiting", async () => {
  const { context, apply } = await edited(dev("old"), { ...dev("new"), version: "v7" });
  await expect(apply()).rejects.toThrow('tctl: role version "v7" is not supported');
  await expect(
    apply(false, contextWithRules(context, [{ resources: ["role"], verbs: ["list", "read"] }])),
  ).rejects.toMatchObject({ code: "forbidden" });
  expect(await listUnapplied(context)).toHaveLength(1);
});

function connector(fields: object) {
  const spec = {
    issuer_url: "https://idp.example.com",
    client_id: "gatehouse",
    client_secret: "",
    redirect_url: "https://teleport.example.com/v1/webapi/oidc/callback",
    claims_to_roles: [{ claim: "groups", value: "dev", roles: ["access"] }],
  };
  return { kind: "oidc", version: "v2", metadata: { name: "okta" }, spec: { ...spec, ...fields } };
}

test("a connector whose secret was blanked keeps the cluster's", async () => {
  const { cluster, apply, store } = await edited(
    connector({ client_secret: "hunter2" }),
    connector({ display: "Okta" }),
  );
  await apply();
  expect(cluster.get("oidc", "okta").spec).toMatchObject({ display: "Okta", client_secret: "hunter2" });
  expect(JSON.stringify(await store.db.clusterCopy.findMany())).not.toContain("hunter2");
});

test("the cluster's secret does not go to another issuer, and no blank goes in its place", async () => {
  const { cluster, apply } = await edited(
    connector({ client_secret: "hunter2" }),
    connector({ issuer_url: "https://other.example.com" }),
  );
  await expect(apply()).rejects.toThrow("spec.client_secret");
  expect(cluster.get("oidc", "okta")).toMatchObject(connector({ client_secret: "hunter2" }));
});

test("a model's key is pulled as a name, and applied once it has a value", async () => {
  const key = (value: string) => ({
    kind: "inference_secret",
    version: "v1",
    metadata: { name: "key" },
    spec: { value },
  });
  const { context, cluster, apply, pull, review } = await edited(key("theirs"), key("ours"));
  expect(await review()).toMatchObject({ action: "update", drift: undefined });
  await apply();
  expect(cluster.get("inference_secret", "key").spec.value).toBe("ours");
  await pull();
  expect([await listUnapplied(context), await listDrift(context)]).toEqual([[], []]);
});

test("presets and sample data are not offered", async () => {
  const { context } = await linkedConsole(undefined, []);
  await importResources(context, sampleCompany(), { overwrite: false });
  expect(await listUnapplied(context)).toEqual([]);
});
