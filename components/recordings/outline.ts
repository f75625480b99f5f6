import type { Recording } from "@/lib/server/recordings/stored";

/** What a list shows of a recording, and so all of it that has to reach the browser. */
export type Outline = Omit<Recording, "labels" | "session" | "searchable" | "failure">;

export function outlineOf({ labels, session, searchable, failure, ...outline }: Recording): Outline {
  return outline;
}
