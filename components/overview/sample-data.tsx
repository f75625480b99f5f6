"use client";

import { useState, useTransition, type ReactElement } from "react";
import { Button } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { countOf } from "@/components/ui/format";
import { Notice } from "@/components/ui/notice";
import { toast } from "@/components/ui/toast";
import type { ActionResult } from "@/lib/server/web/action";

export type SampleAction = () => Promise<ActionResult<void>>;

export function LoadSampleButton({ load }: { load: SampleAction }): ReactElement {
  const [pending, startTransition] = useTransition();
  const onClick = (): void =>
    startTransition(async () => {
      const result = await load();
      if (!result.ok) toast(result.error.message, { tone: "danger" });
    });
  return (
    <Button pending={pending} onClick={onClick}>
      Load sample data
    </Button>
  );
}

export function SampleNotice({ resources, remove }: { resources: number; remove: SampleAction }): ReactElement {
  const [open, setOpen] = useState(false);

  async function confirm(): Promise<string | undefined> {
    const result = await remove();
    if (!result.ok) return result.error.message;
    toast("Removed the sample data.");
  }

  return (
    <Notice
      tone="accent"
      action={
        <Button size="sm" onClick={() => setOpen(true)}>
          Remove
        </Button>
      }
    >
      This console holds sample data from a made-up company.
      <ConfirmDialog
        open={open}
        onClose={() => setOpen(false)}
        title="Remove the sample data?"
        verb="Remove sample data"
        onConfirm={confirm}
      >
        <p>
          This deletes {countOf(resources, "sample resource")}. Those that you edited or replaced stay, and so do the
          history and the audit log.
        </p>
      </ConfirmDialog>
    </Notice>
  );
}
