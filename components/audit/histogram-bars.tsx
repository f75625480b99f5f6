"use client";

import { useState, type KeyboardEvent, type PointerEvent, type ReactElement } from "react";
import { countOf, formatCount } from "@/components/ui/format";
import { DAY, type Histogram, roundWidth } from "@/lib/audit/histogram";
import { clockTime } from "./view";

const MOST_TICKS = 8;

function describeBucket({ start, width, counts, failures }: Histogram, index: number): { when: string; what: string } {
  const [first, next] = [start + index * width, start + (index + 1) * width];
  const [from, to] = [first, width >= DAY ? next - 1 : next].map(clockTime) as [string, string];
  const precision = width < 60_000 ? 19 : 16;
  const days = width === DAY ? from.slice(0, 10) : `${from.slice(0, 10)} – ${to.slice(0, 10)}`;
  const failed = failures[index] ? `, ${formatCount(failures[index])} failed` : "";
  return {
    when: width >= DAY ? days : `${from.slice(0, precision)} – ${to.slice(11, precision)}`,
    what: countOf(counts[index] ?? 0, "event") + failed,
  };
}

function tickLabel(ms: number, stepMs: number): string {
  if (ms % DAY !== 0) return clockTime(ms).slice(11, stepMs < 60_000 ? 19 : 16);
  const detail = stepMs > 28 * DAY ? ({ year: "numeric" } as const) : ({ day: "numeric" } as const);
  return new Date(ms).toLocaleDateString("en-US", { timeZone: "UTC", month: "short", ...detail });
}

function Axis({ histogram: { start, width, counts } }: { histogram: Histogram }): ReactElement {
  const span = counts.length * width;
  const step = roundWidth(span, MOST_TICKS);
  const ticks = Array.from({ length: MOST_TICKS + 1 }, (_, index) => (Math.ceil(start / step) + index) * step);
  return (
    <div aria-hidden className="text-2xs text-faint relative h-5 border-t tabular-nums">
      {ticks
        .filter((ms) => ms - start < span * 0.95)
        .map((ms) => (
          <span
            key={ms}
            style={{ left: `${(100 * (ms - start)) / span}%` }}
            className="absolute border-l pt-1 pl-1 whitespace-nowrap max-sm:even:hidden"
          >
            {tickLabel(ms, step)}
          </span>
        ))}
    </div>
  );
}

interface HistogramBarsProps {
  histogram: Histogram;
  /** Both ends are included. */
  onSelect(fromMs: number, toMs: number): void;
}

/** Click a bar or drag over several to zoom in; or use the arrows, with Shift to extend, and Enter. */
export function HistogramBars({ histogram, onSelect }: HistogramBarsProps): ReactElement {
  const { start, width, counts, failures, capped } = histogram;
  const [pointed, setPointed] = useState<number>();
  const [anchor, setAnchor] = useState<number>();
  const last = counts.length - 1;
  const current = Math.min(pointed ?? last, last);
  const [low, high] = [Math.min(anchor ?? current, current), Math.max(anchor ?? current, current)];
  const tallest = Math.max(1, ...counts);
  const uncounted = capped ? counts.findIndex(Boolean) : 0;
  const { when, what } = describeBucket(histogram, current);
  const percent = (buckets: number): string => `${(100 * buckets) / counts.length}%`;

  function indexAt({ clientX, currentTarget }: PointerEvent): number {
    const box = currentTarget.getBoundingClientRect();
    return Math.max(0, Math.min(last, Math.floor(((clientX - box.left) / box.width) * counts.length)));
  }

  function reset(): void {
    setAnchor(undefined);
    setPointed(undefined);
  }

  function select(): void {
    onSelect(start + low * width, start + (high + 1) * width - 1);
    reset();
  }

  function onPointerDown(event: PointerEvent): void {
    if (event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    setAnchor(indexAt(event));
    setPointed(indexAt(event));
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === "Enter") return select();
    const next = { ArrowLeft: current - 1, ArrowRight: current + 1, Home: 0, End: last }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    setAnchor(event.shiftKey ? (anchor ?? current) : undefined);
    setPointed(Math.max(0, Math.min(last, next)));
  }

  return (
    <>
      <div
        role="slider"
        tabIndex={0}
        aria-label="Events over time; Enter zooms in"
        aria-valuemin={0}
        aria-valuemax={last}
        aria-valuenow={current}
        aria-valuetext={`${when}: ${what}`}
        onPointerDown={onPointerDown}
        onPointerMove={(event) => setPointed(indexAt(event))}
        onPointerUp={() => anchor !== undefined && select()}
        onPointerLeave={reset}
        onPointerCancel={reset}
        onBlur={reset}
        onKeyDown={onKeyDown}
        className="relative flex h-20 cursor-crosshair touch-pan-y items-end outline-offset-4 select-none"
      >
        {uncounted > 0 && (
          <div
            style={{ width: percent(uncounted) }}
            className="bg-subtle text-faint absolute inset-y-0 grid place-items-center overflow-hidden text-xs whitespace-nowrap"
          >
            Not counted
          </div>
        )}
        {pointed !== undefined && (
          <div style={{ left: percent(low), width: percent(high - low + 1) }} className="bg-fill absolute inset-y-0" />
        )}
        {counts.map((count, index) => (
          <div
            key={index}
            style={{ height: count && `max(2px, ${(100 * count) / tallest}%)` }}
            className="relative min-w-0 flex-1 px-[min(1px,0.08%)]"
          >
            <div className="bg-accent/55 flex h-full max-w-12 flex-col justify-end overflow-hidden rounded-t-[2px]">
              <div
                style={{ height: failures[index] && `max(2px, ${(100 * failures[index]) / count}%)` }}
                className="bg-danger"
              />
            </div>
          </div>
        ))}
        {pointed !== undefined && current >= uncounted && (
          <div
            style={current < last / 2 ? { left: percent(current + 1) } : { right: percent(last - current + 1) }}
            className="bg-raised shadow-raised pointer-events-none absolute top-0 z-10 mx-2 rounded-md border px-2.5 py-1.5 text-xs whitespace-nowrap tabular-nums"
          >
            <p className="font-medium">{what}</p>
            <p className="text-faint">{when}</p>
          </div>
        )}
      </div>
      <Axis histogram={histogram} />
    </>
  );
}
