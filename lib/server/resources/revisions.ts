import { quote } from "@/lib/resources/diagnostic";
import { mention } from "@/lib/resources/mention";
import { fieldOf, isRecord } from "@/lib/resources/value";
import { ServiceError } from "@/lib/server/errors";
import type { ResourceValue, StoredResource } from "./stored";

export function revisionIn(value: ResourceValue): string | undefined {
  const revision = fieldOf(fieldOf(value, "metadata"), "revision");
  return typeof revision === "string" && revision !== "" ? revision : undefined;
}

/** A copy with this `metadata.revision`, or with none. */
export function withRevision(value: ResourceValue, revision: string | undefined): ResourceValue {
  const entries = Object.entries(value).map(([key, field]) => {
    if (key.toLowerCase() !== "metadata" || !isRecord(field)) return [key, field];
    const others = Object.entries(field).filter(([name]) => name.toLowerCase() !== "revision");
    return [key, Object.fromEntries(revision === undefined ? others : [...others, ["revision", revision]])];
  });
  return Object.fromEntries(entries) as ResourceValue;
}

export function staleRevision(kind: string, name: string, current: StoredResource | undefined): ServiceError {
  const what = current ? `was changed by ${current.updatedBy}` : "was deleted";
  return new ServiceError(
    "stale_revision",
    `resource revision does not match: ${kind} ${quote(name)} ${what} in the meantime; work from the latest state`,
  );
}

export function alreadyExists(resources: readonly { kind: string; name: string }[]): ServiceError {
  const lines = resources.slice(0, 10).map(({ kind, name }) => `${mention(kind, name)} already exists`);
  if (resources.length > lines.length) lines.push(`and so do ${resources.length - lines.length} more`);
  return new ServiceError("already_exists", lines.join("\n"));
}
