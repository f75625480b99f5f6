"use client";

import { unstable_rethrow } from "next/navigation";
import {
  useState,
  useSyncExternalStore,
  useTransition,
  type FormEvent,
  type ReactElement,
  type ReactNode,
} from "react";
import type { ActionResult } from "@/lib/server/web/action";
import { Button } from "./button";
import { DialogButtons } from "./dialog";
import { Notice } from "./notice";

/** A server action as a component takes it. */
export type Perform<Input, T = unknown> = (input: Input) => Promise<ActionResult<T>>;

interface ActionFormProps<T> {
  /** `text` reads a named field. */
  submit(text: (name: string) => string): Promise<ActionResult<T>>;
  onDone(value: T): void;
  /** The button's text. */
  verb: string;
  variant?: "primary" | "secondary";
  /** In a dialog. Without it, the button is as wide as the form. */
  onCancel?(): void;
  children: ReactNode;
}

const never = (): (() => void) => () => {};

/** A form that calls a server action, and on a refusal shows why and keeps what was typed. */
export function ActionForm<T>({
  submit,
  onDone,
  verb,
  variant = "primary",
  onCancel,
  children,
}: ActionFormProps<T>): ReactElement {
  const [error, setError] = useState<string>();
  const [pending, startTransition] = useTransition();
  // Until its script has loaded, the browser would send the form by itself, to nowhere.
  const hydrated = useSyncExternalStore(
    never,
    () => true,
    () => false,
  );

  function onSubmit(event: FormEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    setError(undefined);
    startTransition(async () => {
      try {
        const result = await submit((name) => String(form.get(name) ?? ""));
        if (result.ok) onDone(result.value);
        else setError(result.error.message);
      } catch (cause) {
        unstable_rethrow(cause);
        setError("The server did not answer. Try again.");
      }
    });
  }

  const button = (
    <Button
      type="submit"
      variant={variant}
      pending={pending}
      disabled={!hydrated}
      className={onCancel ? undefined : "mt-1"}
    >
      {verb}
    </Button>
  );
  return (
    <form method="post" onSubmit={onSubmit} className="flex flex-col gap-4">
      {children}
      {error && (
        <Notice tone="danger">
          <p className="first-letter:uppercase">{error}</p>
        </Notice>
      )}
      {onCancel ? (
        <DialogButtons>
          <Button onClick={onCancel}>Cancel</Button>
          {button}
        </DialogButtons>
      ) : (
        button
      )}
    </form>
  );
}
