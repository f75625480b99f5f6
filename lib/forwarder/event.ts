import { createHash } from "node:crypto";
import { parseTimestamp, type AuditEvent } from "@/lib/audit/event";
import { decodeJson, endOfString } from "@/lib/common/json";

export interface LoggedEvent {
  /** As the console gave it, and as it is sent. */
  json: string;
  fields: AuditEvent;
}

export function timeOf({ fields }: LoggedEvent): number | undefined {
  return parseTimestamp(fields.time);
}

export function digestOf(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 24);
}

/** The text of each object in the first array of some valid JSON. Writing them out anew would round large numbers. */
function objectTexts(json: string): string[] {
  const texts: string[] = [];
  let [depth, start] = [0, 0];
  for (let at = json.indexOf("[") + 1; at < json.length; at++) {
    const character = json[at];
    if (character === '"') at = endOfString(json, at) - 1;
    else if (character === "{" && depth++ === 0) start = at;
    else if (character === "}" && --depth === 0) texts.push(json.slice(start, at + 1));
    else if (character === "]" && depth === 0) break;
  }
  return texts;
}

/** One of the API's pages, which begin with their `events`. */
export function parsePage<Rest>(json: string): Rest & { events: LoggedEvent[] } {
  const page = decodeJson(json) as Rest & { events: AuditEvent[] };
  return { ...page, events: objectTexts(json).map((text, index) => ({ json: text, fields: page.events[index]! })) };
}
