"use client";

import { useRouter } from "next/navigation";
import { type ReactElement, type ReactNode } from "react";
import { DialogButton } from "@/components/accounts/dialog-button";
import { ActionForm } from "@/components/ui/action-form";
import type { ActionResult } from "@/lib/server/web/action";

interface FormButtonProps {
  label: ReactNode;
  title: string;
  verb: string;
  variant?: "ghost";
  submit(text: (name: string) => string): Promise<ActionResult<unknown>>;
  children: ReactNode;
}

/** Opens a form in a dialog, and shows the page afresh once that has gone through. */
export function FormButton({ label, title, verb, variant, submit, children }: FormButtonProps): ReactElement {
  const router = useRouter();
  return (
    <DialogButton size="sm" variant={variant} label={label} title={title}>
      {(close) => (
        <ActionForm
          verb={verb}
          submit={submit}
          onCancel={close}
          onDone={() => {
            close();
            router.refresh();
          }}
        >
          {children}
        </ActionForm>
      )}
    </DialogButton>
  );
}
