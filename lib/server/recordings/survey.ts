import { createHash } from "node:crypto";
import { DamageLog, type Damage } from "@/lib/recording/damage";
import { isPrint } from "@/lib/recording/event";
import { eventToJson } from "@/lib/recording/event-json";
import { FactFinder, type SessionFacts } from "@/lib/recording/facts";
import { readRecording, type RecordingFile } from "@/lib/recording/read";
import type { Transform } from "@/lib/recording/stream/part";

export interface Survey {
  facts: SessionFacts;
  damage: Damage[];
  eventCount: number;
  /** `digests[n]` is over the first n events. It is kept for the count asked for, and for the whole. */
  digests: Map<number, string>;
  encrypted: boolean;
}

/** Reads a recording through once, without running it. */
export async function survey(
  file: RecordingFile,
  { decrypt, digestAt }: { decrypt?: Transform; digestAt?: number },
): Promise<Survey> {
  const log = new DamageLog();
  const finder = new FactFinder();
  const hash = createHash("sha256");
  const digests = new Map<number, string>();
  let eventCount = 0;
  let encrypted = false;
  for await (const batch of readRecording(file, {
    report: log.report,
    decrypt,
    onEncrypted: () => (encrypted = true),
  })) {
    for (const event of batch) {
      if (eventCount === digestAt) digests.set(eventCount, hash.copy().digest("hex"));
      eventCount++;
      finder.add(event);
      if (isPrint(event)) hash.update(`${event.ms} ${event.output.length}\n`).update(event.output);
      else hash.update(eventToJson(event));
    }
  }
  const { facts } = finder;
  if (facts.unfinished) log.report(facts.unfinished);
  return { facts, damage: log.all, eventCount, digests: digests.set(eventCount, hash.digest("hex")), encrypted };
}
