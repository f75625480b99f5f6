import { type AuditEvent, parseTimestamp } from "@/lib/audit/event";
import { quote } from "@/lib/resources/diagnostic";
import { parseJson, toJson } from "@/lib/resources/json";
import { isRecord, nestsDeeperThan } from "@/lib/resources/value";
import type { NewEventRow } from "@/lib/server/store/audit-insert";
import { MAX_EVENT_DEPTH } from "./limits";
import type { LogRecord } from "./log-records";
import { prepareEvent } from "./prepare";

export interface BadRecord extends LogRecord {
  problem: string;
}

export interface ParsedRecords {
  rows: NewEventRow[];
  bad: BadRecord[];
}

/** `2016-05-02 09:15:00 +0000 UTC,exec,{"user":"alice"}` */
const OLD_LINE = /^(\d[^,]{0,50}),([^,]{1,200}),\s*(\{.*)$/s;

const TOO_DEEP = `nested more than ${MAX_EVENT_DEPTH} levels deep`;

/** The row for a record's text, or what is wrong with it. */
function parseRecord(text: string): NewEventRow | string {
  const [, date, action, json = text] = text.startsWith("{") ? [] : (OLD_LINE.exec(text) ?? []);
  if (text.includes("\0")) return "it has zero bytes, as a part in UTF-16 or a crash leaves";
  if (!json.startsWith("{")) return "not a JSON object";
  let fields: unknown;
  try {
    fields = parseJson(json);
  } catch (error) {
    if (error instanceof RangeError) return TOO_DEEP;
    return json.endsWith("}") ? "not valid JSON" : "not valid JSON; it seems to be cut off";
  }
  if (!isRecord(fields) || nestsDeeperThan(fields, MAX_EVENT_DEPTH)) return TOO_DEEP;

  if (date !== undefined) {
    const ms = parseTimestamp(date);
    if (ms === undefined) return `${quote(date)} is not a time`;
    const event = { event: action!.trim(), time: new Date(ms).toISOString().replace(".000", ""), ...fields };
    return parseRecord(toJson(event));
  }
  if (typeof fields.event !== "string" || fields.event === "") return 'no "event" field names what happened';
  if (fields.time != null && parseTimestamp(fields.time) === undefined) {
    return `"time" is not a time such as 2030-01-31T12:00:00Z`;
  }
  // JSON has raw line breaks only between its tokens.
  const isIndented = text.includes("\n") || text.includes("\r");
  return prepareEvent(fields as AuditEvent, isIndented ? text.replace(/[\n\r][ \t]*/g, "") : text);
}

export function parseRecords(records: LogRecord[]): ParsedRecords {
  const rows: NewEventRow[] = [];
  const bad: BadRecord[] = [];
  for (const record of records) {
    const parsed = record.problem ?? parseRecord(record.text);
    if (typeof parsed === "string") bad.push({ ...record, problem: parsed });
    else rows.push(parsed);
  }
  return { rows, bad };
}
