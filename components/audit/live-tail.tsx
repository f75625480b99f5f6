"use client";

import { useRouter } from "next/navigation";
import { useEffect, useState, type ReactElement } from "react";
import { Button } from "@/components/ui/button";
import { cn } from "@/components/ui/cn";
import { withParams } from "@/components/ui/search-params";
import { useUrlState } from "@/components/ui/url-state";
import { FIRST_PAGE } from "./view";

const POLL_MS = 1500;

/** While on, renders the page again whenever the log has grown past `latest`, the cursor that it was rendered at. */
export function LiveTail({ live, latest }: { live: boolean; latest?: string }): ReactElement {
  const router = useRouter();
  const { set } = useUrlState();
  const [isOffline, setOffline] = useState(false);

  useEffect(() => {
    if (!live) return;
    const stop = new AbortController();
    const url = withParams("/api/v1/events", { order: "arrival", cursor: "end" });
    async function poll(): Promise<void> {
      try {
        const response = document.hidden ? undefined : await fetch(url, { signal: stop.signal });
        // A refusal has no cursor, and the page that it brings says why.
        if (response && ((await response.json()) as { cursor?: string }).cursor !== latest) router.refresh();
        setOffline(false);
      } catch {
        setOffline(!stop.signal.aborted);
      }
      if (!stop.signal.aborted) timer = setTimeout(poll, POLL_MS);
    }
    let timer = setTimeout(poll, POLL_MS);
    return () => {
      stop.abort();
      clearTimeout(timer);
    };
  }, [live, latest, router]);

  const isStalled = live && isOffline;
  return (
    <Button
      aria-pressed={live}
      onClick={() => set(live ? { live: undefined } : { live: 1, to: undefined, ...FIRST_PAGE })}
      className={cn("gap-2", live && !isStalled && "border-success/40 bg-success-soft")}
    >
      <span
        className={cn(
          "size-2 rounded-full",
          isStalled ? "bg-warning" : live ? "bg-success motion-safe:animate-pulse" : "bg-line-strong",
        )}
      />
      {isStalled ? "Reconnecting…" : "Live"}
    </Button>
  );
}
