import { hash } from "node:crypto";
import { type AuditEvent, parseTimestamp, userOf } from "@/lib/audit/event";
import type { NewEventRow } from "@/lib/server/store/audit-insert";
import { termsOf } from "./terms";

/** One spelling for each value. Teleport writes the keys of a map in a different order each time. */
function canonical(value: unknown): string {
  if (typeof value === "string") return `"${value.length}:${value}`;
  if (typeof value !== "object" || value === null) return `${value};`;
  if (Array.isArray(value)) return `[${value.map(canonical).join("")}]`;
  let text = "{";
  for (const key of Object.keys(value).sort()) text += canonical(key) + canonical((value as AuditEvent)[key]);
  return `${text}}`;
}

function digestOf(event: AuditEvent): string {
  const text = canonical(event);
  // UTF-8 would turn every lone surrogate into the same character.
  return hash("sha256", /\p{Cs}/u.test(text) ? JSON.stringify(text) : text, "base64url").slice(0, 22);
}

/** All the work on an event that needs no database. One without a `time` is placed at the time of its arrival. */
export function prepareEvent(event: AuditEvent, body: string): NewEventRow {
  const timeMs = parseTimestamp(event.time);
  // With the time in front, an import adds to the end of the index instead of all over it.
  const second = Math.floor(Math.max(0, timeMs ?? 0) / 1000).toString(36);
  const fingerprint = second.padStart(8, "0") + digestOf(event);
  return {
    timeMs: timeMs ?? Date.now(),
    fingerprint,
    event: event.event,
    user: userOf(event),
    terms: termsOf(event),
    body,
  };
}
