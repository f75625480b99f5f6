"use client";

import type { Terminal } from "@xterm/xterm";
import { useCallback, useEffect, useMemo, useRef, useState, type ReactElement } from "react";
import { Button } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import { useKeys } from "@/components/ui/shortcuts";
import { useUrlState } from "@/components/ui/url-state";
import type { Manifest, Segment } from "@/lib/recording/playback";
import { Player, type Surface } from "@/lib/recording/player";
import type { Emulator } from "@/lib/recording/terminal/emulator";
import { findOnScreen, terminalSurface } from "@/lib/recording/terminal/surface";
import { patternOf } from "@/lib/recording/text-query";
import { Controls, SPEEDS } from "./controls";
import { DesktopView } from "./desktop-view";
import { useMomentLinks } from "./moment-link";
import type { Moment } from "./moments";
import { momentParam, recordingPath } from "./paths";
import { fetchSegment } from "./requests";
import { Scrubber } from "./scrubber";
import { TerminalView } from "./terminal-view";
import { TimelinePanel } from "./timeline-panel";
import { useHits, type Hits } from "./use-hits";
import { useClock, usePlayerState, type AnyPlayer } from "./use-player";

const STAGE_CLASS = "h-[clamp(15rem,min(100dvh-21rem,70vw),48rem)] in-[:fullscreen]:h-auto in-[:fullscreen]:flex-1";
const ARROW_STEP_MS = 5000;
/** Browsers limit how often a page may change its address. */
const ADDRESS_PAUSE_MS = 300;

interface PlayerProps {
  sid: string;
  isDesktop: boolean;
  durationMs: number;
  manifest: Manifest;
  searchable: boolean;
  /** From the address. Without it the recording plays from its start. */
  startMs: number | undefined;
  firstHits: Hits;
}

interface Stage {
  player: AnyPlayer;
  screen?: { emulator: Emulator; terminal: Terminal };
}

/** Goes to a moment. A hit is then made sure to be on screen, and selected. */
async function goTo({ player, screen }: Stage, ms: number, hit?: { line: string; query: string }): Promise<void> {
  screen?.terminal.clearSelection();
  if (!screen || !hit) return player.seek(ms);
  const [pattern, line] = [patternOf(hit.query), patternOf(hit.line.replace(/^…|…$/g, ""))];
  await player.seek(ms, () => findOnScreen(screen.emulator, pattern, line) !== undefined);
  const place = findOnScreen(screen.emulator, pattern, line);
  if (place && player.state.ms === ms) screen.terminal.select(place.column, place.row, place.length);
}

export function RecordingPlayer({
  sid,
  isDesktop,
  durationMs,
  manifest,
  searchable,
  startMs,
  firstHits,
}: PlayerProps): ReactElement {
  const frame = useRef<HTMLDivElement>(null);
  const [stage, setStage] = useState<Stage>();
  const [text, setText] = useState(firstHits.query);
  const [picked, setPicked] = useState<Moment>();
  const [hasDamagedTile, setHasDamagedTile] = useState(false);
  const player = stage?.player;
  const found = useHits(sid, text.trim(), firstHits);
  const query = text.trim() && found.query;
  const hits = useMemo(
    () => (query ? found.hits.map((hit): Moment => ({ ...hit, type: "hit" })).sort((a, b) => a.ms - b.ms) : []),
    [found, query],
  );
  const moments = query ? hits : manifest.markers;
  const ticks = useMemo(() => [...manifest.markers, ...hits], [manifest, hits]);
  const error = usePlayerState(player, (state) => state.error);
  const busy = usePlayerState(player, (state) => state.busy);
  const pausedAtMs = usePlayerState(player, ({ playing, ms }) => (playing || ms >= durationMs ? undefined : ms));
  useClock(player);

  const { set } = useUrlState();
  useEffect(() => {
    if (!player) return;
    const timer = setTimeout(() => set({ t: momentParam(pausedAtMs), q: query }, { shallow: true }), ADDRESS_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [player, pausedAtMs, query, set]);

  function start<Change>(surface: Surface<Change>, screen?: Stage["screen"]): void {
    const load = (index: number): Promise<Segment<Change>> => fetchSegment(sid, index);
    const started = { player: new Player({ segments: manifest.segments, durationMs, load, surface }), screen };
    const hit = hits.find(({ ms }) => ms === startMs);
    setStage(started);
    setPicked(hit);
    void goTo(started, startMs ?? 0, hit && { line: hit.text, query });
    if (startMs === undefined && !matchMedia("(prefers-reduced-motion)").matches) started.player.play();
  }

  const pick = useCallback(
    (moment: Moment) => {
      if (!stage) return;
      setPicked(moment);
      if (moment.type === "hit") stage.player.pause();
      void goTo(stage, moment.ms, moment.type === "hit" ? { line: moment.text, query } : undefined);
    },
    [stage, query],
  );

  const seek = (ms: number): void => void (stage && goTo(stage, ms));

  useMomentLinks((ms) => {
    player?.pause();
    seek(ms);
    frame.current?.scrollIntoView({ block: "nearest" });
  });

  function toggle(): void {
    stage?.screen?.terminal.clearSelection();
    if (player?.state.playing) player.pause();
    else player?.play();
  }

  function step(direction: 1 | -1): void {
    const { ms = 0, playing } = player?.state ?? {};
    const at = picked?.ms === ms ? moments.indexOf(picked) : -1;
    // While it plays, the moment just passed would otherwise catch every step back.
    const behind = moments.findLast((moment) => moment.ms < ms - (playing ? 1000 : 0));
    const next = at >= 0 ? moments[at + direction] : direction > 0 ? moments.find((moment) => moment.ms > ms) : behind;
    if (next) pick(next);
    else if (query && moments.length > 0) pick(moments.at(direction > 0 ? 0 : -1)!);
    else seek(direction > 0 ? durationMs : 0);
  }

  function onKey(event: Pick<KeyboardEvent, "key" | "target" | "preventDefault">): void {
    if (
      !player ||
      (event.target as Element).closest(event.key === " " ? "button, a, summary, [type=checkbox]" : "[type=radio]")
    )
      return;
    const { ms, speed } = player.state;
    const faster = (steps: number): void => player.set({ speed: SPEEDS[SPEEDS.indexOf(speed) + steps] ?? speed });
    const actions: Record<string, () => void> = {
      " ": toggle,
      ArrowLeft: () => seek(ms - ARROW_STEP_MS),
      ArrowRight: () => seek(ms + ARROW_STEP_MS),
      Home: () => seek(0),
      End: () => seek(durationMs),
      "[": () => step(-1),
      "]": () => step(1),
      "<": () => faster(-1),
      ">": () => faster(1),
    };
    if (!Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]!();
  }
  useKeys(onKey);

  return (
    <>
      {error && (
        <Notice
          tone="danger"
          title="Playing has stopped"
          action={<Button onClick={() => seek(player?.state.ms ?? 0)}>Try again</Button>}
        >
          {error}
        </Notice>
      )}
      {hasDamagedTile && (
        <Notice tone="warning">
          Some of the screen’s tiles are damaged, and what was there before shows in their place.
        </Notice>
      )}
      <div className="grid gap-4 xl:grid-cols-[minmax(0,1fr)_20rem]">
        <section
          ref={frame}
          aria-label="Player"
          aria-busy={busy}
          className="bg-surface flex min-w-0 flex-col overflow-clip rounded-lg border"
          // The terminal and the slider count as fields, in which the page's shortcuts are not heard.
          onKeyDown={(event) => event.ctrlKey || event.metaKey || event.altKey || onKey(event)}
        >
          {isDesktop ? (
            <DesktopView className={STAGE_CLASS} onReady={start} onDamagedTile={() => setHasDamagedTile(true)} />
          ) : (
            <TerminalView
              className={STAGE_CLASS}
              onReady={(emulator, terminal) => start(terminalSurface(emulator), { emulator, terminal })}
            />
          )}
          <div className="flex flex-col gap-1 border-t px-4 pt-2.5 pb-3">
            <Scrubber
              player={player}
              activity={manifest.activity}
              moments={ticks}
              durationMs={durationMs}
              onSeek={seek}
            />
            <Controls
              player={player}
              durationMs={durationMs}
              onToggle={toggle}
              onStep={step}
              onFullScreen={() =>
                void (document.fullscreenElement ? document.exitFullscreen() : frame.current?.requestFullscreen())
              }
              link={() => location.origin + recordingPath(sid, { ms: player?.state.ms, q: query })}
            />
          </div>
        </section>
        <div className="relative min-w-0">
          <TimelinePanel
            player={player}
            moments={moments}
            picked={picked}
            query={query}
            onPick={pick}
            omitted={manifest.omittedMarkers}
            search={
              searchable && !isDesktop
                ? { text, onChange: setText, onNext: () => step(1), error: found.error }
                : undefined
            }
          />
        </div>
      </div>
    </>
  );
}
