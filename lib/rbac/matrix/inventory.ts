import type { Kind } from "@/lib/resources/kinds";
import { fieldOf } from "@/lib/resources/value";
import type { ResourceKind } from "@/lib/rbac/kinds";
import { principalLists, type PrincipalList } from "@/lib/rbac/principals";
import { readTarget, type Target } from "@/lib/rbac/target";
import type { Principals } from "@/lib/rbac/types";

/** What people connect to. */
export const INVENTORY_KINDS = ["node", "app", "db", "kube_cluster", "windows_desktop"] as const satisfies (Kind &
  ResourceKind)[];
export type InventoryKind = (typeof INVENTORY_KINDS)[number];

export function isInventoryKind(kind: unknown): kind is InventoryKind {
  return INVENTORY_KINDS.includes(kind as InventoryKind);
}

export interface Destination extends Target {
  kind: InventoryKind;
  /** The lists from which a connection needs a principal. An app has none, unless it is a cloud's. */
  lists: readonly PrincipalList[];
}

const CLOUD_PRINCIPALS = new Map<unknown, keyof Principals>([
  ["AWS", "awsRoleArn"],
  ["Azure", "azureIdentity"],
  ["GCP", "gcpServiceAccount"],
]);
const AWS_CONSOLE = /^https:\/\/([a-z0-9-]+\.)?console\.(aws\.amazon\.com|amazonaws-us-gov\.com|amazonaws\.cn)/;

/** The cloud whose identities an app asks for: `AWS`, `Azure` or `GCP`. */
export function cloudOf(app: object): string | undefined {
  const spec = fieldOf(app, "spec");
  const uri = String(fieldOf(spec, "uri") ?? "");
  const cloud = fieldOf(spec, "cloud") || (AWS_CONSOLE.test(uri) ? "AWS" : /^cloud:\/\/(.*)/.exec(uri)?.[1]);
  return CLOUD_PRINCIPALS.has(cloud) ? (cloud as string) : undefined;
}

export function readDestination(resource: object): Destination {
  const target = readTarget(resource);
  const { kind } = target;
  if (!isInventoryKind(kind)) throw new TypeError(`the access matrix takes ${INVENTORY_KINDS.join(", ")}, not ${kind}`);
  const lists = principalLists(target);
  if (kind !== "app") return { ...target, kind, lists };
  return { ...target, kind, lists: lists.filter(({ name }) => name === CLOUD_PRINCIPALS.get(cloudOf(resource))) };
}
