import { setTimeout as sleep } from "node:timers/promises";
import { format as formatArguments, stripVTControlCharacters } from "node:util";
import { getEnvironmentData, isMainThread, setEnvironmentData } from "node:worker_threads";
import pino from "pino";
import { decodeJson } from "@/lib/common/json";
import { escapeControls } from "@/lib/resources/diagnostic";
import { log, logFault, setLogWriter, type LogLevel, type LogWriter } from "@/lib/server/log";
import { scrub, textLine, type Entry } from "./format";

export interface LogSettings {
  level: LogLevel;
  format: "json" | "text";
}

const SETTINGS = "gatehouse.logSettings";
/** Past this, lines are dropped: a reader that has stalled must not stall the server, nor fill its memory. */
const MAX_BACKLOG_BYTES = 8 * 2 ** 20;

export function logWriter({ level, format }: LogSettings, out: NodeJS.WriteStream): LogWriter {
  let dropped = 0;
  const write = (json: string): void => {
    // JSON leaves C1 controls and direction marks as they are. Escaped, it is still the same JSON.
    out.write(`${format === "json" ? escapeControls(json.trimEnd()) : textLine(decodeJson(json) as Entry)}\n`);
  };
  const formatters = { level: (label: string) => ({ level: label }) };
  const logger = pino({ level, base: null, timestamp: pino.stdTimeFunctions.isoTime, formatters }, { write });
  return (level, message, fields) => {
    if (!logger.isLevelEnabled(level)) return;
    if (out.writableLength > MAX_BACKLOG_BYTES) return void dropped++;
    if (dropped > 0) logger.warn({ count: dropped }, "log lines were dropped, as nothing was reading them");
    dropped = 0;
    const clean = Object.entries(fields).map(([name, value]) => [
      name,
      typeof value === "string" ? scrub(value) : value,
    ]);
    logger[level](Object.fromEntries(clean), scrub(message));
  };
}

/** Next and other libraries print through `console`. So do Next's handlers of uncaught errors, and Node's warnings. */
function captureConsole(): void {
  let previous: unknown;
  const levels = { debug: "debug", log: "debug", info: "debug", warn: "warn", error: "error" } as const;
  for (const [method, level] of Object.entries(levels)) {
    console[method as keyof typeof levels] = (...parts: unknown[]) => {
      const error = parts.find((part) => part instanceof Error);
      // Each of the handlers of an uncaught error prints it.
      if (error && error === previous) return;
      previous = error;
      // An object may be a request, with its cookies.
      const words = parts.filter((part) => typeof part !== "object");
      const text = stripVTControlCharacters(formatArguments(...words)).replace(/^\s*[⨯⚠✓]|:\s*$/g, "");
      if (error && level === "error" && !text.trim()) logFault(error);
      else if (error) log[level]("fault", { note: text.trim() || undefined, error });
      else if (text.trim()) log[level](text.trim());
    };
  }
}

/** Sends the log to stderr, from this thread and from those that it starts. */
export function startLogging(settings: LogSettings): void {
  setEnvironmentData(SETTINGS, settings);
  // A closed pipe or a full disk loses lines, and no more.
  process.stderr.on("error", () => {});
  setLogWriter(logWriter(settings, process.stderr));
  captureConsole();
  // Next does the same once it has started. A thread is left to end, which fails its task.
  if (isMainThread) process.on("uncaughtException", (error) => console.error("uncaught", error));
}

/** Waits a moment for a slow reader, as `process.exit` would not. */
export async function flushLog(): Promise<void> {
  await Promise.race([new Promise((resolve) => process.stderr.write("", resolve)), sleep(500)]);
}

/** For a worker thread: logs as its parent does. */
export function inheritLogging(): void {
  const settings = getEnvironmentData(SETTINGS) as LogSettings | undefined;
  if (settings) startLogging(settings);
}
