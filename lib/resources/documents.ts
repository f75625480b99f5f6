/** Cuts a text into the pieces that are parsed one at a time, so that an error in one hides nothing in the next. */
import { endOfString } from "@/lib/common/json";
import { MAX_DEPTH, MAX_DOCUMENTS } from "./limits";

export interface DocumentRange {
  start: number;
  end: number;
  /** It has the outline of a JSON object. YAML's flow style has the same. */
  braced: boolean;
}

/** Like `tctl`, this splits at `---` lines first. JSON between them may be objects, arrays of them or `null`. */
export function* splitDocuments(text: string): Generator<DocumentRange> {
  // Not the `m` flag, for which U+2028 also ends a line.
  const separator = /(?:^|\n)(?:---|\.\.\.|%YAML [\d.]+)(?![^ \t\n])/g;
  for (let start = 0; start < text.length;) {
    const match = separator.exec(text);
    const end = match ? match.index + (match[0].startsWith("\n") ? 1 : 0) : text.length;
    if (end > start) yield* splitJson(text.slice(0, end), start) ?? [{ start, end, braced: false }];
    start = match ? separator.lastIndex : end;
  }
}

/** Undefined when the stretch is not shaped like JSON. */
function splitJson(text: string, from: number): DocumentRange[] | undefined {
  const to = text.length;
  const ranges: DocumentRange[] = [];
  let inArray = false;
  for (let at = from; at < to;) {
    const character = text[at]!;
    if (character === "{") {
      const end = endOfObject(text, at);
      // An unfinished object is still a piece of its own, which keeps the error near it in a large file.
      if (end === undefined) return ranges.length > 0 ? [...ranges, { start: at, end: to, braced: false }] : undefined;
      if (ranges.push({ start: at, end, braced: true }) > MAX_DOCUMENTS) return ranges;
      at = end;
    } else if (character === (inArray ? "]" : "[")) {
      inArray = !inArray;
      at++;
    } else if (" \t\n\ufeff".includes(character) || (inArray && character === ",")) at++;
    else if (text.startsWith("null", at)) at += "null".length;
    else return undefined;
  }
  return inArray ? undefined : ranges;
}

function endOfObject(text: string, start: number): number | undefined {
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    const character = text[at];
    if (character === '"') at = endOfString(text, at) - 1;
    else if ((character === "{" || character === "[") && ++depth > MAX_DEPTH) return undefined;
    else if ((character === "}" || character === "]") && --depth === 0) return at + 1;
  }
  return undefined;
}
