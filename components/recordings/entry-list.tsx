"use client";

import { useEffect, useRef, type ReactElement } from "react";
import { Badge } from "@/components/ui/badge";
import { cn } from "@/components/ui/cn";
import { CopyButton } from "@/components/ui/copy";
import { Link } from "@/components/ui/link";
import type { Entry } from "@/lib/recording/entries";
import { formatOffset } from "@/lib/recording/offset";
import type { Frame } from "@/lib/recording/playback";
import { Marked } from "./marked";
import { MOMENT_TYPES } from "./moments";
import { recordingPath } from "./paths";

interface EntryListProps {
  sid: string;
  label: string;
  frames: Frame<Entry>[];
  /** The moment that the address points to. */
  atMs: number | undefined;
  query: string;
}

/** A session without a screen: its queries or its requests, each with a link to itself. */
export function EntryList({ sid, label, frames, atMs, query }: EntryListProps): ReactElement {
  const list = useRef<HTMLOListElement>(null);
  const currentMs = atMs === undefined ? undefined : frames.findLast(([ms]) => ms <= atMs)?.[0];
  useEffect(
    () => void list.current?.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" }),
    [currentMs],
  );

  return (
    <ol ref={list} aria-label={label} className="divide-y overflow-clip rounded-lg border">
      {frames.map(([ms, { type, text, detail, failed }], index) => (
        <li
          key={index}
          aria-current={ms === currentMs || undefined}
          className="group aria-[current]:bg-accent-soft flex scroll-my-24 items-start gap-4 py-2 pr-2 pl-4"
        >
          <Link
            href={recordingPath(sid, { ms, q: query })}
            replace
            scroll={false}
            title="Link to this moment"
            className="text-faint hover:text-accent min-w-16 shrink-0 text-xs leading-5 tabular-nums"
          >
            {formatOffset(ms)}.{String(Math.floor(ms % 1000)).padStart(3, "0")}
          </Link>
          {type === "request" && (
            <Badge tone={failed ? "danger" : "neutral"} className="tabular-nums">
              {detail}
            </Badge>
          )}
          <div className="min-w-0 flex-1 wrap-anywhere whitespace-pre-wrap">
            <p className={MOMENT_TYPES[type].isCode ? "font-mono text-xs leading-5" : "text-muted"}>
              <Marked text={text} query={query} />
            </p>
            {detail && type !== "request" && (
              <p className={cn("text-xs leading-5", failed ? "text-danger" : "text-faint")}>
                <Marked text={detail} query={query} />
              </p>
            )}
          </div>
          {failed && type !== "request" && <Badge tone="danger">Failed</Badge>}
          {MOMENT_TYPES[type].isCode && (
            <span className="-my-1 opacity-0 group-hover:opacity-100 focus-within:opacity-100">
              <CopyButton text={text} />
            </span>
          )}
        </li>
      ))}
    </ol>
  );
}
