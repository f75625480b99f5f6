import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { ApiError } from "@/lib/client/api-client";
import { quote } from "@/lib/resources/diagnostic";
import type { ConsoleLink } from "./console-link";
import { Delivery, type Outlet } from "./delivery";
import { ForwarderError } from "./errors";
import { parsePage, timeOf, type LoggedEvent } from "./event";
import { Pump, type Page, type Position, type Stream } from "./pump";
import { Checkpoint } from "./state/files";

interface Progress {
  /** The cursor is the `ei` that a page begins after. */
  position: Position<number>;
  uploadedAtMs: number;
  misses: number;
}

/** An id becomes part of a URL and of a file's name. */
const SESSION_ID = /^[\w-]{1,128}$/;
const RETRY_AFTER_MS = { first: 60_000, later: 180_000 };
const GIVE_UP = { misses: 5, ageMs: 48 * 3_600_000 };

/** The recordings that are still to be sent. The queue is on disk, so the audit log never has to wait for it. */
export class Recordings {
  readonly #folder: string;
  readonly #dueAtMs = new Map<string, number>();
  readonly #sending = new Map<string, Promise<void>>();
  /** Uploaded again while being sent, so there may be more than the last page that was read. */
  readonly #grown = new Set<string>();

  constructor(
    statePath: string,
    private readonly link: ConsoleLink,
    private readonly outlet: Outlet,
    private readonly onFault: (error: unknown) => void,
  ) {
    this.#folder = join(statePath, "recordings");
    mkdirSync(this.#folder, { recursive: true, mode: 0o700 });
    for (const name of readdirSync(this.#folder)) {
      const sid = /^([\w-]+)\.json(\.flushed)?$/.exec(name)?.[1];
      if (sid) this.#dueAtMs.set(sid, 0);
    }
  }

  get waiting(): number {
    return this.#dueAtMs.size + this.#sending.size;
  }

  notice(events: readonly LoggedEvent[]): void {
    for (const event of events) {
      const { event: type, sid } = event.fields;
      if (type !== "session.upload") continue;
      if (typeof sid !== "string" || !SESSION_ID.test(sid)) {
        this.outlet.health.log("warning", `a session.upload names no recording: its sid is ${quote(String(sid))}`);
      } else if (this.#sending.has(sid)) {
        this.#grown.add(sid);
      } else if (!this.#dueAtMs.has(sid)) {
        const uploadedAtMs = timeOf(event) ?? Date.now();
        this.#checkpoint(sid).save({ position: { cursor: -1, done: 0 }, uploadedAtMs, misses: 0 });
        this.#dueAtMs.set(sid, 0);
      }
    }
    this.startDue();
  }

  startDue(): void {
    const { settings, health } = this.outlet;
    for (const [sid, dueAtMs] of this.#dueAtMs) {
      if (this.#sending.size >= settings.concurrency || health.stopping.aborted) return;
      if (dueAtMs > Date.now()) continue;
      this.#dueAtMs.delete(sid);
      const sending = this.#send(sid).catch(this.onFault);
      this.#sending.set(
        sid,
        sending.then(() => {
          this.#sending.delete(sid);
          this.startDue();
        }),
      );
    }
  }

  /** Until only those are left that the console does not give out at present. */
  async idle(): Promise<void> {
    while (this.#sending.size > 0) await Promise.all(this.#sending.values());
  }

  #checkpoint(sid: string): Checkpoint<Progress> {
    return new Checkpoint(join(this.#folder, `${sid}.json`));
  }

  async #send(sid: string): Promise<void> {
    const { settings, health } = this.outlet;
    const checkpoint = this.#checkpoint(sid);
    const progress = checkpoint.load();
    if (!progress) return;
    const stream: Stream<number> = {
      read: (after) => health.insist("read a recording", () => this.#read(sid, after)),
      wants: ({ fields }) => !settings["skip-session-types"].includes(fields.event),
      save: (position) => checkpoint.save(Object.assign(progress, { position })),
    };
    const { position } = progress;
    const delivery = new Delivery(this.outlet, { sid, isProven: position.cursor >= 0 || position.done > 0 });
    const pump = new Pump(stream, delivery, position);
    try {
      while (!(await pump.drain()) || this.#grown.delete(sid));
      checkpoint.remove();
    } catch (error) {
      if (!(error instanceof ForwarderError && error.cause instanceof ApiError)) throw error;
      const isMissing = error.cause.code === "not_found";
      if (isMissing && (++progress.misses >= GIVE_UP.misses || Date.now() - progress.uploadedAtMs > GIVE_UP.ageMs)) {
        health.log("warning", `gave up on the recording ${sid}: ${error.message}`);
        return checkpoint.remove();
      }
      health.log("warning", `the recording ${sid} will be tried again later: ${error.message}`);
      checkpoint.save(progress);
      this.#dueAtMs.set(sid, Date.now() + (progress.misses === 1 ? RETRY_AFTER_MS.first : RETRY_AFTER_MS.later));
    }
  }

  async #read(sid: string, after: number): Promise<Page<number>> {
    const { settings, health } = this.outlet;
    const query = { after, data: !settings["skip-session-types"].includes("print") };
    try {
      const json = await this.link.text("GET", `/sessions/${sid}/events`, { query, signal: health.stopping });
      const { events, more, live } = parsePage<{ more: boolean; live: boolean }>(json);
      if (live) throw new ApiError("refused", "it is still being recorded");
      return { events, next: Number(events.at(-1)?.fields.ei ?? after), hasMore: more };
    } catch (cause) {
      // These are about this recording, which must not keep the others from their turn.
      const isOwn = cause instanceof ApiError && ["not_found", "forbidden", "refused", "invalid"].includes(cause.code);
      throw isOwn ? new ForwarderError("failed", cause.message, { cause }) : cause;
    }
  }
}
