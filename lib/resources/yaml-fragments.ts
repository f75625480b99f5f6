/** Pieces of YAML to splice into someone's text, in the style that people write by hand. */
import { isRecord } from "./value";
import { toYaml } from "./yaml-writer";

/** On one line. `inBrackets` quotes what would otherwise end the value there. */
export function inlineYaml(value: unknown, inBrackets = false): string {
  if (Array.isArray(value)) return `[${value.map((item) => inlineYaml(item, true)).join(", ")}]`;
  if (isRecord(value)) {
    const entries = Object.entries(value).map(([key, item]) => `${inlineYaml(key, true)}: ${inlineYaml(item, true)}`);
    return `{${entries.join(", ")}}`;
  }
  const text = toYaml(value).slice(0, -1);
  return inBrackets && text === value && /[,:?[\]{}]/.test(text) ? `'${text.replaceAll("'", "''")}'` : text;
}

/** Maps, and lists that hold any, take lines of their own. */
export function takesLines(value: unknown): boolean {
  return Array.isArray(value) ? value.some(takesLines) : isRecord(value) && Object.keys(value).length > 0;
}

/** Lines after the first are indented by `indent`; the first continues where the caller stands. */
export function blockYaml(value: unknown, indent: string): string {
  if (!takesLines(value)) return inlineYaml(value);
  const lines = Array.isArray(value)
    ? value.map((item) => `- ${blockYaml(item, `${indent}  `)}`)
    : Object.entries(value as object).map(([key, item]) => `${inlineYaml(key)}:${afterColon(item, indent)}`);
  return lines.join(`\n${indent}`);
}

/** What follows the colon of a key that is indented by `indent`. */
export function afterColon(value: unknown, indent: string): string {
  if (takesLines(value)) return `\n${indent}  ${blockYaml(value, `${indent}  `)}`;
  if (typeof value !== "string") return ` ${inlineYaml(value)}`;
  // The writer knows when text of several lines can be a `|` block.
  return toYaml({ key: value })
    .slice("key:".length, -1)
    .replace(/\n(?=.)/g, `\n${indent}`);
}
