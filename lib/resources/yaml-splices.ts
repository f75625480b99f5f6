/** The four ways in which text is changed. Each touches one entry and returns the new text, which the caller checks. */
import type { FieldPath } from "./diagnostic";
import { afterColon, blockYaml, inlineYaml, takesLines } from "./yaml-fragments";
import type { Entry, YamlLayout } from "./yaml-layout";

const splice = (text: string, from: number, to: number, insert = ""): string =>
  text.slice(0, from) + insert + text.slice(to);

const lineStart = (text: string, at: number): number => (at === 0 ? 0 : text.lastIndexOf("\n", at - 1) + 1);
const lineEnd = (text: string, at: number): number => (text.includes("\n", at) ? text.indexOf("\n", at) : text.length);
const leadOf = (text: string, at: number): string => text.slice(lineStart(text, at), at);
const indentTo = (text: string, at: number): string => " ".repeat(leadOf(text, at).length);
const afterKey = (text: string, { keyEnd }: Entry): number => text.indexOf(":", keyEnd) + 1;

/** Where the dash before an item of a block list is. */
function dashOf(text: string, item: Entry): number {
  return text.slice(0, item.start).search(/-(?:\s|#.*|[&!]\S+)*$/);
}

export function renameKey(layout: YamlLayout, path: FieldPath, entry: Entry, key: string): string {
  return splice(layout.text, entry.start, entry.keyEnd, inlineYaml(key, layout.isFlow(path.slice(0, -1))));
}

/** `oneLine` is for where a `|` block would swallow what follows. */
export function replaceValue(
  layout: YamlLayout,
  path: FieldPath,
  entry: Entry,
  value: unknown,
  oneLine = false,
): string {
  const { text } = layout;
  const inBrackets = layout.isFlow(path.slice(0, -1));
  const indent = indentTo(text, entry.start);
  if (typeof path.at(-1) === "number") {
    return splice(text, entry.start, entry.end, inBrackets ? inlineYaml(value, true) : blockYaml(value, indent));
  }
  const from = afterKey(text, entry);
  const to = Math.max(from, entry.end);
  const written = inBrackets || oneLine ? ` ${inlineYaml(value, inBrackets)}` : afterColon(value, indent);
  // A comment on the key's line stays there, whichever of the two values takes lines of its own.
  const [comment = ""] = /^[ \t]+#.*/.exec(text.slice(from, to)) ?? [];
  if (inBrackets || !takesLines(value)) return splice(text, from, to, written + comment);
  const end = lineEnd(text, to);
  return splice(text, from, end, (comment || text.slice(to, end)) + written);
}

/** Adds to the map or list at `path`, whose last entry is `last`. */
export function appendEntry(
  layout: YamlLayout,
  path: FieldPath,
  last: Entry,
  step: string | number,
  value: unknown,
): string {
  const { text } = layout;
  const end = lineEnd(text, last.end);
  if (!layout.isFlow(path)) {
    const indent = indentTo(text, typeof step === "number" ? dashOf(text, last) : last.start);
    const written =
      typeof step === "number" ? `- ${blockYaml(value, `${indent}  `)}` : blockYaml({ [step]: value }, indent);
    return splice(text, end, end, `\n${indent}${written}`);
  }
  const written = inlineYaml(typeof step === "number" ? [value] : { [step]: value }).slice(1, -1);
  const [rest, comma] = /^\s*(,?)\s*(?:#.*)?$/.exec(text.slice(last.end, end)) ?? [];
  const lead = leadOf(text, last.start);
  if (rest === undefined || lead.trim() !== "") return splice(text, last.end, last.end, `, ${written}`);
  return splice(text, last.end, end, `${comma ? "" : ","}${rest}\n${lead}${written}${comma}`);
}

/** Comments on lines of their own around the entry stay. One on the entry's own lines goes with it. */
export function removeEntry(layout: YamlLayout, path: FieldPath, entry: Entry): string {
  const { text } = layout;
  const parent = path.slice(0, -1);
  const inBrackets = layout.isFlow(parent);
  const isItem = typeof path.at(-1) === "number";
  const siblings = layout.entriesIn(parent);
  const index = siblings.findIndex(({ start }) => start === entry.start);
  const [previous, next] = [siblings[index - 1], siblings[index + 1]];

  const start = isItem && !inBrackets ? dashOf(text, entry) : entry.start;
  const end = lineEnd(text, entry.end);
  const ownsLines = leadOf(text, start).trim() === "" && /^\s*[,:]?\s*(#.*)?$/.test(text.slice(entry.end, end));
  const empty = inBrackets || siblings.length > 1 ? "" : isItem ? "[]" : "{}";
  if (ownsLines) {
    const without = splice(text, lineStart(text, start), end + 1);
    const holder = empty && layout.entry(parent);
    if (!holder) return without;
    const colon = afterKey(text, holder);
    return splice(without, colon, colon, ` ${empty}`);
  }
  const [separator = ""] = /^[ \t]*,[ \t]*(?=[^\s#])|^[ \t]*,/.exec(text.slice(entry.end)) ?? [];
  if (!inBrackets) return splice(text, start, next?.start ?? entry.end, empty);
  const joinsPrevious = !next && previous && !text.slice(previous.end, start).includes("#");
  return joinsPrevious ? splice(text, previous.end, entry.end) : splice(text, start, entry.end + separator.length);
}
