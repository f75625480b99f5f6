import type { PrintEvent, SessionEvent } from "@/lib/recording/event";
import { messageFields, PRINT_NUMBER, type Field, type FieldType } from "./schema";
import { formatTime, UNSET_TIME } from "./time";
import { malformed, WireReader } from "./wire";

const NO_OUTPUT = new Uint8Array(0);

const EMPTY: Partial<Record<FieldType, unknown>> = { int: 0, uint: 0, bool: false, string: "", time: UNSET_TIME };

function readTime(wire: WireReader): string {
  let seconds = 0;
  let nanoseconds = 0;
  while (wire.next()) {
    if (wire.number === 1) seconds = wire.int();
    else if (wire.number === 2) nanoseconds = wire.int();
  }
  return formatTime(seconds, nanoseconds);
}

function readRepeated<T>(wire: WireReader, read: (wire: WireReader) => T): T[] {
  const items: T[] = [];
  while (wire.next()) if (wire.number === 1) items.push(read(wire));
  return items;
}

function readEntry<T>(wire: WireReader, empty: T, read: (wire: WireReader) => T): [string, T] {
  const entry: [string, T] = ["", empty];
  while (wire.next()) {
    if (wire.number === 1) entry[0] = wire.text();
    else if (wire.number === 2) entry[1] = read(wire);
  }
  return entry;
}

const readText = (wire: WireReader): string => wire.text();

/** Go writes a map in any order. Sorted, two copies of a recording decode alike. */
function sortedRecord<T>(entries: [string, T][]): Record<string, T> {
  return Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : a > b ? 1 : 0)));
}

function readValue(wire: WireReader, field: Field): unknown {
  switch (field.type) {
    case "int":
    case "uint":
      return wire.integer(field.type === "int");
    case "bool":
      return wire.int() !== 0;
    case "string":
    case "strings":
      return wire.text();
    case "base64":
      return wire.text("base64");
    case "raw":
      return wire.raw();
    case "time":
      return readTime(wire.message());
    case "map":
      return readEntry(wire.message(), "", readText);
    case "traits": {
      const readList = (list: WireReader): string[] => readRepeated(list.message(), readText);
      const traits = readRepeated(wire.message(), (entry) => readEntry(entry.message(), [], readList));
      return traits.length > 0 ? sortedRecord(traits) : undefined;
    }
    case "group":
    case "object":
      return readMessage(wire.message(), field.fields);
  }
}

function readMessage(wire: WireReader | undefined, fields: Field[]): Record<string, unknown> {
  const found = new Map<Field, unknown[]>();
  while (wire?.next()) {
    const field = fields.find(({ number }) => number === wire.number);
    if (!field) continue;
    if (!found.has(field)) found.set(field, []);
    found.get(field)!.push(readValue(wire, field));
  }
  const message: Record<string, unknown> = {};
  for (const field of fields) {
    const values = found.get(field);
    let value = values?.at(-1);
    if (field.type === "strings") value = values;
    if (field.type === "map") value = values && sortedRecord(values as [string, string][]);
    if (field.type === "group") Object.assign(message, value ?? readMessage(undefined, field.fields));
    else if (value || !field.optional) message[field.name] = value ?? EMPTY[field.type] ?? null;
  }
  return message;
}

/** Remembers the last string read, as every print repeats its event's name and its cluster's. */
function repeatedText(): (wire: WireReader) => string {
  let bytes: Uint8Array = NO_OUTPUT;
  let text = "";
  return (wire) => {
    let same = wire.end - wire.start === bytes.length;
    for (let at = 0; same && at < bytes.length; at++) same = bytes[at] === wire.bytes[wire.start + at];
    if (!same) [bytes, text] = [wire.raw().slice(), wire.text()];
    return text;
  };
}

const readClusterName = repeatedText();

/** Nearly all events are prints, so they do not go through the tables. */
function readPrint(wire: WireReader): PrintEvent {
  const print: PrintEvent = {
    ei: 0,
    event: "print",
    time: UNSET_TIME,
    cluster_name: undefined,
    ci: 0,
    bytes: 0,
    ms: 0,
    offset: 0,
    output: NO_OUTPUT,
  };
  while (wire.next()) {
    if (wire.number === 1) {
      for (const meta = wire.message(); meta.next();) {
        if (meta.number === 1) print.ei = meta.int();
        else if (meta.number === 3) print.uid = meta.text() || undefined;
        else if (meta.number === 4) print.code = meta.text() || undefined;
        else if (meta.number === 5) print.time = readTime(meta.message());
        else if (meta.number === 6) print.cluster_name = readClusterName(meta) || undefined;
      }
    } else if (wire.number === 2) print.ci = wire.int();
    else if (wire.number === 3) print.output = wire.raw();
    else if (wire.number === 4) print.bytes = wire.int();
    else if (wire.number === 5) print.ms = wire.int();
    else if (wire.number === 6) print.offset = wire.int();
  }
  return print;
}

/** One record, without its length. Undefined for a type of event from a later Teleport. */
export function decodeEvent(bytes: Buffer, start = 0, end = bytes.length): SessionEvent | undefined {
  const oneOf = new WireReader(bytes, start, end);
  if (!oneOf.next()) throw malformed();
  if (oneOf.number === PRINT_NUMBER) return readPrint(oneOf.message());
  const fields = messageFields(oneOf.number);
  if (!fields) return undefined;
  const event = readMessage(oneOf.message(), fields) as SessionEvent;
  event.ei = Number(event.ei);
  return event;
}
