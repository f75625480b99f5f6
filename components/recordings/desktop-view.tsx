"use client";

import { useEffect, useEffectEvent, useRef, type ReactElement } from "react";
import { cn } from "@/components/ui/cn";
import { MousePointer2 } from "@/components/ui/icons";
import type { DesktopChange } from "@/lib/recording/playback";
import type { Surface } from "@/lib/recording/player";

function decode(png: string): Promise<ImageBitmap | undefined> {
  const bytes = Uint8Array.from(atob(png), (sign) => sign.charCodeAt(0));
  return createImageBitmap(new Blob([bytes]), { colorSpaceConversion: "none" }).catch(() => undefined);
}

/** Tiles are decoded side by side, and drawn in their order. */
function desktopSurface(
  canvas: HTMLCanvasElement,
  pointer: HTMLElement,
  onDamagedTile: () => void,
): Surface<DesktopChange> {
  const context = canvas.getContext("2d")!;
  let waiting: [DesktopChange, Promise<ImageBitmap | undefined>?][] = [];

  function draw(change: DesktopChange, tile: ImageBitmap | undefined): void {
    if (change.type === "size") {
      if (canvas.width === change.width && canvas.height === change.height) return;
      Object.assign(canvas, { width: change.width, height: change.height });
      canvas.parentElement!.style.width = `min(100cqw, ${(100 * change.width) / change.height}cqh)`;
    } else if (change.type === "pointer") {
      pointer.hidden = false;
      pointer.style.left = `${(100 * change.x) / canvas.width}%`;
      pointer.style.top = `${(100 * change.y) / canvas.height}%`;
    } else if (change.type === "button") {
      pointer.toggleAttribute("data-pressed", change.pressed);
    } else if (tile) {
      context.clearRect(change.left, change.top, tile.width, tile.height);
      context.drawImage(tile, change.left, change.top);
      tile.close();
    } else {
      onDamagedTile();
    }
  }

  return {
    reset() {
      waiting = [];
      context.clearRect(0, 0, canvas.width, canvas.height);
      pointer.hidden = true;
      pointer.removeAttribute("data-pressed");
    },
    apply: (change) => void waiting.push(change.type === "tile" ? [change, decode(change.png)] : [change]),
    async flush() {
      for (const [change, tile] of waiting.splice(0)) draw(change, await tile);
    },
  };
}

interface DesktopViewProps {
  onReady(surface: Surface<DesktopChange>): void;
  onDamagedTile(): void;
  className?: string;
}

export function DesktopView({ onReady, onDamagedTile, className }: DesktopViewProps): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  const pointer = useRef<HTMLSpanElement>(null);
  const ready = useEffectEvent(onReady);
  const damaged = useEffectEvent(onDamagedTile);
  useEffect(() => ready(desktopSurface(canvas.current!, pointer.current!, () => damaged())), []);

  return (
    <div className={cn("bg-canvas [container-type:size] grid place-items-center", className)}>
      <div className="relative overflow-hidden">
        <canvas ref={canvas} role="img" aria-label="Recorded desktop" className="w-full bg-[#000]" />
        <span
          ref={pointer}
          hidden
          className="data-pressed:before:bg-warning/60 absolute before:absolute before:-top-3 before:-left-3 before:size-6 before:rounded-full"
        >
          <MousePointer2 className="relative -m-[3px] size-5! fill-[#fff] text-[#000]" />
        </span>
      </div>
    </div>
  );
}
