"use client";

import { useEffect } from "react";
import { useFetched } from "@/components/ui/use-fetched";
import { LONGEST_TIMER_MS } from "@/lib/common/time";
import { endOf } from "@/lib/locks/expiry";
import type { Directory } from "@/lib/rbac/matrix/directory";

/** The least is for a clock that runs ahead of the server's. */
const WAIT_MS = { least: 2000, most: LONGEST_TIMER_MS };

const SOURCE = { url: "/access/directory" };

interface Loading {
  /** It is the same object for as long as nothing in it changes. */
  directory?: Directory;
  /** Why the last attempt failed. An earlier `directory` stays, and may be out of date. */
  error?: string;
}

/** Loads again whenever the window comes back into use, as a role may have been edited in another, or a lock ends. */
export function useDirectory(): Loading & { reload(): void } {
  const loading = useFetched<Directory>(SOURCE);
  const { data: directory, error, reload } = loading;

  useEffect(() => {
    addEventListener("focus", reload);
    return () => removeEventListener("focus", reload);
  }, [reload]);

  useEffect(() => {
    const nextEnd = loading.data?.locks.reduce((soonest, lock) => Math.min(soonest, endOf(lock)), Infinity);
    const waitMs = Math.max((nextEnd ?? Infinity) - Date.now(), WAIT_MS.least);
    const timer = setTimeout(reload, Math.min(waitMs, WAIT_MS.most));
    return () => clearTimeout(timer);
  }, [loading, reload]);

  return { directory, error, reload };
}
