"use client";

import { useEffect } from "react";

let unsavedForms = 0;

/** Says whether it is fine to leave the page, asking first if there is unsaved work. Links ask by themselves. */
export function mayLeavePage(): boolean {
  return unsavedForms === 0 || confirm("Leave this page? Your changes are not saved.");
}

export function useUnsavedWarning(unsaved: boolean): void {
  useEffect(() => {
    if (!unsaved) return;
    const listening = new AbortController();
    const options = { signal: listening.signal, capture: true };
    const onClick = (event: MouseEvent): void => {
      const link = event.target instanceof Element ? event.target.closest("a") : null;
      const staysHere = !link || link.target || link.hasAttribute("download") || link.pathname === location.pathname;
      if (!staysHere && !event.metaKey && !event.ctrlKey && !mayLeavePage()) event.preventDefault();
    };
    addEventListener("beforeunload", (event) => event.preventDefault(), options);
    addEventListener("click", onClick, options);
    unsavedForms++;
    return () => {
      unsavedForms--;
      listening.abort();
    };
  }, [unsaved]);
}
