import { expect, test, vi } from "vitest";
import { locksOn } from "@/lib/server/locks/in-force";
import { describeOnEachEngine } from "@/lib/server/store/testing/stores";
import { importText, signedInAs } from "@/lib/server/testing/contexts";
import { loadCopies } from "./copies";
import { listDrift, listUnapplied } from "./differences";
import { CLUSTER_KINDS } from "./kinds";
import { merge } from "./merge";
import { clusterStatus } from "./status";
import { linkedConsole, lockOf, roleOf } from "./testing/linked";
import { realCall } from "./testing/stand-in";

vi.setConfig({ testTimeout: 120_000 });

const byKind = ({ kinds }) => Object.fromEntries(kinds.map((outcome) => [outcome.kind, outcome]));

describeOnEachEngine((engine) => {
  test("a pull brings the cluster's resources, and the next only what changed", async () => {
    const { context, store, cluster, pull, stored, stateOf } = await linkedConsole(engine, [
      "roles",
      "users",
      "nodes",
      "locks",
    ]);
    expect(byKind(await pull())).toMatchObject({
      role: { changed: 17 },
      user: { changed: 9 },
      node: { changed: 4 },
      login_rule: { status: "unsupported" },
    });
    expect(await locksOn(store, { login: "deploy" })).toHaveLength(1);
    expect(await stateOf("incident-4711")).toEqual({ state: "in force", cluster: "teleport.example.com" });
    expect([await listUnapplied(context), await listDrift(context), await store.db.job.count()]).toEqual([[], [], 0]);

    for (const node of cluster.list("node"))
      cluster.put({ ...node, metadata: { ...node.metadata, expires: "2040-01-01T00:00:00Z" } });
    cluster.put(roleOf("dev", { logins: ["other"] }));
    cluster.remove("lock", "incident-4711");
    expect(byKind(await pull())).toMatchObject({ role: { changed: 1 }, node: { changed: 0 }, lock: { changed: 1 } });
    expect(await stored("lock", "incident-4711")).toBeUndefined();
  });
});

test("an app that only its agents list is pulled once", async () => {
  const { cluster, pull } = await linkedConsole(undefined, []);
  cluster.configure({ enterprise: true });
  const app = { kind: "app", version: "v3", metadata: { name: "wiki" }, spec: { uri: "http://localhost:8080" } };
  for (const name of ["one", "two"])
    cluster.put({ kind: "app_server", version: "v3", metadata: { name }, spec: { app } });
  expect(byKind(await pull()).app).toMatchObject({ status: "pulled", count: 1, changed: 1 });
});

test("a forbidden kind is reported, keeps what it had, and stops no other", async () => {
  const { context, cluster, pull, stored } = await linkedConsole();
  await pull();
  cluster.configure({ denied: ["user"] });
  cluster.put(roleOf("fresh", {}));
  expect(byKind(await pull())).toMatchObject({ user: { status: "forbidden" }, role: { changed: 1 } });
  expect(await stored("user", "alice")).toBeDefined();
  expect((await clusterStatus(context)).parts.filter(({ failing }) => failing)).toMatchObject([
    { name: "Users", lastSuccessAt: expect.any(Date) },
  ]);
});

test("a pull that is cut off, garbled or filtered deletes nothing", async () => {
  const { store, cluster, pull } = await linkedConsole();
  await pull();
  const held = await store.db.resource.count();
  cluster.remove("user", "alice");
  const prints = (stdout: string) => ({ stdout, stderr: "", exit: 0 });
  for (const faults of [
    { "get nodes": realCall("remote: nothing listens on the port") },
    { "get users": prints("") },
    { "get users": prints('[{"kind": "user", "metadata": {}}]'), "get nodes": prints("null") },
  ]) {
    cluster.configure({ faults });
    expect((await pull()).kinds.some(({ reason }) => reason)).toBe(true);
    expect(await store.db.resource.count()).toBe(held);
  }
});

test("another cluster's answer deletes nothing of the first's", async () => {
  const { cluster, pull, stored } = await linkedConsole();
  await pull();
  cluster.configure({ name: "other.example.com" });
  cluster.remove("user", "alice");
  await pull();
  expect(await stored("user", "alice")).toBeDefined();
});

test("a list from before a push does not delete the lock that was pushed", async () => {
  const { context, store, push, stored } = await linkedConsole(undefined, []);
  const copiesBefore = await loadCopies(store, "lock");
  await importText(context, JSON.stringify(lockOf("incident", { user: "mallory" })));
  await push();
  await merge(store, { kind: CLUSTER_KINDS[0], documents: [], copiesBefore }, true);
  expect(await stored("lock", "incident")).toBeDefined();
});

test("a role that would cost an account the console, or that one holds, is held back as drift", async () => {
  const { context, cluster, pull, stored } = await linkedConsole(undefined, []);
  cluster.put(roleOf("ops", { rules: [{ resources: ["*"], verbs: ["*"] }] }));
  cluster.put(roleOf("extra", {}));
  await pull();
  await signedInAs(context, "root", ["gatehouse-admin"]);
  await signedInAs(context, "ada", ["ops", "extra"]);
  for (const name of ["ops", "gatehouse-admin", "fresh"]) cluster.put(roleOf(name, { logins: ["x"] }));
  cluster.remove("role", "extra");
  await pull();
  expect(await listDrift(context)).toMatchObject([
    { name: "extra", drift: expect.stringContaining("still in use") },
    { name: "ops", drift: expect.stringContaining('"ada" could no longer administer') },
  ]);
  for (const name of ["ops", "gatehouse-admin"])
    expect(await stored("role", name)).toMatchObject({ spec: { allow: { rules: [{ verbs: ["*"] }] } } });
  expect(await stored("role", "fresh")).toBeDefined();
});

test.each([
  "this feature requires Teleport Enterprise",
  "this Teleport cluster is not licensed for login rules",
  "session recording summarization is only available with an enterprise license",
])("a kind of which a newer cluster says “%s” holds up no removal", async (message) => {
  const { cluster, pull, stored } = await linkedConsole(undefined, ["locks"]);
  cluster.configure({ faults: { "get login_rule": { stdout: "", stderr: `ERROR: ${message}\n`, exit: 1 } } });
  await pull();
  cluster.remove("lock", "incident-4711");
  expect(byKind(await pull()).login_rule).toMatchObject({ status: "unsupported" });
  expect(await stored("lock", "incident-4711")).toBeUndefined();
});
