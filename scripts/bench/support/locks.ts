import { randomUUID } from "node:crypto";

/** A JSON list of locks in force, on `user-FROM` and up to `user-TO`, which is left out. */
export function locksJson(from: number, to: number): string {
  const created = { created_at: new Date().toISOString(), created_by: "security" };
  const documents = Array.from({ length: to - from }, (_, index) => ({
    kind: "lock",
    version: "v2",
    metadata: { name: randomUUID() },
    spec: {
      target: { user: `user-${from + index}` },
      message: "Under review.",
      expires: "2099-01-01T00:00:00Z",
      ...created,
    },
  }));
  return JSON.stringify(documents);
}
