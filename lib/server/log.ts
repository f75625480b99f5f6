/** The server's log. This module stays light, as every command loads it; `serve` attaches the real writer. */
import { diskFaultIn } from "@/lib/server/disk-faults";
import { currentRequest } from "@/lib/server/http/current-request";
import { describeError, textLine } from "@/lib/server/logging/format";
import { measure } from "@/lib/server/metrics/measure";
import { outageIn } from "@/lib/server/store/outage";
import { perProcess } from "./per-process";

export const LOG_LEVELS = ["debug", "info", "warn", "error"] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

/** `error` takes whatever was thrown. The others are plain values, and never a secret. */
export type LogFields = Record<string, unknown>;

export type LogWriter = (level: LogLevel, message: string, fields: LogFields) => void;

const attached = perProcess("logWriter", (): { writer?: LogWriter } => ({}));

export function setLogWriter(writer: LogWriter | undefined): void {
  attached().writer = writer;
}

/** Commands other than `serve` say nothing but their faults. */
const faultsOnly: LogWriter = (level, msg, fields) => {
  if (level === "error") console.error(textLine({ time: new Date().toISOString(), level, msg, ...fields }));
};

function at(level: LogLevel): (message: string, fields?: LogFields) => void {
  return (message, { error, ...fields } = {}) => {
    const details = { requestId: currentRequest()?.id, ...fields };
    const described = error === undefined ? details : { ...details, error: describeError(error) };
    (attached().writer ?? faultsOnly)(level, message, described);
  };
}

/** The message is fixed text, so that it can be searched for. What varies goes in the fields. */
export const log = { debug: at("debug"), info: at("info"), warn: at("warn"), error: at("error") };

/** An outage or a full disk fails every request and every poll, and would drown the log. */
const REPEAT_EVERY_MS = 10_000;
const loggedAt = perProcess("loggedAt", () => new Map<string, number>());

function isTimeToRepeat(topic: string): boolean {
  if (performance.now() - (loggedAt().get(topic) ?? -Infinity) < REPEAT_EVERY_MS) return false;
  loggedAt().set(topic, performance.now());
  return true;
}

function logOutage({ message, cause }: Error): void {
  const { message: detail, code } = (cause ?? {}) as Partial<NodeJS.ErrnoException>;
  if (isTimeToRepeat("outage")) log.error("store unavailable", { reason: message, detail: detail || code });
}

/** A fault of ours, for whoever runs the server. What the user sees says no more than that there was one. */
export function logFault(error: unknown): void {
  const [outage, disk] = [outageIn(error), diskFaultIn(error)];
  measure("faults", 1, { cause: outage ? "outage" : (disk?.kind ?? "other") });
  if (outage) logOutage(outage);
  else if (!disk) log.error("fault", { error });
  else if (isTimeToRepeat(disk.message)) log.error("disk fault", { reason: disk.message, error });
}
