import { expect, onTestFinished, vi } from "vitest";
import { terminalSession } from "@/lib/recording/testing/recordings";
import type { Context } from "@/lib/server/context";
import { startJobs } from "@/lib/server/jobs/runner";
import { addRecording } from "@/lib/server/recordings/testing/recordings";
import type { Engine } from "@/lib/server/store/store";
import { summaryJob, type SummaryOptions } from "@/lib/server/summaries/job";
import { getSummary } from "@/lib/server/summaries/read";
import { importText, testContext } from "@/lib/server/testing/contexts";
import { setupText, startStandIn, type Behaviour } from "./stand-in";

export const eventually = <T>(check: () => T | Promise<T>) => vi.waitFor(check, { timeout: 25_000, interval: 20 });

/** A console whose one policy sends everything to a stand-in. */
export async function withModel(
  script: Behaviour[] = [],
  spec: Record<string, unknown> = {},
  engine: Engine = "sqlite",
) {
  const context = await testContext(engine);
  const model = await startStandIn(...script);
  onTestFinished(model.close);
  await importText(context, setupText(model.url, spec));
  return { context, ...model };
}

export function runSummaries({ store }: Context, options?: SummaryOptions) {
  const jobs = startJobs(store, [summaryJob(store, options)], { pollMs: 20 });
  onTestFinished(jobs.close);
  return jobs;
}

export async function addSession(context: Context, sid: string, lines = ["$ ls"], fields = {}) {
  const steps = lines.map((line) => `${line}\r\n`);
  return (await addRecording(context, terminalSession(steps, { sid, stepMs: 1000, ...fields }))).sid;
}

export function settled(context: Context, sid: string) {
  return eventually(async () => {
    const summary = await getSummary(context, sid);
    expect(summary.state).not.toBe("pending");
    return summary;
  });
}
