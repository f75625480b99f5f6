import { quote } from "@/lib/resources/diagnostic";
import { readResources, readResourcesOrThrow } from "@/lib/resources/read";
import { requirePermission } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import { isServiceError, ServiceError } from "@/lib/server/errors";
import { holdsSelfLock } from "@/lib/server/locks/self-lock";
import { findResource } from "./browse";
import { requireMightWrite } from "./plan";
import { getResource } from "./queries";
import { saveResource } from "./save";
import { yamlOf, type StoredResource } from "./stored";

export interface EditedText {
  kind: string;
  /** The resource that the editor was opened on, which the text must still be. Absent for a new one. */
  name?: string;
  text: string;
  /** The revision that the author started from; null where there was none. */
  revision: string | null;
  /** The author's own name, which a lock on the author takes. */
  confirmation?: string;
}

/** A resource as an editor holds it. One that does not exist has no revision. */
export interface TextVersion {
  yaml: string;
  revision: string | null;
  by?: string;
}

export type SaveOutcome =
  | { status: "saved"; name: string }
  | { status: "conflict"; theirs: TextVersion }
  | { status: "self-lock"; user: string };

export function textVersionOf(stored: StoredResource | undefined): TextVersion {
  return stored
    ? { yaml: yamlOf(stored), revision: stored.revision, by: stored.updatedBy }
    : { yaml: "", revision: null };
}

export async function openForEditing(context: Context, kind: string, name: string): Promise<TextVersion> {
  const stored = await getResource(context, kind, name);
  requirePermission(context.actor, "update", kind, { resource: stored.value });
  return textVersionOf(stored);
}

/** Saves the text of an editor. If someone else got there first, it answers with their version, to merge with. */
export async function saveEditedText(
  context: Context,
  { kind, name, text, revision, confirmation }: EditedText,
): Promise<SaveOutcome> {
  requireMightWrite(context.actor, kind);
  const [document, ...others] = readResourcesOrThrow(text).resources;
  if (document?.kind !== kind || document.name !== (name ?? document.name) || others.length > 0) {
    const wanted = name === undefined ? `one ${kind}` : `${kind} ${quote(name)}`;
    throw new ServiceError("invalid", `the text must hold ${wanted} and nothing else; import it to make a copy`);
  }
  const user = context.actor.name;
  if (confirmation !== user && holdsSelfLock(context.actor, [document])) return { status: "self-lock", user };
  // Comments above a `---` are a document of their own, which would not be kept.
  const [whole = document] = readResources(text.replace(/^---[ \t]*\n/gm, "")).resources;
  try {
    await saveResource(context, whole, { revision });
    return { status: "saved", name: document.name };
  } catch (error) {
    const madeAgain = name !== undefined && isServiceError(error, "already_exists");
    if (!madeAgain && !isServiceError(error, "stale_revision")) throw error;
    return { status: "conflict", theirs: textVersionOf(await findResource(context, kind, document.name)) };
  }
}
