"use client";

import type { ComponentProps, ReactElement } from "react";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";

type SelfLockDialogProps = Pick<ComponentProps<typeof ConfirmDialog>, "open" | "onClose" | "onConfirm"> & {
  user: string;
};

/** Every page that can put a lock on its own user asks this first. */
export function SelfLockDialog({ user, ...dialog }: SelfLockDialogProps): ReactElement {
  return (
    <ConfirmDialog title="Lock yourself out?" verb="Lock myself out" typeToConfirm={user} {...dialog}>
      <p>
        This puts a lock on you, or on a role of yours. You lose the console at once, and cannot lift the lock yourself.
        Another admin can, and so can <code className="text-fg text-xs">gatehouse rm locks/NAME</code> on the console’s
        host.
      </p>
    </ConfirmDialog>
  );
}
