// It runs the built command, so build first.
import { expect, onTestFinished, test, vi } from "vitest";
import { apiAs, linkIn, PASSWORD } from "@/e2e/support/accounts";
import { postAction } from "@/e2e/support/actions";
import { recorderFor, setRecordingConfig } from "@/e2e/support/recorder";
import { watchLocks } from "@/lib/client/locks";
import { lockOn, namesOf } from "@/lib/locks/testing/locks";
import { ANSWER, answering, setupText, startStandIn } from "@/lib/server/summaries/testing/stand-in";
import { startDeployment } from "./testing/deployment";

const STRICT =
  "{kind: cluster_auth_preference, version: v2, metadata: {name: cluster-auth-preference}, spec: {locking_mode: strict}}";
const SUMMARISED = { state: "SUMMARY_STATE_SUCCESS" };
const CLUSTER_STATUS = ["cluster", "status", "--format", "json"];
const ONCE_FOR_A_SESSION = ["session.end", "session.start", "session.summarized", "session.upload"];

const until = (check) => vi.waitFor(check, { timeout: 120_000, interval: 200 });

test("two replicas lose nothing and repeat nothing through a kill and restarts", { timeout: 600_000 }, async (t) => {
  const { database, balancer, cluster, startReplica } = await startDeployment(t);
  const unanswered: (() => void)[] = [];
  const model = await startStandIn((response, call) => unanswered.push(() => answering()(response, call)));
  onTestFinished(model.close);

  // Both start at once on an empty database. A link from one, and a session, work on the other.
  const [a, b] = await Promise.all([startReplica(), startReplica()]);
  await until(() => expect([a.output(), b.output()]).toEqual(Array(2).fill(expect.stringContaining("?token="))));
  const secret = new URL(linkIn(a.output())).searchParams.get("token");
  await postAction(b.url, "redeemLinkAction", { secret, name: "admin", password: PASSWORD });
  const signedIn = await postAction(a.url, "signInAction", { name: "admin", password: PASSWORD });
  const browser = { Cookie: signedIn.headers.getSetCookie()[0].split(";")[0], Accept: "text/html" };
  const open = (origin: string) => fetch(`${origin}/locks`, { headers: browser, redirect: "manual" });
  expect((await open(b.url)).status).toBe(200);

  const balanced = { ...a, url: balancer.url };
  const { token, api } = await apiAs(balanced, "operator", ["gatehouse-admin"]);
  const read = async (path: string) => (await api(path)).json();
  const headers = { Authorization: `Bearer ${token}`, "Content-Type": "application/json" };
  const lock = (origin: string, user: string) =>
    fetch(`${origin}/api/v1/resources/lock/${user}`, {
      method: "PUT",
      headers,
      body: JSON.stringify(lockOn(user, { user })),
    });
  const sentToCluster = () => cluster.calls().filter((call) => call.includes("create")).length;
  function watch(addr: string) {
    const watcher = watchLocks({ addr, token, staleAfterMs: 1000 });
    onTestFinished(() => watcher.close());
    return watcher.ready.then(() => watcher);
  }
  await a.cli(["create", "-f", "-"], `${setupText(model.url)}---\n${STRICT}`);
  await setRecordingConfig(b, { mode: "node-sync" });

  // A lock made on one reaches the other's watcher, and the cluster.
  const onB = await watch(b.url);
  expect((await lock(a.url, "mallory")).ok).toBe(true);
  await until(() => expect(namesOf(onB.locks())).toEqual(["mallory"]));
  await until(() => expect(cluster.get("lock", "mallory")).toBeDefined());

  // A session is recorded through both.
  const session = (await recorderFor(balanced, "alice")).run("while read line; do echo got $line; done");
  onTestFinished(() => void session.child.kill("SIGKILL"));
  const tookSlices = () => new Set(balancer.served.filter(({ path }) => /\/slices/.test(path)).map((it) => it.target));
  for (let line = 0; line < 4 || tookSlices().size < 2; line++) {
    session.child.stdin.write(`${line}\n`);
    await until(() => expect(session.printed.stdout).toContain(`got ${line}\r\n`));
  }
  session.child.stdin.end();
  expect(await session.exited).toBe(0);
  const sid = session.sid();

  // The one that is waiting for the summary is killed, and the other takes the job over.
  await until(() => expect(model.calls).toHaveLength(1));
  const metrics = await (await fetch(`${a.url}/metrics`, { headers })).text();
  const [killed, survivor] = /openai_api_requests_in_flight\{.*\} 1$/m.test(metrics) ? [a, b] : [b, a];
  await until(async () => expect(JSON.parse(await a.cli(CLUSTER_STATUS)).pushes).toEqual([]));
  balancer.targets.delete(killed.url);
  await killed.kill("SIGKILL");

  // Its successor needs the same key and bucket, and does not end the link by having no tctl.
  await expect(startReplica({ GATEHOUSE_SECRET_KEY: "ab".repeat(32) })).rejects.toThrow("does not share a secret key");
  await expect(startReplica({ GATEHOUSE_SESSIONS_URI: undefined })).rejects.toThrow("recordings in another place");
  const successor = await startReplica({ GATEHOUSE_TCTL: undefined });
  const watcher = await watch(survivor.url);
  await until(() => expect(model.calls).toHaveLength(2));

  // PostgreSQL crashes with that summary, a lock's push and a session under way. The first two finish meanwhile.
  const slice = (...chunks: object[]) =>
    api("/sessions/interrupted/slices", { method: "POST", headers, body: JSON.stringify({ chunks }) });
  const time = new Date().toISOString();
  const print = (ei: number, text: string) => ({ ei, time, event: "print", data: btoa(text) });
  const rest = [print(2, "after\r\n"), { ei: 3, time, event: "session.end" }];
  expect((await slice({ ei: 0, time, event: "session.start" }, print(1, "before\r\n"))).status).toBe(200);
  cluster.configure({ faults: { create: "wait" } });
  expect((await lock(successor.url, "trudy")).ok).toBe(true);
  await until(() => expect(sentToCluster()).toBe(2));
  await database.stop("immediate");
  unanswered[1]();
  cluster.configure({});
  await until(() => expect(cluster.get("lock", "trudy")).toBeDefined());

  await until(() => expect(watcher.check({ user: "alice" })).toMatchObject({ allowed: false, reason: "stale" }));
  expect((await slice(...rest)).status).toBe(503);
  for (const { url } of [survivor, successor]) {
    const answers = [await lock(url, "refused"), await open(url), await fetch(`${url}/readyz`)];
    expect(answers.map(({ status }) => status)).toEqual([503, 503, 503]);
    for (const answer of answers.slice(0, 2)) expect(await answer.text()).toContain("database cannot be reached");
    expect((await fetch(`${url}/healthz`)).status).toBe(200);
  }

  // It comes back, and then restarts once more in good order.
  await database.start();
  await until(async () => expect(await read(`/sessions/${sid}/summary`)).toMatchObject(SUMMARISED));
  await until(async () => expect((await slice(...rest)).status).toBe(200));
  await until(() => expect(model.calls).toHaveLength(3));
  await database.stop("fast");
  await database.start();
  unanswered[2]();
  await until(async () => expect((await lock(successor.url, "oscar")).ok).toBe(true));
  await until(() => expect(watcher.check({ user: "oscar" })).toMatchObject({ reason: "locked" }));
  await until(() => expect(watcher.check({ user: "alice" })).toEqual({ allowed: true }));
  await until(async () => expect(await read("/sessions/interrupted/summary")).toMatchObject(SUMMARISED));
  await until(async () => expect(JSON.parse(await survivor.cli(CLUSTER_STATUS)).pushes).toEqual([]));

  // Only the call whose replica was killed was made again.
  expect([model.calls.length, sentToCluster()]).toEqual([3, 3]);
  const locked = ["mallory", "oscar", "trudy"];
  expect([namesOf(watcher.locks()).sort(), namesOf(cluster.list("lock"))]).toEqual([locked, locked]);
  for (const { url } of [survivor, successor]) {
    const text = async (path: string) => (await fetch(`${url}/api/v1/sessions/${path}`, { headers })).text();
    expect(await text(`${sid}/bytes`)).toBe(session.printed.stdout);
    expect(await text("interrupted/bytes")).toBe("before\r\nafter\r\n");
    expect(await text(`${sid}/summary`)).toContain(ANSWER.title);
    expect((await open(url)).status).toBe(200);
  }
  const events = (await survivor.cli(["audit", "search", "--json"]))
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  for (const id of [sid, "interrupted"]) {
    const logged = events.filter((each) => each.sid === id && each.event !== "session.recording.access");
    expect(logged.map(({ event }) => event).sort()).toEqual(ONCE_FOR_A_SESSION);
  }
  for (const replica of [survivor, successor]) {
    expect(await replica.kill("SIGTERM")).toBe(0);
    expect(replica.output()).not.toContain('"msg":"fault"');
  }
});
