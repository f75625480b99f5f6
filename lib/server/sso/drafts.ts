/** The text of the builder and of the rule editor. */
import { quote } from "@/lib/resources/diagnostic";
import { readResourcesOrThrow, type ReadResource } from "@/lib/resources/read";
import type { Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { requireMightWrite } from "@/lib/server/resources/plan";
import { saveResource } from "@/lib/server/resources/save";

export type DraftKind = "oidc" | "login_rule";

export function readDraft(text: string | Uint8Array, kind: DraftKind): ReadResource {
  const [document, ...others] = readResourcesOrThrow(text).resources;
  if (document?.kind === kind && others.length === 0) return document;
  throw new ServiceError("invalid", `the text must hold one ${kind} resource and nothing else`);
}

interface Draft {
  kind: DraftKind;
  text: string;
  /** What the editor was opened on. Without it, the resource must be new. */
  base?: { name: string; revision: string };
}

/** Returns the resource's name. */
export async function saveDraft(context: Context, { kind, text, base }: Draft): Promise<string> {
  requireMightWrite(context.actor, kind);
  const document = readDraft(text, kind);
  if (base && document.name !== base.name) {
    throw new ServiceError("invalid", `${quote(base.name)} cannot be renamed; make a new one, and delete this one`);
  }
  await saveResource(context, document, { revision: base?.revision ?? null });
  return document.name;
}
