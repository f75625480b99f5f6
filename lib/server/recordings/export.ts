import type { Chunks } from "@/lib/recording/byte-reader";
import { hasTerminal, type SessionKind } from "@/lib/recording/kinds";
import { RENDERERS } from "@/lib/recording/render";
import { writeStream } from "@/lib/recording/stream/writer";
import type { Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { findRecording, watchRecording } from "./access";
import { refusingLostKey, storedEvents, storedFile } from "./stored";

export const EXPORT_FORMATS = ["original", "asciicast", "text", "json", "raw"] as const;

export type ExportFormat = (typeof EXPORT_FORMATS)[number];

const FILES: Record<Exclude<ExportFormat, "original">, [suffix: string, type: string]> = {
  asciicast: ["cast", "application/x-asciicast"],
  text: ["txt", "text/plain; charset=utf-8"],
  json: ["jsonl", "application/x-ndjson"],
  raw: ["raw", "application/octet-stream"],
};

export interface Download {
  name: string;
  type: string;
  content: AsyncGenerator<string | Uint8Array>;
}

async function* generate(chunks: Chunks): AsyncGenerator<Uint8Array> {
  yield* chunks;
}

/** The original is the file as it came in. An encrypted one is written out afresh in the clear, for `tsh play`. */
export async function exportRecording(context: Context, sid: string, format: ExportFormat): Promise<Download> {
  const { store } = context;
  const { kind } = await findRecording(context, sid);
  if ((format === "asciicast" || format === "raw") && !hasTerminal(kind as SessionKind)) {
    throw new ServiceError("invalid", `this session has no terminal, so it cannot be exported as ${format}`);
  }
  const row = await watchRecording(context, sid, format);
  const events = storedEvents(store, row, refusingLostKey(row));
  if (format !== "original") {
    const [suffix, type] = FILES[format];
    return { name: `${sid}.${suffix}`, type, content: RENDERERS[format](events) };
  }
  const file = await storedFile(store, row);
  const rewrite = row.encrypted && row.eventCount > 0;
  return {
    name: `${sid}${/\.(cast|session\.log)$/.exec(file.name)?.[0] ?? ".tar"}`,
    type: "application/octet-stream",
    content: rewrite ? writeStream(events) : generate(file.read()),
  };
}
