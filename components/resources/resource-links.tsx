import type { ReactElement } from "react";
import { accessPath } from "@/components/access/address";
import { comparePath } from "@/components/compare/address";
import { LockLink } from "@/components/locks/lock-link";
import { ButtonLink } from "@/components/ui/button";
import { Equal, Pencil, Route } from "@/components/ui/icons";
import { isInventoryKind } from "@/lib/rbac/matrix/inventory";
import { mightBeAllowed } from "@/lib/server/auth/permissions";
import type { Actor } from "@/lib/server/context";
import { mayChange } from "@/lib/server/resources/access";
import type { StoredResource } from "@/lib/server/resources/stored";
import { editPath } from "./paths";

/** What can be done next with a resource, in its side panel and on its page. */
export function ResourceLinks({ actor, resource }: { actor: Actor; resource: StoredResource }): ReactElement {
  const { kind, name } = resource;
  return (
    <>
      {kind === "role" && (
        <ButtonLink href={comparePath({ names: [name] })}>
          <Equal /> Compare
        </ButtonLink>
      )}
      {(kind === "user" || isInventoryKind(kind)) && mightBeAllowed(actor, "list", "role") && (
        <ButtonLink href={accessPath(kind === "user" ? { user: name } : { resource: `${kind}/${name}` })}>
          <Route /> {kind === "user" ? "What they reach" : "Who reaches it"}
        </ButtonLink>
      )}
      <LockLink actor={actor} kind={kind} name={name} />
      {mayChange(actor, "update", resource) && (
        <ButtonLink href={editPath(kind, name)}>
          <Pencil /> Edit
        </ButtonLink>
      )}
    </>
  );
}
