"use client";

import type { ReactElement } from "react";
import { IconButton } from "@/components/ui/button";
import { CopyButton } from "@/components/ui/copy";
import { Checkbox } from "@/components/ui/field";
import { Maximize, Pause, Play, SkipBack, SkipForward } from "@/components/ui/icons";
import { Segmented } from "@/components/ui/segmented";
import { Spinner } from "@/components/ui/spinner";
import { formatOffset } from "@/lib/recording/offset";
import { usePlayerState, type AnyPlayer } from "./use-player";

export const SPEEDS = [0.5, 1, 2, 4, 8];

interface ControlsProps {
  player: AnyPlayer | undefined;
  durationMs: number;
  onToggle(): void;
  onStep(direction: 1 | -1): void;
  onFullScreen(): void;
  link(): string;
}

export function Controls({ player, durationMs, onToggle, onStep, onFullScreen, link }: ControlsProps): ReactElement {
  const time = usePlayerState(player, ({ ms }) => formatOffset(ms));
  const playing = usePlayerState(player, (state) => state.playing);
  const busy = usePlayerState(player, (state) => state.busy);
  const speed = usePlayerState(player, (state) => state.speed);
  const skipIdle = usePlayerState(player, (state) => state.skipIdle);
  return (
    <div className="flex flex-wrap items-center gap-x-4 gap-y-2">
      <div className="-ml-1 flex items-center gap-1">
        <IconButton label="Previous on the timeline" onClick={() => onStep(-1)}>
          <SkipBack />
        </IconButton>
        <IconButton
          label={playing ? "Pause" : "Play"}
          variant="primary"
          size="md"
          className="rounded-full"
          onClick={onToggle}
        >
          {playing ? <Pause className="fill-current" /> : <Play className="fill-current" />}
        </IconButton>
        <IconButton label="Next on the timeline" onClick={() => onStep(1)}>
          <SkipForward />
        </IconButton>
      </div>
      <p className="mr-auto flex items-center gap-1 tabular-nums">
        {time} <span className="text-faint mr-1">/ {formatOffset(durationMs)}</span>
        {busy && <Spinner />}
      </p>
      <Checkbox
        label="Skip idle time"
        checked={skipIdle}
        onChange={({ target }) => player?.set({ skipIdle: target.checked })}
      />
      <Segmented
        label="Speed"
        value={String(speed)}
        options={SPEEDS.map((factor) => ({ value: String(factor), label: `${factor}×` }))}
        onChange={(factor) => player?.set({ speed: Number(factor) })}
      />
      <div className="-mr-1 flex items-center gap-1">
        <CopyButton text={link}>Link to this moment</CopyButton>
        <IconButton label="Full screen" onClick={onFullScreen}>
          <Maximize />
        </IconButton>
      </div>
    </div>
  );
}
