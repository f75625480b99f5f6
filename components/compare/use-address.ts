"use client";

import { useSearchParams } from "next/navigation";
import { useEffect, useMemo, useState, useSyncExternalStore } from "react";
import { pathOf, readCompareAddress, type CompareAddress } from "./address";

/** Browsers ignore a page that rewrites its address on every keystroke. */
const WRITE_AFTER_MS = 250;
const MAX_ADDRESS_LENGTH = 200_000;

function subscribe(onChange: () => void): () => void {
  addEventListener("hashchange", onChange);
  return () => removeEventListener("hashchange", onChange);
}

const currentUrl = (): string => location.search + location.hash;

/** The comparison in the page's address. A change shows at once, and reaches the address a moment later. */
export function useCompareAddress(): [CompareAddress, (changes: Partial<CompareAddress>) => void] {
  // Next's navigations fire no event. They render this again through the search parameters, but change the address
  // only as they commit; a reader that is new on each render makes React look once more after that.
  const search = useSearchParams().toString();
  const url = useSyncExternalStore(
    subscribe,
    () => currentUrl(),
    () => `?${search}`,
  );
  const inUrl = useMemo(() => readCompareAddress(url), [url]);
  const [draft, setDraft] = useState<{ over: string; address: CompareAddress }>();
  const edited = draft?.over === url ? draft.address : undefined;

  useEffect(() => {
    if (!edited) return;
    const timer = setTimeout(() => {
      const path = pathOf(edited);
      const fits = path.length <= MAX_ADDRESS_LENGTH;
      history.replaceState(null, "", fits ? path : path.replace(/#.*/, ""));
      setDraft((latest) =>
        fits && latest?.address === edited ? undefined : latest && { ...latest, over: currentUrl() },
      );
    }, WRITE_AFTER_MS);
    return () => clearTimeout(timer);
  }, [edited]);

  const address = edited ?? inUrl;
  return [address, (changes) => setDraft({ over: currentUrl(), address: { ...address, ...changes } })];
}
