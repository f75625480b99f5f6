"use client";

import type { ReactElement, ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { CopyableLine } from "@/components/ui/copy";
import { DialogButtons } from "@/components/ui/dialog";
import { RelativeTime } from "@/components/ui/time";
import type { IssuedLink } from "@/lib/server/auth/links";

interface ShownOnceProps {
  secret: string;
  onClose(): void;
  children: ReactNode;
}

/** The end of a dialog that has made a secret. */
export function ShownOnce({ secret, onClose, children }: ShownOnceProps): ReactElement {
  return (
    <>
      <p role="status" className="text-muted">
        {children} Copy it now: it will not be shown again.
      </p>
      <CopyableLine text={secret} />
      <DialogButtons>
        <Button variant="primary" autoFocus onClick={onClose}>
          Done
        </Button>
      </DialogButtons>
    </>
  );
}

/** A link with the console's public URL, where one was stated. */
export type ShareableLink = IssuedLink & { origin?: string };

export function LinkShownOnce({ link, onClose }: { link: ShareableLink; onClose(): void }): ReactElement {
  return (
    <ShownOnce secret={(link.origin ?? location.origin) + link.path} onClose={onClose}>
      Whoever opens this link sets the account’s password, so send it privately. It works once, and expires{" "}
      <RelativeTime time={link.expiresAt} />.
    </ShownOnce>
  );
}
