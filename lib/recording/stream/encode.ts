import { eventToJson } from "@/lib/recording/event-json";
import type { SessionEvent } from "@/lib/recording/event";
import { isRecord } from "@/lib/resources/value";
import { MAX_RECORD_BYTES } from "./part";
import { messageFields, messageNumber, type Field } from "./schema";
import { parseTime } from "./time";
import { delimitedField, varintField } from "./wire";

function strings(number: number, value: unknown): Buffer[] {
  return Array.isArray(value) ? value.map((item) => delimitedField(number, String(item))) : [];
}

function entries(number: number, value: unknown, encode: (item: unknown) => Buffer[] | string[]): Buffer[] {
  return Object.entries(isRecord(value) ? value : {}).map(([key, item]) =>
    delimitedField(number, delimitedField(1, key), delimitedField(2, ...encode(item))),
  );
}

function encodeField({ number, type, name, fields }: Field, message: Record<string, unknown>): Buffer[] {
  // Teleport's groups are never null, so it writes even the empty ones.
  if (type === "group") return [delimitedField(number, ...encodeMessage(fields, message))];
  const value = message[name];
  if (!value) return [];
  switch (type) {
    case "int":
    case "uint":
      return typeof value === "bigint" || Number.isInteger(value) ? [varintField(number, value as number)] : [];
    case "bool":
      return [varintField(number, 1)];
    case "string":
      return [delimitedField(number, String(value))];
    case "strings":
      return strings(number, value);
    case "base64":
      return [delimitedField(number, Buffer.from(String(value), "base64"))];
    case "raw":
      return [delimitedField(number, value as Uint8Array)];
    case "time": {
      const { seconds, nanoseconds } = parseTime(String(value));
      return [delimitedField(number, varintField(1, seconds), varintField(2, nanoseconds))];
    }
    case "map":
      return entries(number, value, (item) => [String(item)]);
    case "traits":
      return [delimitedField(number, ...entries(1, value, (list) => strings(1, list)))];
    case "object":
      return isRecord(value) ? [delimitedField(number, ...encodeMessage(fields, value))] : [];
  }
}

function encodeMessage(fields: Field[], message: Record<string, unknown>): Buffer[] {
  return fields.flatMap((field) => encodeField(field, message));
}

/** How Teleport carries an event that it has no message for. */
function asUnknown(event: SessionEvent): SessionEvent {
  const data = eventToJson(event);
  return { ...event, event: "unknown", code: "TCC00E", unknown_event: event.event, unknown_code: event.code, data };
}

/** An event as a record: its length, then the protobuf. Keys that its message does not have are left out. */
export function encodeRecord(event: SessionEvent): Buffer {
  const number = messageNumber(event.event);
  if (number === undefined) return encodeRecord(asUnknown(event));
  const message = delimitedField(number, ...encodeMessage(messageFields(number)!, event));
  if (message.length > MAX_RECORD_BYTES) {
    throw new RangeError(
      `event ${event.ei} takes ${message.length} bytes, and Teleport reads ${MAX_RECORD_BYTES} at most`,
    );
  }
  const record = Buffer.allocUnsafe(4 + message.length);
  record.writeUInt32BE(message.length);
  message.copy(record, 4);
  return record;
}
