// npm run bench load [PATTERN]: every page of the console, or those that match, under 20 clients on a full store.
// BENCH_DATA_DIR keeps the store for the next run. With DATABASE_URL, naming an empty database, it runs on PostgreSQL.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { startServer } from "@/e2e/support/server";
import { run } from "@/scripts/run";
import { openBrowsers, type Browsers } from "./support/browsers";
import { fillStore } from "./support/full-store";
import { elapsedMs, percentile, report } from "./support/measure";
import { DATA, labelOf, PAGES, type Visit } from "./support/visits";

const CLIENTS = 20;
const GOAL = { atMost: 200 };
/** V8 compiles a function well only after many calls, and further threads start only under load. */
const WARM_UP_MS = 60_000;
const ALONE = 5;
/** Long enough that one pause of the garbage collector is not the p95. */
const AT_ONCE_MS = 4000;
const BROWSING = { thinkMs: 1000, ms: 60_000 };

const clients = <T>(work: (client: number) => Promise<T[]>): Promise<T[]> =>
  Promise.all(Array.from({ length: CLIENTS }, (_, client) => work(client))).then((lists) => lists.flat());

/** One request after another: `most` of them, or fewer if they take longer than `ms`. */
async function inARow(browsers: Browsers, visit: Visit, most: number, ms = Infinity): Promise<number[]> {
  const samples: number[] = [];
  const until = performance.now() + ms;
  while (samples.length < most && performance.now() < until) samples.push(await browsers.time(visit));
  return samples;
}

/** Each client goes through all the visits from a place of its own, and waits between 0 and twice `thinkMs` after each. */
function browse(browsers: Browsers, visits: Visit[], { thinkMs, ms }: typeof BROWSING): Promise<number[]> {
  const until = performance.now() + ms;
  return clients(async (client) => {
    const samples: number[] = [];
    for (let step = Math.floor((client * visits.length) / CLIENTS); performance.now() < until; step++) {
      await sleep(2 * thinkMs * Math.random());
      samples.push(await browsers.time(visits[step % visits.length]!));
    }
    return samples;
  });
}

async function measure(browsers: Browsers, visits: Visit[]): Promise<void> {
  const firsts: number[] = [];
  for (const visit of visits) firsts.push(await elapsedMs(() => browsers.check(visit)));
  report("the slowest first request, which loads code and data", Math.max(...firsts), "ms");
  await browse(browsers, visits, { thinkMs: 0, ms: WARM_UP_MS });
  for (const visit of visits) {
    const alone = percentile(await inARow(browsers, visit, ALONE), 50);
    const atOnce = await clients(() => inARow(browsers, visit, Infinity, AT_ONCE_MS));
    report(labelOf(visit), alone, "ms alone");
    report(`  p95 of ${CLIENTS} clients that never pause`, percentile(atOnce, 95), "ms", GOAL);
  }
  const browsing = await browse(browsers, visits, BROWSING);
  report(`${CLIENTS} clients browsing all of these, median`, percentile(browsing, 50), "ms");
  report(`  p95 of their ${browsing.length} requests`, percentile(browsing, 95), "ms", GOAL);
}

const wanted = new RegExp(process.argv[2] ?? "");
const visits = [...PAGES, ...DATA].filter((visit) => wanted.test(labelOf(visit)));
if (visits.length === 0) throw new Error(`no address in support/visits.ts matches ${wanted}`);

run("npm", ["run", "--silent", "build", "web"]);
const { BENCH_DATA_DIR, DATABASE_URL } = process.env;
const dataDir = BENCH_DATA_DIR ?? mkdtempSync(join(tmpdir(), "gatehouse-bench-"));
try {
  await fillStore(dataDir);
  const server = await startServer([], { GATEHOUSE_DATA_DIR: dataDir, DATABASE_URL });
  try {
    const browsers = await openBrowsers(server);
    await measure(browsers, visits).finally(() => browsers.close());
  } finally {
    await server.stop();
  }
} finally {
  if (!BENCH_DATA_DIR) rmSync(dataDir, { recursive: true });
}
