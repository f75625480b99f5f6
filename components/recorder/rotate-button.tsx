"use client";

import { useState, type ReactElement } from "react";
import type { Perform } from "@/components/ui/action-form";
import { Button } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { RefreshCw } from "@/components/ui/icons";
import { toast } from "@/components/ui/toast";

export function RotateButton({ rotate }: { rotate: Perform<Record<string, never>> }): ReactElement {
  const [open, setOpen] = useState(false);

  async function confirm(): Promise<string | void> {
    const result = await rotate({});
    if (!result.ok) return result.error.message;
    toast("The key has been rotated");
  }

  return (
    <>
      <Button size="sm" onClick={() => setOpen(true)}>
        <RefreshCw /> Rotate
      </Button>
      <ConfirmDialog
        open={open}
        title="Rotate the key?"
        verb="Rotate key"
        variant="primary"
        onClose={() => setOpen(false)}
        onConfirm={confirm}
      >
        <p>
          New recordings will be encrypted to a new key. Those that are stored stay as they are, and their keys are kept
          to play them.
        </p>
      </ConfirmDialog>
    </>
  );
}
