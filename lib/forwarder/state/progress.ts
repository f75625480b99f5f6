import { randomUUID } from "node:crypto";
import { join } from "node:path";
import type { AuditCursor } from "@/lib/forwarder/audit-log";
import { ForwarderError } from "@/lib/forwarder/errors";
import type { Position } from "@/lib/forwarder/pump";
import { Checkpoint } from "./files";

interface Saved {
  id: string;
  startTimeMs: number;
  /** Absent until the console has been reached. */
  position?: Position<AuditCursor>;
  deliveredAtMs?: number;
  /** See `Delivery`. */
  isProven?: boolean;
}

const wholeSeconds = (ms: number): number => Math.floor(ms / 1000);
const sequenceOf = (cursor: string): number => Number(cursor.slice(1));

/** How far a forwarder has come in the audit log. */
export class Progress {
  readonly saved: Saved;
  readonly #checkpoint: Checkpoint<Saved>;

  /** The start time is saved at once, so that a console that is down at the first start costs no events. */
  constructor(
    private readonly statePath: string,
    startTimeMs: number | undefined,
    nowMs: number,
  ) {
    this.#checkpoint = new Checkpoint(join(statePath, "position.json"));
    this.saved = this.#checkpoint.load() ?? { id: randomUUID(), startTimeMs: startTimeMs ?? Math.floor(nowMs) };
    if (startTimeMs !== undefined && wholeSeconds(startTimeMs) !== wholeSeconds(this.saved.startTimeMs)) {
      const message = "You can not change start time in the middle of ingestion. To restart the ingestion, rm -rf";
      throw new ForwarderError("usage", `${message} ${statePath}`);
    }
    this.save({});
  }

  /** Where to go on, in a log that ends at this cursor. */
  resume(end: string): Position<AuditCursor> {
    const { position = { cursor: { arrival: end, history: { fromMs: this.saved.startTimeMs } }, done: 0 } } =
      this.saved;
    if (sequenceOf(position.cursor.arrival) > sequenceOf(end)) {
      const cause = "the audit log ends before the saved position, so its store was replaced or restored";
      throw new ForwarderError("failed", `${cause}; move ${this.statePath} away and give a --start-time`);
    }
    this.save({ position });
    return position;
  }

  save(changes: Partial<Saved>): void {
    this.#checkpoint.save(Object.assign(this.saved, changes));
  }
}
