// From the request that creates a lock to each watcher's callback, and the cost of a check among few and many locks.
// With DATABASE_URL, naming an empty database, it runs on PostgreSQL.
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { startServer } from "@/e2e/support/server";
import { ApiClient } from "@/lib/client/api-client";
import { followStream } from "@/lib/client/locks/connection";
import { watchLocks, type LockWatcher } from "@/lib/client/locks/watcher";
import { sendResources } from "@/lib/client/resources";
import { run } from "@/scripts/run";
import { locksJson } from "./support/locks";
import { elapsedMs, percentile, report } from "./support/measure";

const LOCKS = 10_000;
const FEW_LOCKS = 10;
const WATCHERS = 500;
/** The others parse the same stream but keep no view, as 500 views would measure this one process's garbage collector. */
const WATCHERS_WITH_A_VIEW = 10;
const ROUNDS = 100;
const SUBJECT = { user: "alice", roles: ["access", "dev", "on-call"], login: "root", server_id: randomUUID() };

async function medianMs(times: number, work: () => unknown): Promise<number> {
  const samples = [];
  for (let count = 0; count < 2 * times; count++) samples.push(await elapsedMs(work));
  return percentile(samples.slice(times), 50);
}

async function checkCosts(
  client: ApiClient,
  watcher: LockWatcher,
  size: number,
): Promise<{ localUs: number; apiMs: number }> {
  while (watcher.locks().length < size) await sleep(50);
  const localUs = await medianMs(100, () => {
    for (let count = 0; count < 1000; count++) watcher.check(SUBJECT);
  });
  const apiMs = await medianMs(300, async () =>
    (await client.request("POST", "/locks/check", { json: SUBJECT })).json(),
  );
  report(`check in a watcher, ${size.toLocaleString("en-US")} locks`, localUs, "µs");
  report(`POST /locks/check, ${size.toLocaleString("en-US")} locks`, apiMs, "ms");
  return { localUs, apiMs };
}

run("npm", ["run", "--silent", "build", "web"]);
const server = await startServer([], { DATABASE_URL: process.env.DATABASE_URL });
const done = new AbortController();
const watchers: LockWatcher[] = [];
let onLock = (): void => {};

/** When each watcher heard of the next lock. */
function arrivals(): Promise<number[]> {
  const times: number[] = [];
  return new Promise((resolve) => {
    onLock = () => void (times.push(performance.now()) === WATCHERS && resolve(times));
  });
}

try {
  await server.cli(["users", "add", "bench", "--roles", "editor"]);
  const connection = {
    addr: server.url,
    token: (await server.cli(["auth", "sign", "--user", "bench", "--out", "-"])).trim(),
  };
  const client = new ApiClient(connection);
  const addWatcher = async (): Promise<LockWatcher> => {
    const watcher = watchLocks({ ...connection, onChange: () => onLock() });
    watchers.push(watcher);
    await watcher.ready;
    return watcher;
  };

  const first = await addWatcher();
  await sendResources(client, locksJson(0, FEW_LOCKS), {});
  const few = await checkCosts(client, first, FEW_LOCKS);
  await sendResources(client, locksJson(FEW_LOCKS, LOCKS), {});
  const many = await checkCosts(client, first, LOCKS);
  report("growth of a check in a watcher", many.localUs / few.localUs, "×", { atMost: 1.5 });
  report("growth of POST /locks/check", many.apiMs / few.apiMs, "×", { atMost: 1.5 });

  while (watchers.length < WATCHERS_WITH_A_VIEW) await addWatcher();
  for (let count = WATCHERS_WITH_A_VIEW; count < WATCHERS; count++) {
    await new Promise<void>((connected, failed) => {
      followStream(client, {
        query: {},
        silentAfterMs: 15_000,
        signal: AbortSignal.any([done.signal]),
        onEvent: ({ type }) => (type === "snapshot" ? connected() : type === "put" && onLock()),
      }).catch(failed);
    });
  }

  const delays: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const [heard, sent] = [arrivals(), performance.now()];
    await (await client.request("POST", "/locks", { json: { target: { user: `suspect-${round}` } } })).json();
    delays.push(...(await heard).map((time) => time - sent));
    await sleep(50);
  }
  const scale = `${WATCHERS} watchers`;
  report(`create request to callback, ${scale}, median`, percentile(delays, 50), "ms", { atMost: 50 });
  report(`create request to callback, ${scale}, p99`, percentile(delays, 99), "ms", { atMost: 250 });

  const fromHost: number[] = [];
  for (let round = 0; round < 10; round++) {
    const heard = arrivals();
    const name = /"(.+)"/.exec(await server.cli(["lock", `--user=from-host-${round}`]))?.[1];
    const times = await heard;
    const { spec } = await (await client.request("GET", `/resources/lock/${name}`)).json();
    fromHost.push(...times.map((time) => performance.timeOrigin + time - Date.parse(spec.created_at)));
  }
  report("gatehouse lock's created_at to callback, median", percentile(fromHost, 50), "ms");
} finally {
  done.abort();
  for (const watcher of watchers) watcher.close();
  await server.stop();
}
