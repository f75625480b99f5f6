import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { decodeJson } from "@/lib/common/json";
import { ForwarderError, messageOf } from "@/lib/forwarder/errors";
import { decodeText } from "@/lib/resources/text";

const FLUSH_EVERY_MS = 1000;

/** A reader sees the old text or the new, never a part. With `flush` that holds across a power cut too. */
export function replaceFile(path: string, text: string, { flush = true } = {}): void {
  try {
    writeFileSync(`${path}.new`, text, { mode: 0o600, flush });
    renameSync(`${path}.new`, path);
  } catch (cause) {
    throw new ForwarderError("failed", `cannot write ${path}: ${messageOf(cause)}`, { cause });
  }
}

/** Undefined if there is no such file. */
export function readJsonFile<T>(path: string): T | undefined {
  try {
    return decodeJson(decodeText(readFileSync(path)).text) as T;
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw new ForwarderError("failed", `cannot read ${path}: ${messageOf(cause)}`, { cause });
  }
}

/**
 * A value that is saved after every request. Waiting for the disk each time would set the pace, so a second copy is
 * flushed once a second, and stands in if a power cut has spoilt the first.
 */
export class Checkpoint<T> {
  readonly #flushedPath: string;
  #flushedAtMs = -Infinity;
  #text: string | undefined;

  constructor(private readonly path: string) {
    this.#flushedPath = `${path}.flushed`;
  }

  load(): T | undefined {
    try {
      return readJsonFile<T>(this.path) ?? readJsonFile<T>(this.#flushedPath);
    } catch (error) {
      const flushed = readJsonFile<T>(this.#flushedPath);
      if (flushed === undefined) throw error;
      return flushed;
    }
  }

  save(value: T): void {
    const text = JSON.stringify(value);
    if (text === this.#text) return;
    if (performance.now() - this.#flushedAtMs >= FLUSH_EVERY_MS) {
      replaceFile(this.#flushedPath, text);
      this.#flushedAtMs = performance.now();
    }
    replaceFile(this.path, text, { flush: false });
    this.#text = text;
  }

  remove(): void {
    for (const path of [this.#flushedPath, this.path]) rmSync(path, { force: true });
  }
}
