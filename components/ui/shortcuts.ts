"use client";

import { useEffectEvent, useLayoutEffect } from "react";

const BUSY =
  "textarea, select, [contenteditable=true], [role=dialog], [role=menu], input:not([type=checkbox], [type=radio])";

function useKeyDown(onKeyDown: (event: KeyboardEvent) => void): void {
  const latest = useEffectEvent(onKeyDown);
  // From the moment the page shows: otherwise a quick "/go" would miss the search box, and be taken for a shortcut.
  useLayoutEffect(() => {
    const listener = (event: KeyboardEvent): void => latest(event);
    addEventListener("keydown", listener);
    return () => removeEventListener("keydown", listener);
  }, []);
}

/** Hears plain keys anywhere on the page, except while someone types or a dialog is open. */
export function useKeys(onKey: (event: KeyboardEvent) => void): void {
  useKeyDown((event) => {
    if (event.defaultPrevented || event.metaKey || event.ctrlKey || event.altKey) return;
    if (!(event.target instanceof Element && event.target.closest(BUSY))) onKey(event);
  });
}

/** `key` is a `KeyboardEvent.key`. List it in the keyboard help too. */
export function useShortcut(key: string, action: () => void): void {
  useKeys((event) => {
    if (event.key !== key) return;
    event.preventDefault();
    action();
  });
}

/** A key with Ctrl or ⌘, which is heard while typing too. */
export function useCommandKey(key: string, action: () => void): void {
  useKeyDown((event) => {
    if (event.key !== key || !(event.metaKey || event.ctrlKey) || event.shiftKey || event.altKey) return;
    event.preventDefault();
    action();
  });
}
