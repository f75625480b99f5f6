import { once } from "node:events";
import { escapeControls } from "@/lib/resources/diagnostic";

/** Someone's text as one line that cannot move the cursor, change colours or pose as another line. */
export const printable = escapeControls;

function printableLines(text: string): string {
  return text.replace(/[^\n\t]+/g, escapeControls);
}

/** A result, on stdout. Only line breaks and tabs get through as control characters; JSON stays the same JSON. */
export function print(text = ""): void {
  process.stdout.write(`${printableLines(text)}\n`);
}

/** Progress or a diagnostic, on stderr. */
export function report(text: string): void {
  process.stderr.write(`${printableLines(text)}\n`);
}

/** Like `print` for each line, in large writes and no faster than the reader takes them. */
export async function printAll(lines: Iterable<string> | AsyncIterable<string>): Promise<void> {
  let pending = "";
  for await (const line of lines) {
    pending += `${line}\n`;
    if (pending.length < 1 << 16) continue;
    if (!process.stdout.write(printableLines(pending))) await once(process.stdout, "drain");
    pending = "";
  }
  if (pending) process.stdout.write(printableLines(pending));
}

/** Pieces as they come, no faster than the reader takes them. Text is escaped as by `print`; bytes go as they are. */
export async function writeOut(pieces: AsyncIterable<string | Uint8Array>): Promise<void> {
  for await (const piece of pieces) {
    if (!process.stdout.write(typeof piece === "string" ? printableLines(piece) : piece))
      await once(process.stdout, "drain");
  }
}

/** Aligned columns under a ruled header, as `tctl` prints them. */
export function formatTable(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const cells = [header, ...rows].map((row) => row.map(printable));
  const widths = header.map((_, column) => cells.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0));
  cells.splice(
    1,
    0,
    widths.map((width) => "-".repeat(width)),
  );
  const lines = cells.map((row) => row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(" "));
  return lines.map((line) => line.trimEnd()).join("\n");
}
