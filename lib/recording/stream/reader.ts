import { ByteReader, type Chunks } from "@/lib/recording/byte-reader";
import { DamageError, type ReportDamage } from "@/lib/recording/damage";
import type { SessionEvent } from "@/lib/recording/event";
import { decodeEvent } from "./decode";
import { inflateMember } from "./gzip-member";
import { MAX_RECORD_BYTES, readPartHeader, readWholeBody, type PartHeader, type Transform } from "./part";

/** Real parts inflate to some tens of MiB. */
const MAX_INFLATED_BYTES = 2 ** 30;
/** Records that do not advance within their own part. Real repeats are whole parts sent again, and do not count. */
const MAX_STALLED_BYTES = 16 * 2 ** 20;
/** Teleport gives `session.data` and `session.upload` the highest indexes there are, which leaves no real gap. */
export const FIRST_RESERVED_INDEX = 2 ** 31 - 2;

export interface ReadOptions {
  report: ReportDamage;
  decrypt?: Transform;
  /** Called for each encrypted part, whether or not it can be decrypted. */
  onEncrypted?: () => void;
}

/** Drops repeats as Teleport does, and notices what is missing. */
class Sequence {
  #highest = -1;
  #skipped = false;

  constructor(private readonly report: ReportDamage) {}

  skipUnknown(): void {
    if (!this.#skipped) {
      this.report({ code: "unsupported", message: "Events of a type from a later Teleport were left out." });
    }
    this.#skipped = true;
  }

  accepts({ ei }: SessionEvent): boolean {
    if (ei <= this.#highest) return false;
    const first = this.#highest + 1;
    if (ei > first && ei < FIRST_RESERVED_INDEX && !this.#skipped) {
      const message = ei === first + 1 ? `Event ${first} is missing.` : `Events ${first} to ${ei - 1} are missing.`;
      this.report({ code: "gap", message });
    }
    this.#highest = ei;
    this.#skipped = false;
    return true;
  }
}

/** Cuts one part's inflated bytes into events. */
class RecordSplitter {
  #unfinished: Buffer = Buffer.alloc(0);
  #inflatedBytes = 0;
  #stalledBytes = 0;
  #highest = -1;

  constructor(private readonly sequence: Sequence) {}

  /** Adds to `events`, so that the caller still has them when this throws. */
  split(chunk: Buffer, events: SessionEvent[]): void {
    this.#inflatedBytes += chunk.length;
    if (this.#inflatedBytes > MAX_INFLATED_BYTES) throw new DamageError("oversized", "it inflates past 1 GiB");
    if (this.#stalledBytes > MAX_STALLED_BYTES) {
      throw new DamageError("oversized", "it inflates to more than 16 MiB of repeated or unusable events");
    }
    let from = 0;
    if (this.#unfinished.length > 0) {
      // Only the start of the chunk is copied: enough for the record that straddles the two.
      const joined = Buffer.concat([this.#unfinished, chunk.subarray(0, MAX_RECORD_BYTES + 4)]);
      from = this.#decodeFrom(joined, 0, events) - this.#unfinished.length;
      if (from < 0) return void (this.#unfinished = joined);
    }
    this.#unfinished = chunk.subarray(this.#decodeFrom(chunk, from, events));
  }

  end(): void {
    if (this.#unfinished.length > 0) throw new DamageError("corrupt", "its last event is incomplete");
  }

  #decodeFrom(bytes: Buffer, at: number, events: SessionEvent[]): number {
    while (at + 4 <= bytes.length) {
      const length = bytes.readUInt32BE(at);
      if (length === 0 || length > MAX_RECORD_BYTES) {
        throw new DamageError("corrupt", `an event claims to be ${length} bytes long`);
      }
      if (at + 4 + length > bytes.length) break;
      const event = decodeEvent(bytes, at + 4, (at += 4 + length));
      if (event && event.ei > this.#highest) this.#highest = event.ei;
      else this.#stalledBytes += length;
      if (!event) this.sequence.skipUnknown();
      else if (this.sequence.accepts(event)) events.push(event);
    }
    return at;
  }
}

async function openBody(input: ByteReader, header: PartHeader, options: ReadOptions): Promise<Chunks> {
  if (!header.encrypted) return input.stream(header.bodyBytes);
  options.onEncrypted?.();
  if (!options.decrypt) throw new DamageError("encrypted", "it is encrypted, and there is no key");
  const body = await readWholeBody(input, header);
  if (body.length < header.bodyBytes) throw new DamageError("truncated", "its encrypted data stops short");
  try {
    return [await options.decrypt(body)];
  } catch (error) {
    throw new DamageError("encrypted", `it cannot be decrypted (${(error as Error).message})`);
  }
}

async function* readBody(body: Chunks, { bodyBytes }: PartHeader, sequence: Sequence): AsyncGenerator<SessionEvent[]> {
  const splitter = new RecordSplitter(sequence);
  for await (const chunk of inflateMember(new ByteReader(body), bodyBytes)) {
    const events: SessionEvent[] = [];
    try {
      splitter.split(chunk, events);
    } finally {
      if (events.length > 0) yield events;
    }
  }
  splitter.end();
}

/**
 * The events of a Teleport recording, in bounded memory. Damage is reported, not thrown: each part decodes by itself,
 * so reading goes on with the next one wherever that can be found.
 */
export async function* readStream(chunks: Chunks, options: ReadOptions): AsyncGenerator<SessionEvent[]> {
  const input = new ByteReader(chunks);
  const sequence = new Sequence(options.report);
  try {
    for (let number = 1; ; number++) {
      const place = `Part ${number}, at byte ${input.position},`;
      let end: number | undefined;
      let damage: DamageError | undefined;
      try {
        const header = await readPartHeader(input);
        if (!header) return;
        end = input.position + header.bodyBytes + header.paddingBytes;
        if (header.bodyBytes > 0) yield* readBody(await openBody(input, header, options), header, sequence);
      } catch (error) {
        if (!(error instanceof DamageError)) throw error;
        damage = error;
      }
      const goesOn = end !== undefined && damage?.code !== "oversized" && (await input.skipTo(end));
      if (damage) {
        const lost = goesOn ? "" : " Anything after that is missing.";
        options.report({ code: damage.code, message: `${place} cannot be read in full: ${damage.message}.${lost}` });
      } else if (!goesOn) {
        options.report({ code: "truncated", message: `${place} is cut off in its padding. Later parts are missing.` });
      }
      if (!goesOn) return;
    }
  } finally {
    await input.close();
  }
}
