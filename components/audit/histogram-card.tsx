"use client";

import { useEffect, useState, type ReactElement } from "react";
import { cn } from "@/components/ui/cn";
import { countOf, formatCount } from "@/components/ui/format";
import { withParams } from "@/components/ui/search-params";
import { useUrlState } from "@/components/ui/url-state";
import type { Histogram } from "@/lib/audit/histogram";
import { HistogramBars } from "./histogram-bars";
import { boundText, type FilterView, FIRST_PAGE } from "./view";

const sum = (numbers: number[]): number => numbers.reduce((total, each) => total + each, 0);

function Totals({ histogram: { counts, failures, capped } }: { histogram: Histogram }): ReactElement {
  return (
    <>
      <span className="font-medium">
        {capped && "More than "}
        {countOf(sum(counts), "event")}
      </span>
      {sum(failures) > 0 && (
        <span className="text-muted flex items-center gap-1.5">
          <span className="bg-danger size-2 rounded-[2px]" />
          {formatCount(sum(failures))} failed{capped && " among those counted"}
        </span>
      )}
    </>
  );
}

/** Fetched apart from the page, so that counting never holds up the rows. A new `latest` counts again. */
export function HistogramCard({ view, latest }: { view: FilterView; latest?: string }): ReactElement {
  const { set } = useUrlState();
  const url = withParams("/api/v1/events/histogram", view);
  const [answer, setAnswer] = useState<{ url: string; histogram?: Histogram }>();

  useEffect(() => {
    const request = new AbortController();
    fetch(url, { signal: request.signal })
      .then(async (response) =>
        setAnswer({ url, histogram: response.ok ? ((await response.json()) as Histogram) : undefined }),
      )
      .catch(() => request.signal.aborted || setAnswer({ url }));
    return () => request.abort();
  }, [url, latest]);

  const histogram = answer?.histogram;
  const isStale = answer?.url !== url;
  const hasBars = histogram?.counts.some(Boolean);
  return (
    <section aria-label="Histogram" aria-busy={isStale} className="h-40 rounded-lg border px-4 pt-3">
      <div className="mb-3 flex items-center gap-4">
        <p role="status" className="mr-auto flex items-center gap-4 whitespace-nowrap tabular-nums">
          {histogram ? (
            <Totals histogram={histogram} />
          ) : (
            <span className="text-faint">{answer ? "The events could not be counted." : "Counting…"}</span>
          )}
        </p>
        {hasBars && <p className="text-faint text-xs max-sm:hidden">Drag to zoom in. Times are UTC.</p>}
      </div>
      {histogram && hasBars && (
        <div className={cn("transition-opacity", isStale && "opacity-40 delay-150")}>
          <HistogramBars
            histogram={histogram}
            onSelect={(from, to) => set({ from: boundText(from), to: boundText(to), ...FIRST_PAGE }, { push: true })}
          />
        </div>
      )}
    </section>
  );
}
