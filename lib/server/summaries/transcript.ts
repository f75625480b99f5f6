import { formatOffset } from "@/lib/recording/offset";
import type { TranscriptLine } from "@/lib/recording/replay";
import { storedEvents } from "@/lib/server/recordings/stored";
import type { Row, Store } from "@/lib/server/store/store";
import { lineMasker } from "./mask";

export interface Line {
  ms: number;
  text: string;
}

/** Every line starts with its time, so nothing that a session prints can pass for a line of the prompt. */
export function formatLines(lines: readonly Line[]): string {
  return lines.map(({ ms, text }) => `[${formatOffset(ms)}] ${text}\n`).join("");
}

const sizeOf = (line: Line): number => Buffer.byteLength(formatLines([line]));

function wordsFor({ text, entry }: TranscriptLine): string {
  if (!entry) return text;
  const outcome = [entry.failed && "failed", entry.detail].filter(Boolean).join(": ");
  return `(${entry.type}) ${text}${outcome && ` (${outcome})`}`;
}

/** The masked lines: none if nothing was done, and undefined as soon as they pass `maxBytes`. Checks no permission. */
export async function renderTranscript(
  store: Store,
  { maxBytes, ...place }: Pick<Row.Recording, "storageUri" | "key"> & { maxBytes: number },
): Promise<Line[] | undefined> {
  const { transcribe } = await import("@/lib/recording/replay");
  const mask = lineMasker();
  const lines: Line[] = [];
  let bytes = 0;
  let eventful = false;
  for await (const batch of transcribe(storedEvents(store, place))) {
    for (const source of batch) {
      for (const piece of wordsFor(source).split(/[\r\n\u2028\u2029]+/)) {
        const text = piece.replace(/\p{Cc}/gu, " ").trimEnd();
        if (text === "") continue;
        const line = { ms: source.ms, text: mask(text) };
        if ((bytes += sizeOf(line)) > maxBytes) return undefined;
        eventful ||= source.entry?.type !== "person" && source.entry?.type !== "note";
        lines.push(line);
      }
    }
  }
  return eventful ? lines : [];
}

/** Runs of neighbours, each as long as fits in `maxBytes`, but of `fewest` items at least. */
export function packed<T>(items: readonly T[], size: (item: T) => number, maxBytes: number, fewest = 1): T[][] {
  const runs: T[][] = [];
  let bytes = 0;
  for (const item of items) {
    const run = runs.at(-1);
    if (run && (run.length < fewest || bytes + size(item) <= maxBytes)) {
      run.push(item);
      bytes += size(item);
    } else {
      runs.push([item]);
      bytes = size(item);
    }
  }
  return runs;
}

/** Cuts between lines, and within only those that are longer than a part. */
export function splitIntoParts(lines: readonly Line[], maxBytes: number): Line[][] {
  const pieces = lines.flatMap((line) => {
    if (sizeOf(line) <= maxBytes) return line;
    const room = maxBytes - sizeOf({ ...line, text: "" });
    return packed([...line.text], (sign) => Buffer.byteLength(sign), room).map((signs) => ({
      ...line,
      text: signs.join(""),
    }));
  });
  return packed(pieces, sizeOf, maxBytes);
}
