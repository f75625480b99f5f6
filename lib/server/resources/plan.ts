import { isDeepStrictEqual } from "node:util";
import { groupBy, lastOfEach } from "@/lib/common/lists";
import { checkResource } from "@/lib/resources/check";
import { InvalidResourceError, isError, quote } from "@/lib/resources/diagnostic";
import { parseJson, toJson } from "@/lib/resources/json";
import { fieldOf } from "@/lib/resources/value";
import { mightBeAllowed, requireMightBeAllowed, requirePermission } from "@/lib/server/auth/permissions";
import type { Actor } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import type { Store, Transaction } from "@/lib/server/store/store";
import type { Change } from "./kind";
import { kindHandler } from "./registry";
import { revisionIn, withRevision } from "./revisions";
import { bringsNewSecrets, separateSecrets } from "./secret-fields";
import { isOwnRevision, loadNamed, type ResourceDocument, type StoredResource } from "./stored";

const MAX_NAME_LENGTH = 512;

/** A document beside what the store holds under its name. */
export interface Step {
  before?: StoredResource;
  after: ResourceDocument;
  sameValue: boolean;
}

export { groupBy as groupByKind };

export function requireMightWrite(actor: Actor, kind: string): void {
  if (!mightBeAllowed(actor, "update", kind)) requireMightBeAllowed(actor, "create", kind);
}

/** The checks that need no store, and so need not hold up other writers. Of two with one name, the later is kept. */
export function screenDocuments(actor: Actor, documents: readonly ResourceDocument[]): ResourceDocument[] {
  for (const [kind, group] of groupBy(documents, (document) => document.kind)) {
    requireMightWrite(actor, kindHandler(kind).kind);
    for (const { name, value } of group) {
      const diagnostics = checkResource(value);
      if (diagnostics.some(isError)) throw new InvalidResourceError(diagnostics);
      // Rights are checked against the kind, so a value must not travel under another's.
      if (fieldOf(value, "kind") !== kind || fieldOf(fieldOf(value, "metadata"), "name") !== name) {
        throw new ServiceError("invalid", `this is not the ${kind} ${quote(name)}: its kind or metadata.name differs`);
      }
      if (name.length > MAX_NAME_LENGTH || /[\p{Cc}\p{Cs}]|^\.\.?$/u.test(name)) {
        const rule = `at most ${MAX_NAME_LENGTH} characters, no control characters, and more than "." or ".."`;
        throw new ServiceError("invalid", `${kind} ${quote(name)} needs another name: ${rule}`);
      }
    }
  }
  return lastOfEach(documents, ({ kind, name }) => `${kind}/${name}`);
}

function toStep(document: ResourceDocument, before: StoredResource | undefined): Step {
  const { kind, name } = document;
  // The API shows Gatehouse's revision in place of a cluster's. Coming back, it is no part of the resource.
  const echoed = isOwnRevision(revisionIn(document.value));
  const plain = echoed ? { kind, name, value: withRevision(document.value, undefined) } : document;
  const handler = kindHandler(kind);
  const after = separateSecrets(handler, handler.prepare?.(plain, before) ?? plain);
  const held = before && (echoed ? withRevision(before.value, undefined) : before.value);
  return { before, after, sameValue: held !== undefined && isDeepStrictEqual(held, parseJson(toJson(after.value))) };
}

/** Sets screened documents against the store, in their order, and authorises each. */
export async function planSteps(
  reader: Store | Transaction,
  actor: Actor,
  documents: readonly ResourceDocument[],
): Promise<Step[]> {
  const held = new Map<string, Map<string, StoredResource>>();
  for (const [kind, group] of groupBy(documents, (document) => document.kind)) {
    const names = group.map(({ name }) => name);
    held.set(kind, await loadNamed(reader, kind, names));
  }
  const steps = documents.map((document) => {
    const { kind, name, value } = document;
    const before = held.get(kind)?.get(name);
    // Both sides must pass, or a `where` on labels could be escaped by changing the labels.
    if (before) requirePermission(actor, "update", kind, { resource: before.value });
    requirePermission(actor, before || kindHandler(kind).single ? "update" : "create", kind, { resource: value });
    return toStep(document, before);
  });
  for (const step of steps)
    if (step.sameValue && step.after.secrets) step.sameValue = !(await bringsNewSecrets(reader, step.after));
  return steps;
}

export function toChange({ before, after }: Step): Change {
  return before ? { action: "updated", before, after } : { action: "created", after };
}
