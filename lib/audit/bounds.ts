import { parseDuration } from "@/lib/resources/duration";
import { parseTimestamp } from "./event";
import { DAY } from "./histogram";

/** A time, a whole UTC day, or a duration before now. A day stands for its first or its last millisecond. */
export function parseBound(text: string, edge: "from" | "to", nowMs = Date.now()): number | undefined {
  const day = /^\d{4}-\d\d-\d\d$/.test(text) ? parseTimestamp(`${text}T00:00:00Z`) : undefined;
  if (day !== undefined) return edge === "from" ? day : day + DAY - 1;
  const ago = text === "never" ? undefined : parseDuration(text);
  return ago === undefined ? parseTimestamp(text) : Math.round(nowMs - Math.abs(ago));
}
