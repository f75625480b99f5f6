import { Counter, Gauge, Registry } from "prom-client";
import { decodeJson } from "@/lib/common/json";
import { perStore } from "@/lib/server/store/per-store";
import type { Store } from "@/lib/server/store/store";
import { SUMMARY_JOB, type SummaryInput } from "./queue";

const MODEL = "inference_model_name";

type Metrics = Record<"started" | "failed" | "requests" | "apiErrors", Counter> &
  Record<"pending" | "running" | "inFlight", Gauge> & { registry: Registry };

/** Under Teleport's names. Pass the model's name, and for `apiErrors` the code, to `labels`. */
export const metricsOf = perStore("summaryMetrics", (): Metrics => {
  const registry = new Registry();
  const named = (name: string, help: string, ...more: string[]): { name: string; help: string } => {
    const options = { name: `teleport_summarizer_${name}`, help, labelNames: [MODEL, ...more], registers: [registry] };
    return options;
  };
  return {
    registry,
    started: new Counter(named("summarizations_total", "Summaries begun")),
    failed: new Counter(named("summarization_errors", "Summaries that failed for good")),
    pending: new Gauge(named("summarization_jobs_pending", "Summaries waiting, on all replicas")),
    running: new Gauge(named("summarization_jobs_running", "Summaries under way")),
    requests: new Counter(named("openai_api_requests", "Calls to a model")),
    apiErrors: new Counter(named("openai_api_errors", "Calls to a model that failed", "api_error_code")),
    inFlight: new Gauge(named("openai_api_requests_in_flight", "Calls to a model that are open")),
  };
});

/** In Prometheus's text format. */
export async function readMetrics(store: Store): Promise<{ contentType: string; text: string }> {
  const { registry, started, failed, requests, pending, running, inFlight } = metricsOf(store);
  const models = await store.db.resource.findMany({ where: { kind: "inference_model" }, select: { name: true } });
  const where = { type: SUMMARY_JOB, lease: null, runAt: { not: null } };
  const waiting = await store.db.job.groupBy({ by: ["input"], where, _count: true });
  pending.reset();
  // A series that starts at 1 shows no increase, so each is there from the start.
  for (const { name } of models)
    for (const metric of [started, failed, requests, pending, running, inFlight]) metric.labels(name).inc(0);
  for (const { input, _count } of waiting) pending.labels((decodeJson(input) as SummaryInput).model).inc(_count);
  return { contentType: registry.contentType, text: await registry.metrics() };
}
