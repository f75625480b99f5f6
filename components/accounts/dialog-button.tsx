"use client";

import { useState, type ComponentProps, type ReactElement, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";

interface DialogButtonProps extends Pick<ComponentProps<typeof Button>, "variant" | "size"> {
  label: ReactNode;
  title: string;
  /** Mounted while the dialog is open, so that each opening starts afresh. */
  children(close: () => void): ReactNode;
}

export function DialogButton({ label, title, children, ...look }: DialogButtonProps): ReactElement {
  const [open, setOpen] = useState(false);
  const close = (): void => setOpen(false);
  return (
    <>
      <Button {...look} onClick={() => setOpen(true)}>
        {label}
      </Button>
      <Dialog open={open} onClose={close} title={title}>
        {children(close)}
      </Dialog>
    </>
  );
}
