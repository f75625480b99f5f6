import type { Frame, Manifest, Segment } from "./playback";
import type { Snapshot } from "./terminal/snapshot";

/** What a recording is played on. */
export interface Surface<Change> {
  /** To a snapshot, or to how a session starts. */
  reset(snapshot?: Snapshot): void;
  apply(change: Change): void;
  /** Resolves once all that was applied can be seen. */
  flush?(): Promise<void>;
  /** A change as smaller steps. */
  split?(change: Change): Change[];
}

export interface PlayerState {
  ms: number;
  playing: boolean;
  /** The surface does not show `ms` yet. */
  busy: boolean;
  speed: number;
  skipIdle: boolean;
  error?: string;
}

interface PlayerOptions<Change> {
  segments: Manifest["segments"];
  durationMs: number;
  load(index: number): Promise<Segment<Change>>;
  surface: Surface<Change>;
}

export const INITIAL_STATE: PlayerState = { ms: 0, playing: false, busy: true, speed: 1, skipIdle: true };

/** With idle time skipped, the next thing is never further off than this. */
const LONGEST_WAIT_MS = 1500;
const SLICE_MS = 30;
const CACHED_SEGMENTS = 12;

/** Keeps a surface at a moment of a recording. It has no clock of its own: whoever shows it calls `tick`. */
export class Player<Change> {
  state = INITIAL_STATE;
  readonly #listeners = new Set<() => void>();
  readonly #cache = new Map<number, Promise<Segment<Change>>>();
  /** The next frame to apply, and the time of the last one. */
  #at: { segment: number; frames: Frame<Change>[]; next: number; shownMs: number } | undefined;
  #work: Promise<void> = Promise.resolve();
  #turn = 0;
  #catchingUp = false;

  constructor(private readonly options: PlayerOptions<Change>) {}

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  set(changes: Partial<Pick<PlayerState, "speed" | "skipIdle">>): void {
    this.#update(changes);
  }

  play(): void {
    if (this.state.ms >= this.options.durationMs) void this.seek(0);
    this.#update({ playing: true, error: undefined });
  }

  pause(): void {
    this.#update({ playing: false });
  }

  /**
   * Shows everything up to and including `ms`. In a flood, what was printed in that very millisecond may have scrolled
   * away by its end; with `isShown`, the player then stops within it, as soon as that is true.
   */
  seek(ms: number, isShown?: () => boolean): Promise<void> {
    const target = Math.min(Math.max(0, ms), this.options.durationMs);
    this.#update({ ms: target, busy: true, error: undefined });
    return this.#inTurn(async (wanted) => {
      await this.#show(target, wanted);
      if (!isShown || !wanted() || isShown()) return;
      await this.#show(target - 1, wanted);
      await this.#applyUpTo(target, wanted, isShown);
    });
  }

  tick(elapsedMs: number): void {
    const { playing, speed, skipIdle } = this.state;
    if (!playing || this.#catchingUp) return;
    const { segments, durationMs } = this.options;
    const nextMs =
      this.#at && (this.#at.frames[this.#at.next]?.[0] ?? segments[this.#at.segment + 1]?.startMs ?? durationMs);
    const skippedTo = skipIdle && nextMs !== undefined ? nextMs - LONGEST_WAIT_MS : 0;
    const ms = Math.min(Math.max(this.state.ms + elapsedMs * speed, skippedTo), durationMs);
    this.#update({ ms, playing: ms < durationMs });
    void this.#inTurn((wanted) => this.#show(ms, wanted));
  }

  #update(changes: Partial<PlayerState>): void {
    this.state = { ...this.state, ...changes };
    for (const listener of this.#listeners) listener();
  }

  /** One piece of work at a time. Newer work makes the older stop where it is. */
  #inTurn(work: (wanted: () => boolean) => Promise<void>): Promise<void> {
    const turn = ++this.#turn;
    const wanted = (): boolean => turn === this.#turn;
    this.#catchingUp = true;
    return (this.#work = this.#work.then(async () => {
      try {
        if (wanted()) await work(wanted);
      } catch (error) {
        this.#at = undefined;
        if (wanted()) this.#update({ playing: false, error: (error as Error).message });
      }
      if (!wanted()) return;
      this.#catchingUp = false;
      if (this.state.busy) this.#update({ busy: false });
    }));
  }

  #load(index: number): Promise<Segment<Change>> {
    const loading = this.#cache.get(index) ?? this.options.load(index);
    this.#cache.delete(index);
    this.#cache.set(index, loading);
    loading.catch(() => this.#cache.delete(index));
    if (this.#cache.size > CACHED_SEGMENTS) this.#cache.delete(this.#cache.keys().next().value!);
    return loading;
  }

  async #show(ms: number, wanted: () => boolean): Promise<void> {
    const { segments, surface } = this.options;
    if (segments.length === 0) return surface.reset();
    const start = Math.max(
      0,
      segments.findLastIndex(({ startMs, hasSnapshot }) => hasSnapshot && startMs <= ms),
    );
    if (!this.#at || this.#at.shownMs > ms || this.#at.segment < start) {
      const { snapshot, backdrop = [], frames } = await this.#load(start);
      if (!wanted()) return;
      surface.reset(snapshot);
      for (const change of backdrop) surface.apply(change);
      this.#at = { segment: start, frames, next: 0, shownMs: start === 0 ? -1 : segments[start]!.startMs };
    }
    await this.#applyUpTo(ms, wanted);
  }

  async #applyUpTo(ms: number, wanted: () => boolean, isShown?: () => boolean): Promise<void> {
    const { segments, surface } = this.options;
    const at = this.#at;
    for (let sliceStart = performance.now(); at && wanted();) {
      const frame = at.frames[at.next];
      if (!frame) {
        if (!((segments[at.segment + 1]?.startMs ?? Infinity) <= ms)) break;
        const { frames } = await this.#load(at.segment + 1);
        Object.assign(at, { segment: at.segment + 1, frames, next: 0 });
        continue;
      }
      if (frame[0] > ms) break;
      const steps = isShown ? (surface.split?.(frame[1]) ?? []) : [];
      if (steps.length > 1) {
        at.frames = [...steps.map((step): Frame<Change> => [frame[0], step]), ...at.frames.slice(at.next + 1)];
        at.next = 0;
      }
      surface.apply(at.frames[at.next++]![1]);
      at.shownMs = frame[0];
      if (isShown?.()) break;
      if (performance.now() - sliceStart < SLICE_MS) continue;
      await surface.flush?.();
      await new Promise((resolve) => setTimeout(resolve));
      sliceStart = performance.now();
    }
    await surface.flush?.();
    if (at && this.state.playing && at.segment + 1 < segments.length) void this.#load(at.segment + 1);
  }
}
