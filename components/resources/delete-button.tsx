"use client";

import { useRouter } from "next/navigation";
import { useState, type ReactElement, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Trash2 } from "@/components/ui/icons";
import { toast } from "@/components/ui/toast";
import type { ActionResult } from "@/lib/server/web/action";
import { namesOf } from "./kind-names";
import { historyPath, listPath } from "./paths";

interface DeleteButtonProps {
  resource: { kind: string; name: string; title: string; revision: string };
  remove(input: { kind: string; name: string; revision: string }): Promise<ActionResult<void>>;
  /** What else the deletion touches. */
  children?: ReactNode;
}

export function DeleteButton({
  resource: { kind, name, title, revision },
  remove,
  children,
}: DeleteButtonProps): ReactElement {
  const router = useRouter();
  const [open, setOpen] = useState(false);
  const { singular } = namesOf(kind);

  async function confirm(): Promise<string | undefined> {
    const result = await remove({ kind, name, revision });
    if (!result.ok) return result.error.message;
    toast(`Deleted ${title}.`, { action: { label: "History", onClick: () => router.push(historyPath(kind, name)) } });
    router.push(listPath(kind));
  }

  return (
    <>
      <Button onClick={() => setOpen(true)}>
        <Trash2 /> Delete
      </Button>
      <ConfirmDialog
        open={open}
        onClose={() => setOpen(false)}
        title={`Delete ${title}?`}
        verb={`Delete ${singular}`}
        onConfirm={confirm}
      >
        <p>
          {kind === "lock"
            ? "The lock stops holding at once, on a linked cluster too."
            : `This removes the ${singular} from Gatehouse, and from no cluster.`}{" "}
          Its history stays, and can restore it.
        </p>
        {children}
      </ConfirmDialog>
    </>
  );
}
