import { print, printable, report } from "@/lib/cli/output";
import { forward } from "@/lib/forwarder/forward";
import type { Log } from "@/lib/forwarder/health";
import { loadSettings, type SettingFlags } from "./settings";

const STOP_SIGNALS = ["SIGINT", "SIGTERM"];

export async function start(flags: SettingFlags): Promise<void> {
  const settings = await loadSettings(flags);
  const log: Log = (level, message) => {
    if (level !== "debug" || settings.debug) report(`${new Date().toISOString()} ${level}: ${printable(message)}`);
  };
  const stopping = new AbortController();
  const stop = (): void => stopping.abort();
  for (const signal of STOP_SIGNALS) process.once(signal, stop);
  try {
    await forward(settings, { log, print, signal: stopping.signal, startedAtMs: performance.timeOrigin });
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  }
}
