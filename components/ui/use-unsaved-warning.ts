"use client";

import { useEffect } from "react";

let unsavedForms = 0;

/** Says whether it is fine to leave the page, asking first if there is unsaved work. Links ask by themselves. */
export function mayLeavePage(): boolean {
  return unsavedForms === 0 || confirm("Leave this page? Your changes are not saved.");
}

/** Of the Navigation API, which TypeScript does not describe yet. A browser without it goes back without asking. */
type NavigateEvent = Event & { navigationType: string; destination: { url: string; sameDocument: boolean } };

function askBeforeBack(event: Event): void {
  const { navigationType, destination } = event as NavigateEvent;
  const { pathname, search } = new URL(destination.url);
  const leaves = destination.sameDocument && pathname + search !== location.pathname + location.search;
  if (navigationType === "traverse" && leaves && event.cancelable && !mayLeavePage()) event.preventDefault();
}

/** `kept`: the work is offered again on the next visit, so the Back button need not ask. */
export function useUnsavedWarning(unsaved: boolean, { kept = false }: { kept?: boolean } = {}): void {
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
    if (!kept)
      (window as { navigation?: EventTarget }).navigation?.addEventListener("navigate", askBeforeBack, options);
    unsavedForms++;
    return () => {
      unsavedForms--;
      listening.abort();
    };
  }, [unsaved, kept]);
}
