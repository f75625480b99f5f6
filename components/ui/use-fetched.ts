"use client";

import { useCallback, useEffect, useMemo, useRef, useState } from "react";
import { decodeJson } from "@/lib/common/json";

const GZIP = "application/gzip";

export interface Fetched<Data> {
  /** It is the same object for as long as nothing in it changes. */
  data?: Data;
  /** Why the last attempt failed. Earlier `data` stays, and may be out of date. */
  error?: string;
  reload(): void;
}

async function fetchText(url: string, signal: AbortSignal): Promise<string> {
  const response = await fetch(url, { signal, cache: "no-store", headers: { Accept: `${GZIP}, application/json` } });
  if (response.ok && response.headers.get("content-type") === GZIP)
    return new Response(response.body?.pipeThrough(new DecompressionStream("gzip"))).text();
  if (response.ok) return response.text();
  const failure = (await response.json().catch(() => undefined)) as { error?: { message?: string } } | undefined;
  throw new Error(failure?.error?.message ?? `The server answered with status ${response.status}.`);
}

/** The JSON at `source.url`, if it has one. It is fetched again for each new `source`. */
export function useFetched<Data>(source: { url?: string }): Fetched<Data> {
  const [result, setResult] = useState<{ url?: string; data?: Data; error?: string }>({});
  const [attempt, setAttempt] = useState(0);
  const loaded = useRef<{ text: string; data: Data }>(undefined);
  const reload = useCallback(() => setAttempt((count) => count + 1), []);

  useEffect(() => {
    const { url } = source;
    if (url === undefined) return;
    const abort = new AbortController();
    fetchText(url, abort.signal)
      .then((text) => {
        if (loaded.current?.text !== text) loaded.current = { text, data: decodeJson(text) as Data };
        setResult({ url, data: loaded.current.data });
      })
      .catch((error: Error) => {
        if (!abort.signal.aborted) setResult((last) => ({ ...(last.url === url && last), url, error: error.message }));
      });
    return () => abort.abort();
  }, [source, attempt]);

  return useMemo(() => ({ ...(result.url === source.url && result), reload }), [result, source.url, reload]);
}
