import { decodeJson } from "@/lib/common/json";

/** Reads the `session` column: a recording's end event, or what is known of a session that is still uploading. */
export function sessionOf(row: { session: string }): Record<string, unknown> {
  return decodeJson(row.session) as Record<string, unknown>;
}
