import { log } from "@/lib/server/log";
import { measure } from "@/lib/server/metrics/measure";
import type { Row } from "@/lib/server/store/store";
import type { JobError, JobType } from "./job";

/** Logs and counts how an attempt ended. */
export function reportAttempt(type: JobType, { key, attempts }: Row.Job, startedMs: number, failure?: JobError): void {
  const outcome = !failure ? "done" : failure.countsAsAttempt ? "failed" : "postponed";
  const reason = failure && (type.reasonToLog?.(failure.message) ?? failure.message);
  const durationMs = Math.round(performance.now() - startedMs);
  measure("jobRuns", 1, { type: type.name, outcome });
  log[outcome === "failed" ? "warn" : "info"]("job", {
    type: type.name,
    key,
    attempt: attempts,
    durationMs,
    outcome,
    reason,
  });
}
