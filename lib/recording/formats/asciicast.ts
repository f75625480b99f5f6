import { tryParseJson } from "@/lib/common/json";
import type { Chunks } from "@/lib/recording/byte-reader";
import { NotARecordingError, type ReportDamage } from "@/lib/recording/damage";
import { DEFAULT_SIZE, instantOf, textOf, type SessionEvent } from "@/lib/recording/event";
import { EventCounter } from "@/lib/recording/prints";
import { isRecord } from "@/lib/resources/value";
import { readLines } from "./lines";

/** No session lasts this long, and a date cannot be made of just any number. */
const MAX_SECONDS = 10 * 365 * 86_400;

/** The format says seconds, but some converters write milliseconds, which as seconds would be past the year 9999. */
function startOf({ timestamp }: Record<string, unknown>): number {
  const given = typeof timestamp === "number" || typeof timestamp === "string" ? Number(timestamp) : NaN;
  return instantOf(new Date(given * 1000).toJSON()) ?? instantOf(new Date(given).toJSON()) ?? 0;
}

function startFields(header: Record<string, unknown>): Record<string, unknown> {
  const term = isRecord(header.term) ? header.term : {};
  const env = isRecord(header.env) ? header.env : {};
  const command = textOf(header, "command");
  const side = (given: unknown, usual: number): string => String(typeof given === "object" ? usual : (given ?? usual));
  return {
    size: `${side(term.cols ?? header.width, DEFAULT_SIZE.columns)}:${side(term.rows ?? header.height, DEFAULT_SIZE.rows)}`,
    login: textOf(env, "USER") || undefined,
    server_hostname: textOf(header, "title") || undefined,
    initial_command: command ? [command] : undefined,
  };
}

/** asciinema's formats 2 and 3, as the events that Teleport would have written. Keystrokes are left out, as there. */
export async function* readAsciicast(chunks: Chunks, report: ReportDamage): AsyncGenerator<SessionEvent[]> {
  const counter = new EventCounter();
  let version: unknown;
  let startMs = 0;
  let seconds = 0;
  const now = (): { ms: number; time: string } => {
    const ms = Math.round(seconds * 1000);
    return { ms, time: new Date(startMs + ms).toISOString() };
  };
  const event = (name: string, fields: object): SessionEvent => ({
    ei: counter.nextIndex(),
    event: name,
    time: now().time,
    ...fields,
  });

  for await (const lines of readLines(chunks, report)) {
    const events: SessionEvent[] = [];
    for (const { number, text } of lines) {
      if (text.startsWith("#")) continue;
      const value = tryParseJson(text);
      if (version === undefined) {
        if (!isRecord(value) && text !== "{")
          throw new NotARecordingError(`its header, on line ${number}, is not JSON`);
        if (!isRecord(value) || (value.version !== 2 && value.version !== 3)) {
          throw new NotARecordingError("of asciicast, only versions 2 and 3 are read; `asciinema convert` makes those");
        }
        version = value.version;
        startMs = startOf(value);
        events.push(event("session.start", { code: "T2000I", ...startFields(value) }));
        continue;
      }
      const [at, code, data] = Array.isArray(value) ? (value as unknown[]) : [];
      if (typeof at !== "number" || Math.abs(at) > MAX_SECONDS || (typeof data !== "string" && code !== "x")) {
        report({ code: "corrupt", message: `Line ${number} is not an asciicast event, and was left out.` });
        continue;
      }
      // Version 3 gives the time since the event before.
      seconds = Math.min(MAX_SECONDS, Math.max(seconds, version === 3 ? seconds + at : at));
      if (code === "o") events.push(...counter.prints(Buffer.from(String(data)), now()));
      if (code === "r") events.push(event("resize", { code: "T2002I", size: String(data).replace("x", ":") }));
      if (code === "m") events.push(event("marker", { label: data }));
    }
    yield events;
  }
  yield [event("session.end", { code: "T2004I", interactive: true })];
}
