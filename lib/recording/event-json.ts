import { isPrint, type SessionEvent } from "./event";

/** Integers past 2^53 are `bigint`s, and only ever stand at an event's top level. */
function withBigIntegers(fields: Record<string, unknown>): string {
  const members = Object.entries(fields)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${JSON.stringify(key)}:${typeof value === "bigint" ? value : JSON.stringify(value)}`);
  return `{${members.join(",")}}`;
}

/** One line, as `tsh play --format=json` prints it. */
export function eventToJson(event: SessionEvent): string {
  if (isPrint(event)) return JSON.stringify({ ...event, output: undefined });
  return Object.values(event).some((value) => typeof value === "bigint")
    ? withBigIntegers(event)
    : JSON.stringify(event);
}
