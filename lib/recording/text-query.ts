/** What a search looks for: these words in this order, in any case, with any white space between them. */
export function wordsOf(query: string): string[] {
  return query.split(/[\s\0]+/).filter(Boolean);
}

export function patternOf(query: string): RegExp {
  const words = wordsOf(query).map((word) => word.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&"));
  return new RegExp(words.join("\\s+") || "(?!)", "iu");
}

const MAX_HIT_CHARACTERS = 400;

/** The line if it holds a match: all of it, or where it is very long, the part around the match. */
export function excerptOf(line: string, pattern: RegExp): string | undefined {
  const match = pattern.exec(line);
  if (!match) return undefined;
  if (line.length <= MAX_HIT_CHARACTERS) return line;
  const start = Math.max(0, match.index - MAX_HIT_CHARACTERS / 4);
  const end = match.index + match[0].length + MAX_HIT_CHARACTERS / 2;
  const cut = line.slice(start, end).replace(/^\p{Cs}|\p{Cs}$/gu, "");
  return `${start > 0 ? "…" : ""}${cut}${end < line.length ? "…" : ""}`;
}
