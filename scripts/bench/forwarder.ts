// `npm run bench forwarder [EVENTS]`: the built forwarder, from a real server to a receiver that takes 25 ms a request.
import { existsSync } from "node:fs";
import { eventLines, setUpForwarder } from "@/e2e/support/forwarder";
import { startServer } from "@/e2e/support/server";
import { measureRunningCommand } from "./support/command";
import { report } from "./support/measure";

const total = Number(process.argv[2] ?? 400_000);
const quarter = Math.floor(total / 4);
const DELAY_MS = 25;
/** For any number of events. V8 grows its heap over the first million or so, which rules out a ratio of two runs. */
const MEMORY_CEILING_MB = 256;

if (!existsSync(".next/BUILD_ID")) throw new Error("This benchmark needs the server: run `npm run build` first.");
const server = await startServer();
try {
  const { receiver, settings } = await setUpForwarder(server, { keepsEvents: false, delayMs: DELAY_MS });
  let added = 0;

  /** Adds events and forwards them. The time is that of the whole process, with its start. */
  async function measure(count: number, ...flags: string[]): Promise<{ perSecond: number; peakMb: number }> {
    await server.cli(["audit", "import", "-"], eventLines(added, count, "2024-05-01T10:00:00Z"));
    added += count;
    const once = ["--start-time", "2020-01-01T00:00:00Z", "--types", "exec", "--exit-on-last-event"];
    const { seconds, peakMb } = await measureRunningCommand(["forward", ...settings, ...once, ...flags]);
    if (receiver.count !== added) throw new Error(`${receiver.count} events arrived, and not ${added}`);
    return { perSecond: count / seconds, peakMb };
  }

  const history = await measure(quarter);
  const arrivals = await measure(total);
  const singly = await measure(100, "--fluentd-batch", "1");
  await receiver.stop();

  report(`history of ${quarter} events, 1,000 a request`, history.perSecond, "events/s", { atLeast: 10_000 });
  report(`${total} new events, 1,000 a request`, arrivals.perSecond, "events/s", { atLeast: 10_000 });
  report("one event a request", singly.perSecond, "events/s");
  report(`peak memory for ${quarter} events`, history.peakMb, "MB");
  report(`peak memory for ${total} events`, arrivals.peakMb, "MB", { atMost: MEMORY_CEILING_MB });
} finally {
  await server.stop();
}
