import { type Event, EVENT_ID, parseEvents, SCALAR_STYLE, YAMLException } from "js-yaml";
import { escapeControls, quote } from "./diagnostic";
import { MAX_DEPTH } from "./limits";
import { pastingHint } from "./pasted";
import { TextError, type TextProblem } from "./text";

export interface YamlEvents {
  events: Event[];
  /** The text that the events' offsets refer to. */
  source: string;
  /** From an offset in `source` to one in the text that was given. */
  original(offset: number): number;
}

/** Each repair parses the document again; this bounds the characters read in all. */
const REPAIR_BUDGET = 4_000_000;

/**
 * Teleport's parser ignores indentation inside brackets and quotes, so people close a list with `]` under its key.
 * js-yaml refuses that. Such lines are indented here, which cannot change their meaning.
 */
export function parseYamlEvents(text: string): YamlEvents {
  const paddedAt: number[] = [];
  let padding = "";
  const original = (offset: number): number =>
    paddedAt.reduceRight((at, pad) => (at > pad ? Math.max(pad, at - padding.length) : at), offset);

  for (let source = text; ;) {
    try {
      return { events: parseEvents(source, { maxDepth: MAX_DEPTH + 2 }), source, original };
    } catch (error) {
      if (!(error instanceof YAMLException)) throw error;
      const position = Math.min(error.mark?.position ?? 0, source.length);
      const lineStart = source.lastIndexOf("\n", position - 1) + 1;
      const repairable = error.reason === "deficient indentation" && lineStart > (paddedAt.at(-1) ?? 0);
      if (!repairable || paddedAt.length * source.length > REPAIR_BUDGET) {
        // An unclosed quote runs to the end; the first line that it swallowed is nearer to the cause.
        const cause = error.reason.startsWith("unexpected end") ? (paddedAt[0] ?? position) : position;
        throw new TextError(explain(error.reason, text, original(cause)));
      }
      padding ||= " ".repeat(deepestIndent(text) + 1);
      source = source.slice(0, lineStart) + padding + source.slice(lineStart);
      paddedAt.push(lineStart);
    }
  }
}

function deepestIndent(text: string): number {
  let deepest = 0;
  for (const [indent] of text.matchAll(/^[ -]{0,200}/gm)) deepest = Math.max(deepest, indent.length);
  return deepest;
}

/**
 * Teleport's parser also ends a line at U+0085, U+2028 and U+2029, and js-yaml does not. What follows one in a comment
 * would be part of the resource there, and unseen here. `tctl` prints them only in quotes, or indented in a block.
 */
export function refuseHiddenLines({ events, source, original }: YamlEvents): void {
  if (!/[\x85\u2028\u2029]/.test(source)) return;
  const scalars = events.filter((event) => event.type === EVENT_ID.SCALAR).filter(({ valueStart }) => valueStart >= 0);
  let next = 0;
  for (const { index, 0: found, 1: indent = "" } of source.matchAll(/[\x85\u2028\u2029]( *)(?=[^ \n])/g)) {
    while (next < scalars.length && scalars[next]!.valueEnd <= index) next++;
    const scalar = scalars[next];
    const isInside = scalar && scalar.valueStart <= index && scalar.style !== SCALAR_STYLE.PLAIN;
    if (isInside && indent.length >= scalar.indent) continue;
    const message = `Teleport takes the character ${quote(found[0]!)} for the end of a line`;
    throw new TextError({ code: "syntax", message, hint: "replace it with a line break", start: original(index) });
  }
}

export const TOO_DEEP = `this is nested more than ${MAX_DEPTH} levels deep`;
export const WILDCARD_HINT = "a value that starts with * needs quotes: '*'";
export const TEMPLATE_HINT = "a template needs quotes: '{{external.name}}'";

function explain(reason: string, text: string, offset: number): TextProblem {
  const start = Math.min(offset, text.trimEnd().length);
  if (reason.includes("maxDepth")) {
    return { code: "too-deep", message: TOO_DEEP, start };
  }
  if (/^\s*\/[/*]/.test(text)) {
    return { code: "syntax", message: "JSON has no comments", hint: "remove them", start: text.indexOf("/") };
  }
  if (/^```/m.test(text)) {
    return { code: "syntax", message: "this is Markdown", hint: "remove the ``` lines", start: text.search(/^```/m) };
  }
  const line = text.slice(text.lastIndexOf("\n", start - 1) + 1).split("\n", 1)[0]!;
  const hint = /(^ *|:)\u00a0|\u00a0$/m.test(text)
    ? "replace the no-break spaces with ordinary ones"
    : (pastingHint(/^ *[\u2013\u2014]/m.exec(text)?.[0] ?? line) ?? hintFor(reason, line));
  return { code: "syntax", message: escapeControls(reason.slice(0, 200)), hint, start };
}

function hintFor(reason: string, line: string): string | undefined {
  if (/^ *\t/.test(line)) return "indent with spaces, not tabs";
  if (reason.includes("alias")) return WILDCARD_HINT;
  if (/\{\{/.test(line) && !/["'][^\s"']*\{\{/.test(line)) return TEMPLATE_HINT;
  if (/\btag\b/.test(reason)) return "a value that starts with ! needs quotes";
  if (reason.includes("escape")) return "inside double quotes a backslash must be doubled; single quotes avoid that";
  if (/flow collection|quoted scalar|deficient/.test(reason)) return "look for a missing comma, bracket or quote";
  if (reason.includes("indentation")) return "check this line's indentation, and that its brackets and quotes pair up";
  if (reason.includes("document separator")) return "check this line and the one above it for stray text";
  return undefined;
}
