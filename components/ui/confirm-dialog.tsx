"use client";

import { unstable_rethrow } from "next/navigation";
import { useState, useTransition, type FormEvent, type ReactElement, type ReactNode } from "react";
import { Button } from "./button";
import { Dialog, DialogButtons } from "./dialog";
import { Field, Input } from "./field";
import { Notice } from "./notice";

interface ConfirmProps {
  onClose(): void;
  /** The button's text: "Delete role", never "OK". */
  verb: string;
  variant?: "danger" | "primary";
  /** For wide harm: text that must be typed first. */
  typeToConfirm?: string;
  /** The consequence is still being worked out, so it cannot be confirmed yet. */
  waiting?: boolean;
  /** Returns the reason when it failed, and the dialog then stays open. */
  onConfirm(): Promise<string | undefined | void> | void;
  /** The consequence. */
  children: ReactNode;
}

function ConfirmForm({
  onClose,
  verb,
  variant = "danger",
  typeToConfirm,
  waiting,
  onConfirm,
  children,
}: ConfirmProps): ReactElement {
  const [typed, setTyped] = useState("");
  const [error, setError] = useState<string>();
  const [pending, startTransition] = useTransition();

  function submit(event: FormEvent): void {
    event.preventDefault();
    event.stopPropagation();
    startTransition(async () => {
      try {
        const failure = await onConfirm();
        if (failure) setError(failure);
        else onClose();
      } catch (cause) {
        unstable_rethrow(cause);
        setError("The server did not confirm this. Check whether it took effect before you try again.");
      }
    });
  }

  return (
    <form onSubmit={submit} className="flex flex-col gap-4">
      <div className="text-muted flex flex-col gap-3">{children}</div>
      {typeToConfirm !== undefined && (
        <Field label={`Type ${typeToConfirm} to confirm`}>
          <Input value={typed} onChange={(event) => setTyped(event.target.value)} autoComplete="off" />
        </Field>
      )}
      {error && <Notice tone="danger">{error}</Notice>}
      <DialogButtons>
        <Button onClick={onClose}>Cancel</Button>
        <Button type="submit" variant={variant} pending={pending || waiting} disabled={typed !== (typeToConfirm ?? "")}>
          {verb}
        </Button>
      </DialogButtons>
    </form>
  );
}

export function ConfirmDialog({
  open,
  title,
  className,
  ...form
}: ConfirmProps & { open: boolean; title: string; className?: string }): ReactElement {
  return (
    <Dialog open={open} onClose={form.onClose} title={title} className={className}>
      <ConfirmForm {...form} />
    </Dialog>
  );
}
