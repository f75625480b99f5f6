import type { TimelineEntry } from "@/lib/recording/summary";
import type { Answer } from "./answer";
import type { Line } from "./transcript";

/** A quote shorter than this is in almost any transcript by chance, so it counts only as a word of its own. */
const SHORT_QUOTE = 6;
const TIME_PREFIX = /^\s*\[\d+(:\d\d){1,2}\] ?/gm;

const squeezed = (text: string): string => text.replace(/\s+/g, " ").trim();

function claimedMs(time: string): number {
  const fields = /\d+(:\d\d){1,2}/.exec(time)?.[0].split(":") ?? [];
  return fields.reduce((seconds, field) => seconds * 60 + Number(field), 0) * 1000;
}

/** Gives each entry the moment of its quote. The model's own time only chooses among several. */
export function verifyTimeline(entries: Answer["timeline"], lines: readonly Line[]): TimelineEntry[] {
  const texts = lines.map(({ text }) => `${squeezed(text)} `);
  const whole = ` ${texts.join("")}`;
  let end = 1;
  const ends = texts.map((text) => (end += text.length));

  function momentOf(quote: string, nearMs: number): number | undefined {
    if (!/[\p{L}\p{N}]/u.test(quote)) return undefined;
    const margin = quote.length < SHORT_QUOTE ? " " : "";
    const needle = margin + quote + margin;
    let best: number | undefined;
    for (let at = whole.indexOf(needle), line = 0; at >= 0; at = whole.indexOf(needle, at + 1)) {
      // All of it is on screen once its last line is.
      while (ends[line]! <= at + margin.length + quote.length - 1) line++;
      const { ms } = lines[line]!;
      if (best === undefined || Math.abs(ms - nearMs) < Math.abs(best - nearMs)) best = ms;
    }
    return best;
  }

  return entries.map(({ title, time, quote: given }) => {
    const quote = given.replace(TIME_PREFIX, "").trim();
    // The transcript's times are rounded down to the second.
    return { title, quote, ms: momentOf(squeezed(quote), claimedMs(time) + 500) };
  });
}
