import { ADMIN_ROLE } from "@/lib/server/auth/administrators";
import { can, requireMightBeAllowed, requirePermission } from "@/lib/server/auth/permissions";
import type { Actor } from "@/lib/server/context";
import type { KindHandler } from "./kind";
import { kindHandler } from "./registry";
import type { ResourceDocument, ResourceValue } from "./stored";

export function readVerbOf(kind: string): string {
  return kindHandler(kind).readVerb ?? "read";
}

export function mayRead(actor: Actor, { kind, value }: { kind: string; value: ResourceValue }): boolean {
  return can(actor, readVerbOf(kind), kind, { resource: value });
}

export function requireRead(actor: Actor, { kind, value }: { kind: string; value: ResourceValue }): void {
  requirePermission(actor, readVerbOf(kind), kind, { resource: value });
}

/** The kind, if the actor might read some of it. Ask this before looking, so that "not found" gives nothing away. */
export function readableKind(actor: Actor, name: string): KindHandler {
  const handler = kindHandler(name);
  requireMightBeAllowed(actor, readVerbOf(name), handler.kind);
  return handler;
}

/** Whether a page should offer to change a stored resource. Nobody can change the administrators' role. */
export function mayChange(actor: Actor, verb: "update" | "delete", { kind, name, value }: ResourceDocument): boolean {
  return !isBuiltIn(kind, name) && can(actor, verb, kind, { resource: value });
}

export function isBuiltIn(kind: string, name: string): boolean {
  return kind === "role" && name === ADMIN_ROLE;
}
