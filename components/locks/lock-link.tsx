import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button";
import { Lock } from "@/components/ui/icons";
import type { TargetField } from "@/lib/resources/lock";
import type { Actor } from "@/lib/server/context";
import { mightLock } from "@/lib/server/locks/manage";
import { newLockPath } from "./paths";

const FIELDS: Record<string, TargetField> = {
  user: "user",
  role: "role",
  node: "server_id",
  windows_desktop: "windows_desktop",
};

/** Starts a lock on a resource, if its kind can be locked and the actor might do it. */
export function LockLink({ actor, kind, name }: { actor: Actor; kind: string; name: string }): ReactNode {
  const field = FIELDS[kind];
  if (!field || !mightLock(actor)) return null;
  return (
    <ButtonLink href={newLockPath([{ field, value: name }])}>
      <Lock /> Lock
    </ButtonLink>
  );
}
