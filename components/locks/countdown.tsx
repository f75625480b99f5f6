"use client";

import { useRouter } from "next/navigation";
import { createContext, use, useEffect, useState, type ReactElement, type ReactNode } from "react";
import { formatRelative, formatUtc } from "@/components/ui/format";
import { formatTimeLeft } from "./time-left";

const REFRESH_EVERY_MS = 10_000;

const Now = createContext(0);

interface LiveLocksProps {
  /** The server's clock, by which locks end whatever this machine's says. */
  now: number;
  /** When the next lock on the page ends. */
  nextEnd: number;
  children: ReactNode;
}

/** Runs the countdowns inside it, and fetches the page again when a lock ends or others may have changed one. */
export function LiveLocks({ now: renderedAt, nextEnd, children }: LiveLocksProps): ReactElement {
  const router = useRouter();
  const [ticked, setTicked] = useState(0);
  useEffect(() => {
    const mountedAt = performance.now();
    let refreshAt = Math.min(nextEnd, renderedAt + REFRESH_EVERY_MS);
    const timer = setInterval(() => {
      const now = renderedAt + performance.now() - mountedAt;
      setTicked(now);
      if (now < refreshAt || document.hidden) return;
      refreshAt = now + REFRESH_EVERY_MS;
      router.refresh();
    }, 250);
    return () => clearInterval(timer);
  }, [renderedAt, nextEnd, router]);
  return <Now value={Math.max(renderedAt, ticked)}>{children}</Now>;
}

/** Goes inside `LiveLocks`. */
export function Countdown({ end }: { end: number }): ReactElement {
  const now = use(Now);
  if (end === Infinity) return <span className="text-muted">No expiry</span>;
  const time = new Date(end);
  return (
    <time dateTime={time.toISOString()} title={formatUtc(time)} className={end > now ? "tabular-nums" : "text-muted"}>
      {end > now ? `${formatTimeLeft(end - now)} left` : `Expired ${formatRelative(time, now)}`}
    </time>
  );
}
