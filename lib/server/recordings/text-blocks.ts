import type { TranscriptLine } from "@/lib/recording/replay";
import type { Row } from "@/lib/server/store/store";

/** Larger blocks index faster. Smaller ones make the index more telling, as it knows only which trigrams a block has. */
const BLOCK_CHARACTERS = 16 * 1024;

export type TextBlock = Pick<Row.RecordingText, "block" | "times" | "text">;

function textOf({ text, entry }: TranscriptLine): string {
  if (!entry) return text;
  if (entry.type === "person" || entry.type === "note") return "";
  return entry.type === "query" && entry.detail?.startsWith("$") ? `${text} -- ${entry.detail}` : text;
}

/** Gathers a transcript's lines into the rows of the search index. */
export class BlockWriter {
  readonly full: TextBlock[] = [];
  #count = 0;
  #texts: string[] = [];
  #steps: number[] = [];
  #size = 0;
  #lastMs = 0;

  add(line: TranscriptLine): void {
    // A query of several lines becomes one, so that it can be found across them.
    const text = textOf(line)
      .replace(/[^\S ]\s*/g, " ")
      .trim();
    if (text === "") return;
    this.#texts.push(text);
    this.#steps.push(line.ms - this.#lastMs);
    this.#lastMs = line.ms;
    this.#size += text.length + 1;
    if (this.#size >= BLOCK_CHARACTERS) this.close();
  }

  close(): void {
    if (this.#size > 0)
      this.full.push({ block: this.#count++, times: this.#steps.join(), text: this.#texts.join("\n") });
    [this.#texts, this.#steps, this.#size, this.#lastMs] = [[], [], 0, 0];
  }
}

export function* linesOf({ times, text }: Omit<TextBlock, "block">): Generator<{ ms: number; text: string }> {
  const steps = times.split(",");
  let ms = 0;
  for (const [index, line] of text.split("\n").entries()) yield { ms: (ms += Number(steps[index])), text: line };
}
