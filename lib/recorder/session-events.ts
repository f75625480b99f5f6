import { randomUUID } from "node:crypto";
import type { SessionEvent, TerminalSize } from "@/lib/recording/event";
import { EventCounter } from "@/lib/recording/prints";
import type { RecordingMode } from "@/lib/resources/recording-config";

/** Keeps a start or end event well inside the size that Teleport reads. */
const MAX_COMMAND_CHARACTERS = 8000;

export interface SessionDescription {
  user: string;
  login: string;
  serverId: string;
  hostname: string;
  labels: Record<string, string>;
  /** Empty for the user's shell. */
  command: readonly string[];
  mode: RecordingMode;
}

function shortened(command: readonly string[]): string[] {
  const line = command.join(" ");
  return line.length <= MAX_COMMAND_CHARACTERS ? [...command] : [`${line.slice(0, MAX_COMMAND_CHARACTERS)}…`];
}

/** Makes the events of one terminal session, numbered in the order in which they are asked for. */
export class SessionEvents {
  readonly sid = randomUUID();
  readonly #counter = new EventCounter();
  readonly #session: SessionDescription;
  readonly #startedAt = new Date();
  #firstPrintMs: number | undefined;

  constructor(session: SessionDescription) {
    this.#session = session;
  }

  start(size: TerminalSize): SessionEvent {
    const fields = { ...this.#how(), time: this.#startedAt.toISOString(), size: `${size.columns}:${size.rows}` };
    return this.#event("session.start", "T2000I", fields);
  }

  prints(output: Uint8Array): SessionEvent[] {
    // This clock does not jump when the time is set.
    const nowMs = performance.now();
    this.#firstPrintMs ??= nowMs;
    return this.#counter.prints(output, { time: new Date().toISOString(), ms: Math.floor(nowMs - this.#firstPrintMs) });
  }

  resize({ columns, rows }: TerminalSize): SessionEvent {
    return this.#event("resize", "T2002I", { size: `${columns}:${rows}` });
  }

  disconnect(reason: string): SessionEvent {
    return this.#event("client.disconnect", "T3006I", { reason });
  }

  end(): SessionEvent {
    const times = { session_start: this.#startedAt.toISOString(), session_stop: new Date().toISOString() };
    return this.#event("session.end", "T2004I", {
      ...this.#how(),
      ...times,
      interactive: true,
      participants: [this.#session.user],
    });
  }

  #how(): Record<string, unknown> {
    const { command, mode, labels } = this.#session;
    return { initial_command: shortened(command), session_recording: mode, server_labels: labels };
  }

  #event(event: string, code: string, fields: Record<string, unknown>): SessionEvent {
    const { user, login, serverId, hostname } = this.#session;
    const meta = { ei: this.#counter.nextIndex(), event, uid: randomUUID(), code, time: new Date().toISOString() };
    const server = { namespace: "default", server_id: serverId, server_hostname: hostname };
    return { ...meta, cluster_name: "gatehouse", user, login, sid: this.sid, ...server, ...fields };
  }
}
