"use client";

import { useState, type ReactElement } from "react";
import { SelfLockDialog } from "@/components/locks/self-lock-dialog";
import { Button } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { DiffView } from "@/components/ui/diff-view";
import { Undo2 } from "@/components/ui/icons";
import { toast } from "@/components/ui/toast";
import { useUrlState } from "@/components/ui/url-state";
import type { ActionResult } from "@/lib/server/web/action";

interface RestoreInput {
  kind: string;
  name: string;
  id: number;
  revision: string | null;
  confirmation?: string;
}

interface RestoreButtonProps {
  input: RestoreInput;
  /** Empty for a deleted resource. */
  currentYaml: string;
  restoredYaml: string;
  /** The user's name, if this version is a lock on them. */
  locksOut?: string;
  restore(input: RestoreInput): Promise<ActionResult<void>>;
}

export function RestoreButton({
  input,
  currentYaml,
  restoredYaml,
  locksOut,
  restore,
}: RestoreButtonProps): ReactElement {
  const { set } = useUrlState();
  const [open, setOpen] = useState(false);

  async function confirm(): Promise<string | undefined> {
    const result = await restore({ ...input, confirmation: locksOut });
    if (!result.ok) return result.error.message;
    toast(`Restored ${input.name}.`);
    set({ version: undefined, before: undefined });
  }

  return (
    <>
      <Button size="sm" onClick={() => setOpen(true)}>
        <Undo2 /> Restore this version
      </Button>
      {locksOut !== undefined && (
        <SelfLockDialog open={open} user={locksOut} onClose={() => setOpen(false)} onConfirm={confirm} />
      )}
      <ConfirmDialog
        open={open && locksOut === undefined}
        onClose={() => setOpen(false)}
        title="Restore this version?"
        verb="Restore"
        variant="primary"
        onConfirm={confirm}
        className="max-w-2xl"
      >
        <p>It is saved as the newest version, and the history keeps all the others. This is what changes:</p>
        <DiffView
          label="What restoring changes"
          before={currentYaml}
          after={restoredYaml}
          className="max-h-80 rounded-md border"
        />
      </ConfirmDialog>
    </>
  );
}
