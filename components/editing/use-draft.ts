"use client";

import { useRouter } from "next/navigation";
import { useState, useTransition } from "react";
import { resourcePath } from "@/components/resources/paths";
import { toast } from "@/components/ui/toast";
import { useUnsavedWarning } from "@/components/ui/use-unsaved-warning";
import type { EditedText, SaveOutcome, TextVersion } from "@/lib/server/resources/edit";
import type { ActionResult } from "@/lib/server/web/action";

export type SaveText = (input: EditedText) => Promise<ActionResult<SaveOutcome>>;

export interface DraftProps {
  kind: string;
  /** Absent for a new resource, which the text names. */
  name?: string;
  /** What the editor opens with. */
  opened: TextVersion;
  save: SaveText;
}

export interface Draft {
  text: string;
  setText(text: string): void;
  /** The version that the text was written against. */
  base: TextVersion;
  changed: boolean;
  /** What someone else made of the resource, once a save has met it. */
  theirs?: TextVersion;
  /** Goes on with this text, written against that version. */
  rebase(text: string, base: TextVersion): void;
  error?: string;
  pending: boolean;
  saved: boolean;
  canSave: boolean;
  submit(): void;
  /** Set when the last save stopped because the text would lock its author out. */
  selfLock?: { user: string; confirm(): void; cancel(): void };
}

/** A resource's text from opening to saving. Whatever goes wrong, the text stays. `kept` goes with a `KeptDraft`. */
export function useDraft(
  { kind, name, opened, save, kept }: DraftProps & { kept?: boolean },
  savedPath: (kind: string, name: string) => string = resourcePath,
): Draft {
  const router = useRouter();
  const [base, setBase] = useState(opened);
  const [text, setText] = useState(opened.yaml);
  const [theirs, setTheirs] = useState<TextVersion>();
  const [failure, setFailure] = useState<{ text: string; message: string }>();
  const [lockedOut, setLockedOut] = useState<string>();
  const [saved, setSaved] = useState(false);
  const [pending, startTransition] = useTransition();
  const changed = text !== base.yaml;
  const canSave = (changed || base.revision === null) && !theirs && !pending && !saved;
  useUnsavedWarning(changed && !saved, { kept });

  function send(confirmation?: string): void {
    if (!canSave) return;
    startTransition(async () => {
      const result = await save({ kind, name, text, revision: base.revision, confirmation }).catch(() => undefined);
      const message = "The server did not answer. Your text is still here.";
      if (!result?.ok) return setFailure({ text, message: result?.error.message ?? message });
      setFailure(undefined);
      if (result.value.status === "conflict") return setTheirs(result.value.theirs);
      if (result.value.status === "self-lock") return setLockedOut(result.value.user);
      setSaved(true);
      toast(`Saved ${result.value.name}.`);
      router.push(savedPath(kind, result.value.name));
    });
  }

  function rebase(merged: string, version: TextVersion): void {
    setText(merged);
    setBase(version);
    setTheirs(undefined);
  }

  const error = failure?.text === text ? failure.message : undefined;
  const selfLock =
    lockedOut === undefined
      ? undefined
      : { user: lockedOut, confirm: () => send(lockedOut), cancel: () => setLockedOut(undefined) };
  return {
    text,
    setText,
    base,
    changed,
    theirs,
    rebase,
    error,
    pending,
    saved,
    canSave,
    submit: () => send(),
    selfLock,
  };
}
