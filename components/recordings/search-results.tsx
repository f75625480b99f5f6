"use client";

import type { ReactElement } from "react";
import { Link } from "@/components/ui/link";
import { RelativeTime } from "@/components/ui/time";
import { formatOffset } from "@/lib/recording/offset";
import type { Found } from "@/lib/server/recordings/search";
import { KindLabel } from "./kind-label";
import { Marked } from "./marked";
import type { Outline } from "./outline";
import { recordingPath } from "./paths";
import { StateBadges } from "./state-badges";
import { Thumbnail } from "./thumbnail";
import { titleOf } from "./title";

type Shown = Omit<Found, "recording"> & { recording: Outline };

function Result({ found: { recording, hits, moreHits }, query }: { found: Shown; query: string }): ReactElement {
  const pathAt = (ms: number | undefined): string => recordingPath(recording.sid, { ms, q: query });
  return (
    <li className="flex items-start gap-3 border-b px-4 py-3 last:border-b-0">
      <Thumbnail recording={recording} />
      <div className="min-w-0 flex-1">
        <div className="mb-1 flex flex-wrap items-center gap-x-3 pl-2">
          <h2 className="min-w-0 truncate font-medium">{titleOf(recording)}</h2>
          <StateBadges recording={recording} />
          <span className="text-muted ml-auto max-md:hidden">
            <KindLabel kind={recording.kind} />
          </span>
          <RelativeTime time={recording.startedAt} className="text-muted md:w-28 md:text-right" />
        </div>
        {hits.map(({ ms, text }, index) => (
          <Link
            key={index}
            href={pathAt(ms)}
            data-row-link
            className="hover:bg-fill flex h-6 items-center gap-3 rounded px-2 font-mono text-xs -outline-offset-2"
          >
            <span className="text-accent min-w-10 shrink-0 tabular-nums">{formatOffset(ms)}</span>
            <span className="text-muted overflow-hidden text-ellipsis whitespace-pre">
              <Marked text={text} query={query} lead={60} />
            </span>
          </Link>
        ))}
        {moreHits && (
          <Link href={pathAt(hits[0]?.ms)} className="link ml-2 inline-block py-1 text-xs">
            All matches in this recording
          </Link>
        )}
      </div>
    </li>
  );
}

export function SearchResults({ items, query }: { items: Shown[]; query: string }): ReactElement {
  return (
    <ul aria-label="Recordings that match" className="rounded-lg border">
      {items.map((found) => (
        <Result key={found.recording.sid} found={found} query={query} />
      ))}
    </ul>
  );
}
