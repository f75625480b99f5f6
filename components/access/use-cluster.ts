"use client";

import { useCallback, useEffect, useRef, useState } from "react";
import type { Directory } from "@/lib/rbac/matrix/directory";
import { Cluster } from "./cluster";

interface Loading {
  cluster?: Cluster;
  /** Why the last attempt failed. An earlier `cluster` stays, and may be out of date. */
  error?: string;
}

async function fetchDirectory(signal: AbortSignal): Promise<string> {
  const response = await fetch("/access/directory", { signal, cache: "no-store" });
  if (response.ok) return response.text();
  const failure = (await response.json().catch(() => undefined)) as { error?: { message?: string } } | undefined;
  throw new Error(failure?.error?.message ?? `The server answered with status ${response.status}.`);
}

/** Loads again whenever the window comes back into use, as a role may have been edited in another. */
export function useCluster(): Loading & { reload(): void } {
  const [loading, setLoading] = useState<Loading>({});
  const [attempt, setAttempt] = useState(0);
  const loaded = useRef<{ text: string; cluster: Cluster }>(undefined);
  const reload = useCallback(() => setAttempt((count) => count + 1), []);

  useEffect(() => {
    const abort = new AbortController();
    fetchDirectory(abort.signal)
      .then((text) => {
        if (loaded.current?.text !== text)
          loaded.current = { text, cluster: new Cluster(JSON.parse(text) as Directory) };
        setLoading({ cluster: loaded.current.cluster });
      })
      .catch((error: Error) => {
        if (!abort.signal.aborted) setLoading({ cluster: loaded.current?.cluster, error: error.message });
      });
    addEventListener("focus", reload);
    return () => {
      abort.abort();
      removeEventListener("focus", reload);
    };
  }, [attempt, reload]);

  return { ...loading, reload };
}
