"use client";

import { useCallback, useEffect, useRef, useState } from "react";
import { endOf } from "@/lib/locks/expiry";
import type { Directory } from "@/lib/rbac/matrix/directory";

/** The least is for a clock that runs ahead of the server's, and the most is what a timer can count. */
const WAIT_MS = { least: 2000, most: 2 ** 31 - 1 };

interface Loading {
  /** It is the same object for as long as nothing in it changes. */
  directory?: Directory;
  /** Why the last attempt failed. An earlier `directory` stays, and may be out of date. */
  error?: string;
}

async function fetchDirectory(signal: AbortSignal): Promise<string> {
  const response = await fetch("/access/directory", { signal, cache: "no-store" });
  if (response.ok) return response.text();
  const failure = (await response.json().catch(() => undefined)) as { error?: { message?: string } } | undefined;
  throw new Error(failure?.error?.message ?? `The server answered with status ${response.status}.`);
}

/** Loads again whenever the window comes back into use, as a role may have been edited in another, or a lock ends. */
export function useDirectory(): Loading & { reload(): void } {
  const [loading, setLoading] = useState<Loading>({});
  const [attempt, setAttempt] = useState(0);
  const loaded = useRef<{ text: string; directory: Directory }>(undefined);
  const reload = useCallback(() => setAttempt((count) => count + 1), []);

  useEffect(() => {
    const abort = new AbortController();
    fetchDirectory(abort.signal)
      .then((text) => {
        if (loaded.current?.text !== text) loaded.current = { text, directory: JSON.parse(text) as Directory };
        setLoading({ directory: loaded.current.directory });
      })
      .catch((error: Error) => {
        if (!abort.signal.aborted) setLoading({ directory: loaded.current?.directory, error: error.message });
      });
    addEventListener("focus", reload);
    return () => {
      abort.abort();
      removeEventListener("focus", reload);
    };
  }, [attempt, reload]);

  useEffect(() => {
    const nextEnd = loading.directory?.locks.reduce((soonest, lock) => Math.min(soonest, endOf(lock)), Infinity);
    const waitMs = Math.max((nextEnd ?? Infinity) - Date.now(), WAIT_MS.least);
    const timer = setTimeout(reload, Math.min(waitMs, WAIT_MS.most));
    return () => clearTimeout(timer);
  }, [loading, reload]);

  return { ...loading, reload };
}
