"use client";

import { useEffect } from "react";
import { useFetched } from "@/components/ui/use-fetched";
import { endOf } from "@/lib/locks/expiry";
import type { Directory } from "@/lib/rbac/matrix/directory";

/** The least is for a clock that runs ahead of the server's, and the most is what a timer can count. */
const WAIT_MS = { least: 2000, most: 2 ** 31 - 1 };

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
