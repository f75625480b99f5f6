"use client";

import { useSyncExternalStore, type ReactElement } from "react";
import { formatRelative, formatUtc } from "./format";

const TICK_MS = 10_000;

function subscribe(onTick: () => void): () => void {
  const timer = setInterval(onTick, TICK_MS);
  return () => clearInterval(timer);
}

const currentTick = (): number => Math.ceil(Date.now() / TICK_MS) * TICK_MS;

/** "3 minutes ago", kept current, with the exact UTC time on hover. */
export function RelativeTime({ time, className }: { time: Date | string | number; className?: string }): ReactElement {
  const now = useSyncExternalStore(subscribe, currentTick, currentTick);
  const date = new Date(time);
  if (Number.isNaN(date.getTime())) return <span className={className}>{String(time)}</span>;
  return (
    <time dateTime={date.toISOString()} title={formatUtc(date)} className={className} suppressHydrationWarning>
      {formatRelative(date, now)}
    </time>
  );
}
