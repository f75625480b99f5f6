import { readResourcesOrThrow, type ReadResource } from "@/lib/resources/read";
import { ServiceError } from "@/lib/server/errors";

/** The one resource of a text that is tried out before it is saved. */
export function readDraft(text: string, kind: "oidc" | "login_rule"): ReadResource {
  const [document, ...others] = readResourcesOrThrow(text).resources;
  if (document?.kind === kind && others.length === 0) return document;
  throw new ServiceError("invalid", `the text must hold one ${kind} resource and nothing else`);
}
