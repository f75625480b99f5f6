/** What Gatehouse remembers of the cluster's resources, so that it can tell which side changed. */
import { createHash } from "node:crypto";
import { toJson } from "@/lib/resources/json";
import { isRecord } from "@/lib/resources/value";
import { kindHandler } from "@/lib/server/resources/registry";
import { separateSecrets } from "@/lib/server/resources/secret-fields";
import type { ResourceDocument, ResourceValue, StoredResource } from "@/lib/server/resources/stored";
import { insertRows } from "@/lib/server/store/bulk";
import type { Reader, Row, Transaction } from "@/lib/server/store/store";
import { clusterKind } from "./kinds";

export type Copy = Row.ClusterCopy;

/** Without what the cluster changes at every write or heartbeat. */
export function essenceOf(kind: string, value: ResourceValue): ResourceValue {
  if (!isRecord(value.metadata)) return value;
  const passing = ["id", "revision", ...(clusterKind(kind)?.inventory ? ["expires"] : [])];
  return {
    ...value,
    metadata: Object.fromEntries(Object.entries(value.metadata).filter(([key]) => !passing.includes(key))),
  };
}

function withSortedKeys(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withSortedKeys);
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    Object.keys(value)
      .sort()
      .map((key) => [key, withSortedKeys(value[key])]),
  );
}

/** JSON that is equal for equal resources, and holds no secret. */
export function textOf(document: ResourceDocument | undefined): string | null {
  if (!document) return null;
  const { kind, name } = document;
  const { value } = separateSecrets(kindHandler(kind), { kind, name, value: document.value });
  return toJson(withSortedKeys(essenceOf(kind, value)));
}

export function hashOf(text: string): string {
  return createHash("sha256").update(text).digest("base64url");
}

/** A new secret leaves the stored value as it was, so there the revision has to tell. */
export function digestOf(stored: StoredResource | undefined): string | null {
  if (!stored) return null;
  return kindHandler(stored.kind).secretFields ? stored.revision : hashOf(textOf(stored) as string);
}

export function blankCopy(kind: string, name: string): Copy {
  return { kind, name, base: null, agreed: null, current: null, problem: null };
}

/** The record of a moment at which these two stand for each other. */
export function agreement(
  kind: string,
  name: string,
  local: StoredResource | undefined,
  remote: ResourceDocument | undefined,
): Copy {
  const text = textOf(remote);
  return { kind, name, base: text, agreed: digestOf(local), current: text, problem: null };
}

export async function loadCopy({ db }: Reader, kind: string, name: string): Promise<Copy> {
  return (await db.clusterCopy.findFirst({ where: { kind, name } })) ?? blankCopy(kind, name);
}

export async function loadCopies({ db }: Reader, kind: string, names?: string[]): Promise<Map<string, Copy>> {
  const copies = await db.clusterCopy.findMany({ where: { kind, name: names && { in: names } } });
  return new Map(copies.map((copy) => [copy.name, copy]));
}

export async function saveCopies(tx: Transaction, copies: readonly Copy[]): Promise<void> {
  const isBlank = ({ base, agreed, current, problem }: Copy): boolean => !base && !agreed && !current && !problem;
  for (const { kind, name } of copies.filter(isBlank)) await tx.db.clusterCopy.deleteMany({ where: { kind, name } });
  await insertRows(
    tx,
    "ClusterCopy",
    copies.filter((copy) => !isBlank(copy)),
    ["kind", "name"],
  );
}
