import { highlightCode, tagHighlighter, tags } from "@lezer/highlight";
import { parser } from "@lezer/yaml";

/** Shared by the editor and the read-only views, so that YAML looks the same everywhere. */
export const yamlHighlighter = tagHighlighter([
  { tag: tags.definition(tags.propertyName), class: "text-muted" },
  { tag: [tags.string, tags.content, tags.special(tags.string)], class: "text-accent" },
  { tag: [tags.labelName, tags.typeName, tags.keyword], class: "text-special" },
  { tag: tags.comment, class: "text-faint italic" },
  { tag: [tags.separator, tags.punctuation, tags.bracket, tags.meta], class: "text-faint" },
]);

export interface Token {
  text: string;
  className?: string;
}

const MAX_HIGHLIGHTED_LENGTH = 100_000;

export function plainLines(text: string): Token[][] {
  return text
    .replace(/\n$/, "")
    .split("\n")
    .map((line) => [{ text: line }]);
}

/** The tokens of each line of YAML, or of JSON, which is YAML too. */
export function highlightedLines(source: string): Token[][] {
  if (source.length > MAX_HIGHLIGHTED_LENGTH) return plainLines(source);
  const text = source.replace(/\n$/, "");
  const lines: Token[][] = [[]];
  highlightCode(
    text,
    parser.parse(text),
    yamlHighlighter,
    (text, className) => lines.at(-1)?.push({ text, className: className || undefined }),
    () => lines.push([]),
  );
  return lines;
}

const MAX_HANGING_INDENT = 14;

/** The column at which a line goes on when it wraps. At the margin, the rest would read as a key of its own. */
export function hangingIndent(line: string): number {
  return Math.min(line.length - line.trimStart().length + 2, MAX_HANGING_INDENT);
}
