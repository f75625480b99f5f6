"use client";

import { useEffect, useSyncExternalStore } from "react";
import { INITIAL_STATE, type Player, type PlayerState } from "@/lib/recording/player";

export type AnyPlayer = Pick<Player<never>, keyof Player<never>>;

/** A tab in the background gets no frames, and should not leap ahead when it comes back. */
const LONGEST_STEP_MS = 250;

const subscribeToNothing = (): (() => void) => () => {};

/** The time changes with every frame, so each component picks no more than it shows. */
export function usePlayerState<T>(player: AnyPlayer | undefined, pick: (state: PlayerState) => T): T {
  return useSyncExternalStore(
    player?.subscribe ?? subscribeToNothing,
    () => pick(player?.state ?? INITIAL_STATE),
    () => pick(INITIAL_STATE),
  );
}

/** Gives the player the browser's clock while it plays. */
export function useClock(player: AnyPlayer | undefined): void {
  const playing = usePlayerState(player, (state) => state.playing);
  useEffect(() => {
    if (!player || !playing) return;
    let last = performance.now();
    let frame = requestAnimationFrame(function step() {
      const now = performance.now();
      player.tick(Math.min(now - last, LONGEST_STEP_MS));
      last = now;
      frame = requestAnimationFrame(step);
    });
    return () => cancelAnimationFrame(frame);
  }, [player, playing]);
}
