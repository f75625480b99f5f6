/** The ways in which a cluster's events and recordings come in by themselves. Only the host's configuration sets them. */
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { LONGEST_TIMER_MS } from "@/lib/common/time";
import { forgetParts, reportFailure, reportSuccess } from "@/lib/server/cluster/health";
import { logFault } from "@/lib/server/log";
import { openStorage } from "@/lib/server/recordings/storage/open";
import { unattended } from "@/lib/server/replicas/duties";
import type { Store } from "@/lib/server/store/store";
import { assemblyProblem, queueQuietSessions } from "./collect";
import { startCollector, type CollectorOptions } from "./collector";
import { LogFollower } from "./log-follower";
import { StorageWatcher } from "./storage-watcher";

const PARTS = { log: "Audit log", collector: "Event collector", storage: "Recordings" };
const INTERVAL_MS = { events: 1000, folder: 5000, bucket: 60_000 };
/** News that is no different is written this seldom. */
const REPORT_EVERY_MS = 30_000;

export interface FeedOptions {
  logDir?: string;
  sessionsUri?: string;
  sessionsIntervalMs?: number;
  collector?: CollectorOptions;
}

export interface Feeds {
  collectorUrl?: string;
  close(): Promise<void>;
}

interface Feed {
  part: string;
  intervalMs: number;
  /** Says how things stand, or throws. */
  look(signal: AbortSignal): Promise<string>;
}

async function keepLooking(store: Store, { part, intervalMs, look }: Feed, signal: AbortSignal): Promise<void> {
  let reported = { text: "", atMs: 0 };
  while (!signal.aborted) {
    const [report, text] = await look(signal).then(
      (detail) => [reportSuccess, detail] as const,
      (error: Error) => [reportFailure, error.message] as const,
    );
    if (!signal.aborted && (text !== reported.text || Date.now() - reported.atMs >= REPORT_EVERY_MS)) {
      reported = { text, atMs: Date.now() };
      await report(store, part, text).catch(logFault);
    }
    await sleep(Math.min(intervalMs, LONGEST_TIMER_MS), undefined, { signal }).catch(() => {});
  }
}

/** The parts that a server with these options keeps up. */
export function feedDuties({ logDir, sessionsUri, collector }: FeedOptions): string[] {
  return [logDir && PARTS.log, sessionsUri && PARTS.storage, collector && PARTS.collector].flatMap(
    (part) => part || [],
  );
}

/** A setting that cannot work stops the start. A source that is away for now is reported, and tried again. */
export async function startFeeds(store: Store, options: FeedOptions): Promise<Feeds> {
  const { logDir, sessionsUri, sessionsIntervalMs } = options;
  const feeds: Feed[] = [];
  if (logDir) {
    const follower = new LogFollower(store, resolve(logDir));
    feeds.push({ part: PARTS.log, intervalMs: INTERVAL_MS.events, look: (signal) => follower.look(signal) });
  }
  if (sessionsUri) {
    await openStorage(sessionsUri);
    const watcher = new StorageWatcher(store, sessionsUri);
    const intervalMs = sessionsIntervalMs ?? INTERVAL_MS[sessionsUri.startsWith("file:") ? "folder" : "bucket"];
    feeds.push({ part: PARTS.storage, intervalMs, look: (signal) => watcher.look(signal) });
  }
  const unused = Object.values(PARTS).filter((part) => !feedDuties(options).includes(part));
  await forgetParts(store, await unattended(store, unused));

  const collector = options.collector && (await startCollector(store, options.collector));
  if (collector) {
    const look = async (): Promise<string> => {
      await queueQuietSessions(store);
      const problem = await assemblyProblem(store);
      if (problem) throw new Error(problem);
      return collector.status();
    };
    feeds.push({ part: PARTS.collector, intervalMs: INTERVAL_MS.events, look });
  }

  const stop = new AbortController();
  const running = feeds.map((feed) => keepLooking(store, feed, stop.signal));
  return {
    collectorUrl: collector?.url,
    async close() {
      stop.abort();
      await collector?.close();
      // A bucket that does not answer must not hold up the shutdown.
      await Promise.race([Promise.all(running), sleep(5000, undefined, { ref: false })]);
    },
  };
}
