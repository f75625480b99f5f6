import type { Lock } from "@/lib/resources/lock";
import type { Context } from "@/lib/server/context";
import { importResources } from "@/lib/server/resources/import";

export function putLocks(context: Context, ...locks: Lock[]) {
  const documents = locks.map((lock) => ({ kind: "lock", name: lock.metadata.name, value: { ...lock } }));
  return importResources(context, documents, { overwrite: true });
}
