import { displayName, resourceLabels } from "@/lib/resources/labels";
import type { Lock } from "@/lib/resources/lock";
import { fieldOf } from "@/lib/resources/value";
import { cloudOf, type InventoryKind } from "./inventory";
import type { Member } from "./members";

/** A resource cut down to what access reads, with its dynamic labels folded in. The evaluator takes it as it is. */
export interface Place {
  kind: InventoryKind;
  /** A node's hostname, and otherwise the name. */
  title: string;
  metadata: { name: string; labels: Record<string, string> };
  spec?: { protocol?: string; cloud?: string };
}

/** All that questions about access are answered from, as plain JSON for a browser or a worker. */
export interface Directory {
  /** Input for `parseRole`. */
  roles: object[];
  /** By role name: the author's own YAML, where it was kept. */
  sources?: Record<string, string>;
  members: Member[];
  /** By kind, then by title. */
  places: Place[];
  /** The kinds of which the reader may see only some, or none. */
  restricted: string[];
  /** Those in force that the reader may see. */
  locks: Lock[];
  /** Whether there may be others. */
  hidesLocks: boolean;
}

export function toPlace(kind: InventoryKind, name: string, resource: object): Place {
  const metadata = { name, labels: Object.fromEntries(resourceLabels(resource)) };
  const protocol = fieldOf(fieldOf(resource, "spec"), "protocol") as string | undefined;
  const cloud = kind === "app" ? cloudOf(resource) : undefined;
  return { kind, title: displayName(resource), metadata, ...((protocol || cloud) && { spec: { protocol, cloud } }) };
}
