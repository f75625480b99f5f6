"use client";

import { memo, useState, type ReactElement } from "react";
import { cn } from "@/components/ui/cn";
import { formatOffset } from "@/lib/recording/offset";
import type { Moment } from "./moments";
import { usePlayerState, type AnyPlayer } from "./use-player";

const TICK_CLASS: Partial<Record<Moment["type"], string>> = {
  command: "bg-muted",
  person: "bg-special",
  hit: "bg-warning",
};
const TICK_PLACES = 400;

interface TrackProps {
  activity: number[];
  moments: Moment[];
  durationMs: number;
}

/** How much was output when, with a tick for each command, participant and hit. */
const Track = memo(function Track({ activity, moments, durationMs }: TrackProps): ReactElement {
  const most = Math.sqrt(Math.max(1, ...activity));
  const bars = activity.map((amount, x) =>
    amount > 0 ? `M${x + 0.15} 1v${-(0.15 + (0.85 * Math.sqrt(amount)) / most)}h0.7V1z` : "",
  );
  const ticks = new Map(
    moments
      .filter(({ type }) => TICK_CLASS[type])
      .map(({ ms, type }) => [Math.round((TICK_PLACES * ms) / (durationMs || 1)), type]),
  );
  return (
    <>
      <svg
        aria-hidden
        viewBox={`0 0 ${activity.length} 1`}
        preserveAspectRatio="none"
        className="fill-line-strong absolute top-0 h-3.5 w-full"
      >
        <path d={bars.join("")} />
      </svg>
      <span className="bg-line-strong absolute top-4 h-1 w-full rounded-full" />
      {[...ticks].map(([place, type]) => (
        <span
          key={place}
          className={cn("absolute top-6 h-1.5 w-0.5 -translate-x-1/2 rounded-full", TICK_CLASS[type])}
          style={{ left: `${(100 * place) / TICK_PLACES}%` }}
        />
      ))}
    </>
  );
});

export function Scrubber({
  player,
  onSeek,
  ...track
}: TrackProps & { player: AnyPlayer | undefined; onSeek(ms: number): void }): ReactElement {
  const { durationMs } = track;
  const ms = usePlayerState(player, (state) => Math.round(state.ms));
  const [hover, setHover] = useState<number>();
  const played = `${(100 * ms) / (durationMs || 1)}%`;
  return (
    <div
      className="group relative mb-1 h-8"
      onPointerLeave={() => setHover(undefined)}
      onPointerMove={({ clientX, currentTarget }) => {
        const { left, width } = currentTarget.getBoundingClientRect();
        setHover(Math.min(1, Math.max(0, (clientX - left) / width)));
      }}
    >
      <Track {...track} />
      <span className="bg-accent absolute top-4 h-1 rounded-full" style={{ width: played }} />
      <span
        className="bg-accent outline-accent absolute top-3 size-3 -translate-x-1/2 rounded-full outline-offset-2 group-has-focus-visible:outline-2"
        style={{ left: played }}
      />
      {hover !== undefined && (
        <span
          aria-hidden
          className="bg-fg text-surface text-2xs absolute -top-5 z-10 -translate-x-1/2 rounded px-1 tabular-nums"
          style={{ left: `${100 * hover}%` }}
        >
          {formatOffset(hover * durationMs)}
        </span>
      )}
      <input
        type="range"
        aria-label="Position"
        aria-valuetext={`${formatOffset(ms)} of ${formatOffset(durationMs)}`}
        max={durationMs}
        value={ms}
        onChange={({ target }) => onSeek(target.valueAsNumber)}
        className="absolute -left-2 h-full w-[calc(100%+1rem)] cursor-pointer opacity-0"
      />
    </div>
  );
}
