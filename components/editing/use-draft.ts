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
}

/** A resource's text from opening to saving. Whatever goes wrong, the text stays. */
export function useDraft(
  { kind, name, opened, save }: DraftProps,
  savedPath: (kind: string, name: string) => string = resourcePath,
): Draft {
  const router = useRouter();
  const [base, setBase] = useState(opened);
  const [text, setText] = useState(opened.yaml);
  const [theirs, setTheirs] = useState<TextVersion>();
  const [failure, setFailure] = useState<{ text: string; message: string }>();
  const [saved, setSaved] = useState(false);
  const [pending, startTransition] = useTransition();
  const changed = text !== base.yaml;
  const canSave = (changed || base.revision === null) && !theirs && !pending && !saved;
  useUnsavedWarning(changed && !saved);

  function submit(): void {
    if (!canSave) return;
    startTransition(async () => {
      const result = await save({ kind, name, text, revision: base.revision }).catch(() => undefined);
      const message = "The server did not answer. Your text is still here.";
      if (!result?.ok) return setFailure({ text, message: result?.error.message ?? message });
      setFailure(undefined);
      if (result.value.status === "conflict") return setTheirs(result.value.theirs);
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
  return { text, setText, base, changed, theirs, rebase, error, pending, saved, canSave, submit };
}
