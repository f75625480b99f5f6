/** What this process has seen since it started. No label takes a value that a client chose. */
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from "prom-client";
import { perProcess } from "@/lib/server/per-process";
import { version } from "@/package.json";
import { receiveMeasurements, type Instruments } from "./measure";

const SECONDS = [0.005, 0.025, 0.05, 0.1, 0.2, 0.5, 1, 2.5, 10, 60];

export function named(
  registry: Registry,
  name: string,
  help: string,
  ...labelNames: string[]
): { name: string; help: string; labelNames: string[]; registers: Registry[] } {
  return { name: `gatehouse_${name}`, help, labelNames, registers: [registry] };
}

function instrumentsIn(registry: Registry): Instruments {
  const options = named.bind(null, registry);
  const histogram = (...given: Parameters<typeof options>): Histogram =>
    new Histogram({ ...options(...given), buckets: SECONDS });
  return {
    requests: new Counter(options("http_requests_total", "Requests that have ended", "method", "route", "status")),
    requestSeconds: histogram("http_request_duration_seconds", "Time to answer, event streams aside", "route"),
    openRequests: new Gauge(options("http_requests_open", "Requests and streams under way")),
    lockWatchers: new Gauge(options("lock_watchers", "Open streams of locks")),
    jobRuns: new Counter(options("job_runs_total", "Attempts at a job", "type", "outcome")),
    eventsAppended: new Counter(options("events_appended_total", "Events added to the audit log")),
    writeWaitSeconds: histogram("store_write_wait_seconds", "Time that a write waited for its turn"),
    removed: new Counter(options("retention_removed_total", "What retention has removed", "kind")),
    faults: new Counter(options("faults_total", "Faults, by their cause", "cause")),
  };
}

/** The process's metrics, which count from the first call. */
export const processMetrics = perProcess("metrics", () => {
  const registry = new Registry();
  collectDefaultMetrics({ register: registry });
  new Gauge(named(registry, "build_info", "Always 1", "version")).set({ version }, 1);
  const instruments = instrumentsIn(registry);
  // A series that starts at 1 shows no increase, and these are the ones to alert on.
  for (const cause of ["disk_full", "unwritable", "damaged", "outage", "other"]) instruments.faults.inc({ cause }, 0);
  receiveMeasurements(([name, value, labels = {}]) => {
    const instrument = instruments[name];
    if ("observe" in instrument) instrument.observe(labels, value);
    else instrument.inc(labels, value);
  });
  return registry;
});
