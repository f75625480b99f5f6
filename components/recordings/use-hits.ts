"use client";

import { useEffect, useState } from "react";
import { withParams } from "@/components/ui/search-params";
import { decodeJson } from "@/lib/common/json";
import type { Hit } from "@/lib/server/recordings/search";
import { MOST_HITS, request } from "./requests";

const TYPING_PAUSE_MS = 150;

export interface Hits {
  query: string;
  hits: Hit[];
  error?: string;
}

/** The hits within one recording. Until a new query's arrive, these are the last one's. */
export function useHits(sid: string, query: string, first: Hits): Hits {
  const [found, setFound] = useState(first);
  useEffect(() => {
    if (query === found.query || query === "") return;
    const abort = new AbortController();
    const timer = setTimeout(async () => {
      try {
        const response = await request(withParams("/api/v1/sessions/search", { sid, q: query, limit: MOST_HITS }), {
          signal: abort.signal,
        });
        const lines = (await response.text()).split("\n").filter(Boolean);
        setFound({ query, hits: lines.map((line) => decodeJson(line) as Hit) });
      } catch (error) {
        if (!abort.signal.aborted) setFound({ query, hits: [], error: (error as Error).message });
      }
    }, TYPING_PAUSE_MS);
    return () => {
      clearTimeout(timer);
      abort.abort();
    };
  }, [sid, query, found.query]);
  return found;
}
