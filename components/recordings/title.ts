import type { Recording } from "@/lib/server/recordings/stored";

export function titleOf({ user, target, sid }: Pick<Recording, "user" | "target" | "sid">): string {
  return [user, target].filter(Boolean).join(" on ") || `Session ${sid.slice(0, 8)}`;
}
