"use client";

import { useEffect, useState, useSyncExternalStore, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import { decodeJson } from "@/lib/common/json";
import type { Draft } from "./use-draft";

type Kept = Pick<Draft, "text" | "base">;

/** Storage can be switched off or full, and the editor works without it. */
function withStorage<T>(act: (storage: Storage) => T): T | undefined {
  try {
    return act(sessionStorage);
  } catch {
    return undefined;
  }
}

const neverChanges = () => () => {};

/**
 * Keeps unsaved text in the tab and offers it on the next visit, as after the Back button or a session's
 * end. Not for resources that hold secrets.
 */
export function KeptDraft({ id, draft }: { id: string; draft: Draft }): ReactNode {
  const key = `draft:${id}`;
  const { text, base, changed, saved } = draft;
  const [touched, setTouched] = useState(false);
  if (changed && !touched) setTouched(true);
  const stored = useSyncExternalStore(
    neverChanges,
    () => (touched ? undefined : withStorage((storage) => storage.getItem(key))),
    () => undefined,
  );

  useEffect(() => {
    if (changed && !saved) withStorage((storage) => storage.setItem(key, JSON.stringify({ text, base })));
    else if (touched) withStorage((storage) => storage.removeItem(key));
  }, [key, text, base, changed, saved, touched]);

  const kept = stored ? (decodeJson(stored) as Kept) : undefined;
  if (!kept || kept.text === text) return null;
  const buttons = (
    <>
      <Button size="sm" variant="ghost" onClick={() => setTouched(true)}>
        Discard
      </Button>
      <Button size="sm" onClick={() => draft.rebase(kept.text, kept.base)}>
        Restore
      </Button>
    </>
  );
  return (
    <Notice tone="accent" action={buttons}>
      You left changes here that were not saved.
    </Notice>
  );
}
