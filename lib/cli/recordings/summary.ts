import { setTimeout as sleep } from "node:timers/promises";
import type { Command } from "commander";
import { CommandError, EXIT } from "@/lib/cli/exit";
import { print, printable } from "@/lib/cli/output";
import { onTarget } from "@/lib/cli/target";
import type { ApiClient } from "@/lib/client/api-client";
import { formatOffset } from "@/lib/recording/offset";
import { toSummaryMessage, type SummaryMessage } from "@/lib/server/api/summaries-api";
import type { Context } from "@/lib/server/context";

const POLL_MS = 1000;

export interface SummaryFlags {
  again?: boolean;
  model?: string;
  wait?: boolean;
  json?: boolean;
}

const STATE_WORDS: Record<SummaryMessage["state"], string> = {
  SUMMARY_STATE_PENDING: "pending",
  SUMMARY_STATE_SUCCESS: "success",
  SUMMARY_STATE_ERROR: "error",
  SUMMARY_STATE_NO_INFERENCE_POLICY: "no policy",
};

function format(summary: SummaryMessage): string {
  const facts = Object.entries({
    State: STATE_WORDS[summary.state],
    Reason: summary.reason,
    Policy: summary.policy_name,
    Model: summary.sample ? "none: this is a sample" : summary.model_name,
    Title: summary.title,
    Risk: summary.risk_level && `${summary.risk_level}${summary.needs_review ? ", needs review" : ""}`,
  }).flatMap(([name, value]) => (value ? `${`${name}:`.padEnd(8)}${printable(value)}` : []));
  const timeline = summary.timeline.map(
    ({ ms, title, quote }) =>
      `${(ms === undefined ? "unverified" : formatOffset(ms)).padStart(10)}  ${printable(title)}: ${printable(quote)}`,
  );
  return [facts, [summary.content], timeline, summary.notes]
    .map((lines) => lines.join("\n"))
    .filter(Boolean)
    .join("\n\n");
}

async function onStore(context: Context, sid: string, { again, model, wait }: SummaryFlags): Promise<SummaryMessage> {
  const { getSummary } = await import("@/lib/server/summaries/read");
  if (again) await (await import("@/lib/server/summaries/request")).requestSummary(context, sid, model);
  if (wait) {
    // There may be no server to do it.
    const { runJobNow } = await import("@/lib/server/jobs/runner");
    const { summaryJob } = await import("@/lib/server/summaries/job");
    await (await import("@/lib/server/recordings/index-job")).indexNow(context.store, sid);
    await runJobNow(context.store, summaryJob(context.store), sid);
  }
  return toSummaryMessage(await getSummary(context, sid));
}

async function onConsole(
  client: ApiClient,
  sid: string,
  { again, model, wait }: SummaryFlags,
): Promise<SummaryMessage> {
  const path = `/sessions/${encodeURIComponent(sid)}/summary`;
  if (again) await client.request("POST", path, { query: { model } });
  for (;;) {
    const summary = (await (await client.request("GET", path)).json()) as SummaryMessage;
    if (!wait || summary.state !== "SUMMARY_STATE_PENDING") return summary;
    await sleep(POLL_MS);
  }
}

export async function showSummary(sid: string, given: SummaryFlags, command: Command): Promise<void> {
  const flags = { ...given, again: given.again || given.model !== undefined };
  const summary = await onTarget(command, {
    local: (context) => onStore(context, sid, flags),
    remote: (client) => onConsole(client, sid, flags),
  });
  print(flags.json ? JSON.stringify(summary) : format(summary));
  if (flags.wait && summary.state !== "SUMMARY_STATE_SUCCESS") throw new CommandError("", EXIT.failed);
}
