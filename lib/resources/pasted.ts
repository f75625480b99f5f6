/** What a copy from a web page or a word processor brings along, which is hard to see and matches nothing. */
import { type Diagnostic, type FieldPath, formatPath, INVISIBLE } from "./diagnostic";
import { MAX_WARNINGS } from "./limits";
import { isRecord } from "./value";

const CURLY_QUOTE = /[\u2018-\u201f]/;
const IN_CURLY_QUOTES = /^[\u2018-\u201f]|[\u201c-\u201f]$/;
/** Prose, which is shown and never compared. */
const FREE_TEXT = new Set(["description", "message", "display", "request_prompt", "prompt", "message_of_the_day"]);

/** For the line of a syntax error. */
export function pastingHint(line = ""): string | undefined {
  if (line.startsWith("```")) return "take out the Markdown fence";
  if (INVISIBLE.test(line)) return "this line has a no-break or zero-width space; type a plain one";
  if (/^\s*[\u2013\u2014]/.test(line)) return "this line starts with a long dash; type hyphens";
  return CURLY_QUOTE.test(line) ? "this line has curly quotes; type straight ones" : undefined;
}

/** The rest of a sentence about the text, which is not repeated as it may be a secret. */
export function describePasted(text: string): Pick<Diagnostic, "message" | "hint"> | undefined {
  if (IN_CURLY_QUOTES.test(text)) {
    return { message: "has curly quotes, which count as part of it", hint: "type straight quotes" };
  }
  const code = INVISIBLE.exec(text)?.[0].charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
  return code ? { message: `holds the invisible character U+${code}`, hint: "type it again" } : undefined;
}

/** Teleport takes such text as it stands, and so does Gatehouse: these are warnings. */
export function findPastedText(resource: unknown): Diagnostic[] {
  const found: Diagnostic[] = [];
  const path: FieldPath[number][] = [];

  function check(text: string, what = ""): void {
    const cause = found.length <= MAX_WARNINGS && describePasted(text);
    if (!cause) return;
    const message = `${what}${formatPath(path)} ${cause.message}`;
    found.push({ severity: "warning", code: "pasted-text", message, hint: cause.hint, path: [...path] });
  }

  function visit(value: unknown, step: string | number): void {
    path.push(step);
    if (typeof step === "string") check(step, "the key ");
    if (typeof value !== "string") visitInside(value);
    else if (!FREE_TEXT.has(step as string)) check(value);
    path.pop();
  }

  function visitInside(value: unknown): void {
    if (Array.isArray(value)) value.forEach(visit);
    else if (isRecord(value)) for (const key of Object.keys(value)) visit(value[key], key);
  }

  visitInside(resource);
  return found;
}
