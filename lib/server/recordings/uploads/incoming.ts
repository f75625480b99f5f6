/** The two forms in which a slice arrives, as batches of events that are small enough to store at once. */
import { z } from "zod";
import type { Damage } from "@/lib/recording/damage";
import { isPrint, type EventBatches, type SessionEvent } from "@/lib/recording/event";
import { readStream } from "@/lib/recording/stream/reader";
import { ServiceError } from "@/lib/server/errors";
import { openVault } from "@/lib/server/recordings/vault";
import type { Store } from "@/lib/server/store/store";

export const MAX_SLICE_BYTES = 16 * 2 ** 20;
const MAX_INFLATED_BYTES = 256 * 2 ** 20;
const BATCH_BYTES = 4 * 2 ** 20;
/** A generous guess at an event's size apart from its output. */
export const EVENT_BYTES = 256;

export const chunkSchema = z
  .looseObject({
    ei: z
      .int()
      .min(0)
      .max(2 ** 31 - 1)
      .describe("Counts the session's events from 0"),
    event: z.string().min(1).max(128),
    time: z.iso.datetime({ offset: true }),
    data: z.string().optional().describe("Of a print: the terminal's output in base64, 60 KiB at most"),
    ms: z
      .int()
      .min(0)
      .optional()
      .describe("Of a print: the time since the first one. By default it follows from `time`"),
  })
  .refine(({ event, data }) => event !== "print" || z.base64().max(81_920).safeParse(data).success, {
    path: ["data"],
    error: "a print needs its output in base64, 60 KiB at most",
  });

export const sliceSchema = z.strictObject({ chunks: z.array(chunkSchema).max(10_000) });

export function eventOfChunk(chunk: z.output<typeof chunkSchema>): SessionEvent {
  if (chunk.event !== "print") return chunk;
  const { ei, event, time, ms, data } = chunk;
  return { ei, event, time, ms, output: Buffer.from(data!, "base64") };
}

/** Whole parts of Teleport's stream, encrypted or not. Damage is refused, as its sender still has the events. */
export async function* eventsOfParts(store: Store, parts: Uint8Array): EventBatches {
  const report = ({ code, message }: Damage): void => {
    // A slice begins in the middle of its session. Real gaps are found when it is added.
    if (code !== "gap") throw new ServiceError(code === "encrypted" ? "unavailable" : "invalid", message);
  };
  let batch: SessionEvent[] = [];
  let [bytes, full] = [0, BATCH_BYTES];
  for await (const events of readStream([parts], { report, decrypt: (await openVault(store)).cipher.decrypt })) {
    for (const event of events) {
      batch.push(event);
      bytes += isPrint(event)
        ? EVENT_BYTES + event.output.length
        : JSON.stringify(Object.values(event).map(String)).length;
    }
    if (bytes > MAX_INFLATED_BYTES) throw new ServiceError("too_large", "a slice may inflate to 256 MiB at most");
    if (bytes < full) continue;
    yield batch;
    [batch, full] = [[], bytes + BATCH_BYTES];
  }
  yield batch;
}
