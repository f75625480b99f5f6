import { Backdrop } from "./desktop/backdrop";
import { desktopMessage } from "./desktop/message";
import { DesktopThumbnail } from "./desktop/thumbnail";
import type { SessionEvent } from "./event";
import { hasTerminal, type SessionKind } from "./kinds";
import type { Manifest, Marker, Segment } from "./playback";
import { Replay, type TranscriptLine } from "./replay";
import { takeSnapshot } from "./terminal/snapshot";
import { TerminalThumbnail } from "./terminal/thumbnail";
import { textThumbnail, THUMBNAIL_TEXT, type Run } from "./thumbnail";

/** A seek fetches and plays at most about this much. */
const SEGMENT_WEIGHT = 384 * 1024;
/** What a frame weighs besides its text. A timeline's entries weigh more, as a segment of them is one page. */
const FRAME_WEIGHT = 32;
const ENTRY_WEIGHT = SEGMENT_WEIGHT / 500;
const MAX_MARKERS_OF_A_TYPE = 2000;
const MAX_MARKER_CHARACTERS = 500;
const ACTIVITY_STRETCHES = 160;

type Change = Segment["frames"][number][1];

/** Turns events into what the player, the list and the search need. The caller empties `segments` and `lines`. */
export class PlaybackBuilder {
  readonly segments: Segment[] = [];
  readonly lines: TranscriptLine[] = [];
  readonly #manifest: Manifest = {
    segments: [],
    markers: [],
    omittedMarkers: 0,
    activity: new Array<number>(ACTIVITY_STRETCHES).fill(0),
    hasRdpFrames: false,
  };
  readonly #markerCounts = new Map<string, number>();
  readonly #thumbnails = { terminal: new TerminalThumbnail(), desktop: new DesktopThumbnail(), entries: [] as Run[][] };
  readonly #backdrop = new Backdrop();
  #open: Segment = { frames: [] };
  #weight = 0;
  #closedAtMs = 0;

  readonly #replay: Replay = new Replay({
    line: (line) => this.#addLine(line),
    terminalChange: (ms, change, emulator) => {
      if (!hasTerminal(this.session.kind)) return;
      this.#thumbnails.terminal.consider(emulator, ms);
      // No snapshot can be taken inside an escape sequence, and one of those may never end.
      if (this.#weight >= SEGMENT_WEIGHT * (emulator.atRest ? 1 : 4)) {
        this.#closeSegment();
        if (emulator.atRest) this.#open.snapshot = takeSnapshot(emulator);
      }
      this.#addFrame(ms, change, FRAME_WEIGHT + (typeof change === "string" ? change.length : 0));
    },
  });

  constructor(private readonly session: { kind: SessionKind; durationMs: number }) {}

  add(event: SessionEvent): void {
    const ms = this.#replay.add(event);
    if (event.event !== "desktop.recording" || this.session.kind !== "desktop") return;
    const message = desktopMessage(event);
    if (message?.type === "rdp") this.#manifest.hasRdpFrames = true;
    else if (message?.type === "notice") this.#addMarker({ ...message, ms, type: "note" });
    else if (message) {
      this.#thumbnails.desktop.add(message);
      if (this.#weight >= SEGMENT_WEIGHT) {
        this.#closeSegment();
        this.#open.backdrop = this.#backdrop.takeIfDue();
      }
      this.#backdrop.add(message);
      this.#addFrame(ms, message, FRAME_WEIGHT + (message.type === "tile" ? message.png.length : 0));
    }
  }

  end(): { manifest: Manifest; thumbnail: string } {
    this.#replay.end();
    this.#closeSegment();
    this.#manifest.markers.sort((a, b) => a.ms - b.ms);
    return { manifest: this.#manifest, thumbnail: this.#thumbnail() };
  }

  #thumbnail(): string {
    const { terminal, desktop, entries } = this.#thumbnails;
    if (this.session.kind === "desktop") return desktop.svg();
    if (!this.#replay.emulator) return textThumbnail(entries);
    terminal.consider(this.#replay.emulator);
    return terminal.svg();
  }

  #addLine(line: TranscriptLine): void {
    this.lines.push(line);
    const { ms, command, entry } = line;
    if (command) this.#addMarker({ ms, type: "command", text: command });
    if (!entry) return;
    if (hasTerminal(this.session.kind) || this.session.kind === "desktop") return this.#addMarker({ ...entry, ms });
    if (this.#weight >= SEGMENT_WEIGHT) this.#closeSegment();
    this.#addFrame(ms, entry, ENTRY_WEIGHT + entry.text.length);
    if (entry.type !== "note" && this.#thumbnails.entries.length < THUMBNAIL_TEXT.rows) {
      const text = entry.text.replace(/\s+/g, " ").slice(0, THUMBNAIL_TEXT.columns);
      this.#thumbnails.entries.push([{ text, colour: entry.failed ? 1 : undefined }]);
    }
  }

  /** Counted by type, so that a flood of opened files does not crowd out the commands. */
  #addMarker(marker: Marker): void {
    const count = (this.#markerCounts.get(marker.type) ?? 0) + 1;
    this.#markerCounts.set(marker.type, count);
    if (count > MAX_MARKERS_OF_A_TYPE) return void this.#manifest.omittedMarkers++;
    const cut = (text: string): string =>
      text.length > MAX_MARKER_CHARACTERS ? `${text.slice(0, MAX_MARKER_CHARACTERS)}…` : text;
    this.#manifest.markers.push({ ...marker, text: cut(marker.text), detail: marker.detail && cut(marker.detail) });
  }

  #addFrame(givenMs: number, change: Change, weight: number): void {
    const ms = Math.max(givenMs, this.#closedAtMs);
    const { frames } = this.#open;
    // A resize is timed by another clock than the output is. The order of events is what counts.
    for (let index = frames.length - 1; index >= 0 && frames[index]![0] > ms; index--) frames[index]![0] = ms;
    frames.push([ms, change]);
    this.#weight += weight;
    const stretch = Math.floor((ms / (this.session.durationMs + 1)) * ACTIVITY_STRETCHES);
    this.#manifest.activity[Math.min(stretch, ACTIVITY_STRETCHES - 1)]! += weight;
  }

  #closeSegment(): void {
    const { frames, snapshot, backdrop } = this.#open;
    if (frames.length === 0) return;
    this.#manifest.segments.push({ startMs: frames[0]![0], hasSnapshot: (snapshot ?? backdrop) !== undefined });
    this.segments.push(this.#open);
    this.#closedAtMs = frames.at(-1)![0];
    [this.#open, this.#weight] = [{ frames: [] }, 0];
  }
}
