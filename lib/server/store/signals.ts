/** How one process tells the others on its store that something has changed. */
import { mkdirSync, watch, writeFileSync } from "node:fs";
import { join } from "node:path";
import { logFault } from "@/lib/server/log";
import type { Carrier } from "./store";

export type { Carrier, Receiver } from "./store";

/** All processes on a SQLite store share a disk: a signal is a write to a file, which the others watch. */
export function fileCarrier(dataDir: string): Carrier {
  const folder = join(dataDir, "signals");
  // Listeners also poll, so a signal that fails makes them later and no more.
  const attempt = <T>(work: () => T): T | undefined => {
    try {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      return work();
    } catch (error) {
      logFault(error);
    }
  };
  return {
    afterCommit: (topic) => attempt(() => writeFileSync(join(folder, topic), "\n")),
    open(receive) {
      const watcher = attempt(() => watch(folder, { persistent: false }, (_, topic) => receive(topic ?? undefined)));
      watcher?.on("error", logFault);
      return () => watcher?.close();
    },
  };
}

/** A store's listeners. The carrier is opened for the first of them, so a command that only writes never opens it. */
export class Listeners {
  readonly #carrier: Carrier;
  readonly #entries = new Set<{ topic: string; listener: () => void }>();
  #closeCarrier?: ReturnType<Carrier["open"]>;

  constructor(carrier: Carrier) {
    this.#carrier = carrier;
  }

  add(topic: string, listener: () => void): () => void {
    const entry = { topic, listener };
    this.#entries.add(entry);
    this.#closeCarrier ??= this.#carrier.open((each) => this.#call(each));
    return () => this.#entries.delete(entry);
  }

  /** For a signal of this process's own, once it is committed. */
  announce(topic: string): void {
    this.#call(topic);
    this.#carrier.afterCommit?.(topic);
  }

  #call(topic?: string): void {
    for (const entry of this.#entries) if (topic === undefined || topic === entry.topic) entry.listener();
  }

  async close(): Promise<void> {
    this.#entries.clear();
    await this.#closeCarrier?.();
  }
}
