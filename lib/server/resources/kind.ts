import type { FieldPath } from "@/lib/resources/diagnostic";
import type { Kind } from "@/lib/resources/kinds";
import type { EventType } from "@/lib/server/audit/append";
import type { Actor } from "@/lib/server/context";
import type { Reader, Transaction } from "@/lib/server/store/store";
import type { ResourceDocument, ResourceValue, StoredResource } from "./stored";

export type Action = "created" | "updated" | "deleted";

export type Change =
  | { action: "created"; before?: undefined; after: ResourceDocument }
  | { action: "updated"; before: StoredResource; after: ResourceDocument }
  | { action: "deleted"; before: StoredResource; after?: undefined };

/** All that the write path needs to know about one kind of resource. */
export interface KindHandler {
  kind: Kind;
  /** Other names on the command line and in URLs. */
  aliases: readonly string[];
  /** The verb that shows one. Kinds with secrets use `readnosecrets`, and keep `read` for the secrets. */
  readVerb?: "read" | "readnosecrets";
  /** For a kind that a cluster has exactly one of: what holds while none is stored. */
  single?: ResourceDocument;
  /** Its stored value may change with no entry in the history, so it is never kept in memory. */
  changesWithoutHistory?: boolean;
  events: Record<Action, EventType>;
  /** What the event says besides the name. */
  eventFields?(value: ResourceValue, actor: Actor): Record<string, unknown>;
  /** What to store for a valid document. Leave out `text` if it no longer fits. */
  prepare?(document: ResourceDocument, before: StoredResource | undefined): ResourceDocument;
  /** Where this value has room for secrets. They are stored encrypted, and only `--with-secrets` shows them. */
  secretFields?(value: ResourceValue): FieldPath[];
  /** What showing the secrets takes besides `read`. */
  secretVerb?: "update";
  /** Not even `--with-secrets` shows them. */
  writeOnly?: boolean;
  /** Throws to refuse changes of this kind. It sees the store as it was, and also runs for a preview. */
  check?(reader: Reader, actor: Actor, changes: readonly Change[]): Promise<void>;
  /** Further writes that belong to the changes, and `tx.afterCommit` for telling others of them. */
  applied?(tx: Transaction, changes: readonly Change[], actor: Actor): Promise<void>;
}
