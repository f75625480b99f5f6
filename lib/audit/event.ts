import { parseJson } from "@/lib/resources/json";
import { fieldOf } from "@/lib/resources/value";

/** An event in Teleport's flat JSON shape. Only `event` is certain to be there. */
export type AuditEvent = { event: string } & Record<string, unknown>;

/** For the JSON of an event that the log holds. */
export function parseEvent(json: string): AuditEvent {
  return parseJson(json) as AuditEvent;
}

/** The `cluster_name` of made-up events, by which the console marks them. */
export const SAMPLE_CLUSTER = "sample.example.com";

export const OUTCOMES = ["success", "failure"] as const;
export type Outcome = (typeof OUTCOMES)[number];

/** Success and failure often share a name. Codes end in I for information, W for a warning and E for an error. */
export function outcomeOf({ success, code }: AuditEvent): Outcome {
  return success === false || (typeof code === "string" && /[WE]$/.test(code)) ? "failure" : "success";
}

/** Who acted. `cert.create` names the user only inside its `identity`. */
export function userOf(event: AuditEvent): string | undefined {
  const user = event.user ?? fieldOf(event.identity, "user");
  return typeof user === "string" && user !== "" ? user : undefined;
}

const TIMESTAMP = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?) ?(Z|[-+]\d\d:?\d\d)?(?: [A-Z]{3,5})?$/i;

/** Milliseconds for RFC 3339 or Go's `2016-05-02 09:15:00 +0000 UTC`. Without a zone, the time is in UTC. */
export function parseTimestamp(text: unknown): number | undefined {
  const [, date, time, zone = "Z"] = (typeof text === "string" && TIMESTAMP.exec(text)) || [];
  if (date === undefined) return undefined;
  const ms = Date.parse(`${date}T${time}${zone}`);
  // Date.parse would roll 30 February over into March.
  const dayExists = Number(date.slice(8)) < 29 || new Date(date).getUTCDate() === Number(date.slice(8));
  return Number.isNaN(ms) || !dayExists ? undefined : ms;
}
