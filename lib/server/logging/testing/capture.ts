import { onTestFinished } from "vitest";
import { setLogWriter } from "@/lib/server/log";
import { logWriter, type LogSettings } from "@/lib/server/logging/start";

/** What is logged from now until the running test ends. */
export function captureLog(settings: Partial<LogSettings> = {}) {
  const out = { text: "", writableLength: 0, write: (line: string) => (out.text += line) };
  setLogWriter(logWriter({ level: "info", format: "json", ...settings }, out as never));
  onTestFinished(() => setLogWriter(undefined));
  const lines = () => out.text.split("\n").slice(0, -1);
  return { out, lines, entries: () => lines().map((line) => JSON.parse(line)) };
}
