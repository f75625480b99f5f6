/** Teleport before 4.4: events as JSON lines, with the terminal's output in a file of its own. */
import { tryParseJson } from "@/lib/common/json";
import { ByteReader, type Chunks } from "@/lib/recording/byte-reader";
import type { ReportDamage } from "@/lib/recording/damage";
import { instantOf, textOf, type SessionEvent } from "@/lib/recording/event";
import { isRecord } from "@/lib/resources/value";
import { untilDamaged } from "./gunzip";
import { readLines } from "./lines";

const BATCH_BYTES = 2 ** 20;
const BATCH_EVENTS = 2000;
const MAX_PRINT_BYTES = 16 * 2 ** 20;

type Fields = Record<string, unknown>;

/** Bare JSON, or the `date,name,json` of the earliest releases. */
export function parseEventLine(text: string): Fields | undefined {
  const [, date, name, json] = /^(\d{4}-[^,]+),([^,]+),(\{.*)$/.exec(text) ?? [];
  const value = tryParseJson(json ?? text);
  if (!isRecord(value)) return undefined;
  const time = date?.replace(" ", "T").replace(/ ([+-]\d\d)(\d\d).*/, "$1:$2");
  const fields = date ? { event: name, time, ...value } : value;
  return typeof fields.event === "string" ? fields : undefined;
}

export async function* readEventLines(chunks: Chunks, report: ReportDamage): AsyncGenerator<Fields> {
  for await (const lines of untilDamaged(readLines(chunks, report), report)) {
    for (const { number, text } of lines) {
      const fields = parseEventLine(text);
      if (fields) yield fields;
      else report({ code: "corrupt", message: `Line ${number} is not an event, and was left out.` });
    }
  }
}

/** Enhanced events have files of their own. This weaves them in among the session's, by time. */
export async function* mergeByTime(sources: AsyncGenerator<Fields>[]): AsyncGenerator<Fields> {
  try {
    const heads: (Fields | undefined)[] = [];
    for (const source of sources) heads.push((await source.next()).value);
    while (heads.some(Boolean)) {
      const times = heads.map((head) => (head ? (instantOf(head.time) ?? 0) : Infinity));
      const earliest = times.indexOf(Math.min(...times));
      yield heads[earliest]!;
      heads[earliest] = (await sources[earliest]!.next()).value;
    }
  } finally {
    for (const source of sources) await source.return(undefined);
  }
}

const count = (value: unknown): number | undefined =>
  Number.isSafeInteger(value) && (value as number) >= 0 ? (value as number) : undefined;

/** Gives each print its slice of the output. Events are numbered anew, as the oldest have no index at all. */
export async function* joinOutput(
  lines: AsyncIterable<Fields>,
  chunks: Chunks,
  report: ReportDamage,
): AsyncGenerator<SessionEvent[]> {
  const output = new ByteReader(chunks);
  let batch: SessionEvent[] = [];
  let [ei, ci, batchStart] = [0, 0, 0];
  try {
    for await (const fields of lines) {
      const event: SessionEvent = { ...fields, ei: ei++, event: textOf(fields, "event"), time: textOf(fields, "time") };
      if (event.event === "print") {
        const offset = count(fields.offset) ?? output.position;
        const length = count(fields.bytes) ?? 0;
        await output.skipTo(offset);
        const slice = await output.read(offset < output.position ? 0 : Math.min(length, MAX_PRINT_BYTES));
        if (slice.length < length) report({ code: "truncated", message: "Some of the terminal's output is missing." });
        Object.assign(event, { ci: ci++, bytes: length, ms: count(fields.ms) ?? 0, offset, output: slice });
      }
      if (batch.push(event) < BATCH_EVENTS && output.position - batchStart < BATCH_BYTES) continue;
      yield batch;
      [batch, batchStart] = [[], output.position];
    }
    yield batch;
    if ((await output.some(1)).length > 0) {
      report({
        code: "truncated",
        message: "The events stop before the terminal's output does, so its end is not shown.",
      });
    }
  } finally {
    await output.close();
  }
}
