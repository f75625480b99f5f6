import { StringDecoder } from "node:string_decoder";
import { setImmediate as nextTurn } from "node:timers/promises";
import { slicesOf } from "@/lib/common/lists";
import { SessionClock } from "./clock";
import { EntryWriter, type Entry } from "./entries";
import { isPrint, sizeOf, type EventBatches, type SessionEvent } from "./event";
import type { TerminalChange } from "./playback";
import type { Emulator } from "./terminal/emulator";
import { headlessEmulator } from "./terminal/headless";
import { ScreenReader, type ScreenLine } from "./terminal/screen-reader";

/** A line that was on the screen, or else the words for an event such as a query. */
export interface TranscriptLine extends ScreenLine {
  entry?: Entry;
}

interface Listener {
  line(line: TranscriptLine): void;
  /** Called while the emulator still shows the screen before the change. */
  terminalChange?(ms: number, change: TerminalChange, emulator: Emulator): void;
}

/** Runs a session's events, through a terminal if it has one. */
export class Replay {
  readonly #clock = new SessionClock();
  readonly #entries = new EntryWriter();
  readonly #decoder = new StringDecoder();
  #terminal: { emulator: Emulator; reader: ScreenReader } | undefined;
  #lastOutputMs = 0;

  constructor(private readonly listener: Listener) {}

  get emulator(): Emulator | undefined {
    return this.#terminal?.emulator;
  }

  /** Returns the event's place on the timeline. */
  add(event: SessionEvent): number {
    const ms = this.#clock.place(event);
    if (isPrint(event)) {
      this.#lastOutputMs = ms;
      this.#change(ms, this.#decoder.write(event.output));
      return ms;
    }
    const size = sizeOf(event);
    if (size) this.#change(ms, size);
    const entry = this.#entries.describe(event);
    if (entry) this.listener.line({ ms, text: entry.text, entry });
    return ms;
  }

  end(): void {
    this.#change(this.#lastOutputMs, this.#decoder.end());
    this.#terminal?.reader.end();
  }

  #change(ms: number, change: TerminalChange): void {
    if (change === "") return;
    if (!this.#terminal) {
      const emulator = headlessEmulator();
      this.#terminal = { emulator, reader: new ScreenReader(emulator, (line) => this.listener.line(line)) };
    }
    const { emulator, reader } = this.#terminal;
    this.listener.terminalChange?.(ms, change, emulator);
    if (typeof change === "string") reader.write(ms, change);
    else reader.resize(change);
  }
}

/** Events to a turn of the event loop, so that a server can transcribe and still answer. */
const EVENTS_PER_TURN = 64;

/** What happened in a session, as lines of text with their times. */
export async function* transcribe(batches: EventBatches): AsyncGenerator<TranscriptLine[]> {
  let lines: TranscriptLine[] = [];
  const replay = new Replay({ line: (line) => lines.push(line) });
  for await (const batch of batches) {
    for (const events of slicesOf(batch, EVENTS_PER_TURN)) {
      for (const event of events) replay.add(event);
      if (lines.length > 0) yield lines;
      lines = [];
      await nextTurn();
    }
  }
  replay.end();
  yield lines;
}
