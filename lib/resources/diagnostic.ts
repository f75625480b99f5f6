/** The way to a value inside a resource, such as `["spec", "allow", "logins", 0]`. */
export type FieldPath = readonly (string | number)[];

/** A stretch of source text. Lines and columns count from 1; offsets count UTF-16 units from 0, `end` exclusive. */
export interface Span {
  line: number;
  column: number;
  endLine: number;
  start: number;
  end: number;
}

/** One thing wrong with an input. It has a place in a file only when the input was text. */
export interface Diagnostic extends Partial<Span> {
  severity: "error" | "warning";
  code: string;
  message: string;
  hint?: string;
  path?: FieldPath;
  file?: string;
}

export class InvalidResourceError extends Error {
  override readonly name = "InvalidResourceError";
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    super(diagnostics.filter(isError).map(formatDiagnostic).join("\n"));
    this.diagnostics = diagnostics;
  }
}

export function isError(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === "error";
}

/** `spec.allow.logins[0]`, `metadata.labels["aws/Name"]` */
export function formatPath(path: FieldPath): string {
  const steps = path.map((step, index) => {
    if (typeof step === "number") return `[${step}]`;
    if (!/^[A-Za-z_]\w{0,59}$/.test(step)) return `[${quote(step)}]`;
    return index === 0 ? step : `.${step}`;
  });
  return steps.join("");
}

/** `roles.yaml:12:5: error: cause`, with the hint on a second line. */
export function formatDiagnostic({ file, line, column, severity, message, hint }: Diagnostic): string {
  const place = [file, line, column].filter((part) => part !== undefined).join(":");
  const cause = `${place && `${place}: `}${severity}: ${message}`;
  return hint ? `${cause}\n  hint: ${hint}` : cause;
}

const LONGEST_QUOTE = 60;

/** Spaces that look like the ordinary one, or like nothing. The joiners that some scripts need are not among them. */
export const INVISIBLE = /[\u00a0\u00ad\u2000-\u200b\u200e\u200f\u202a-\u202f\u2060\ufeff]/;
const EACH_INVISIBLE = new RegExp(INVISIBLE, "g");

/** A user's text for a message: quoted, cut short, with nothing hidden, and unable to steer a terminal. */
export function quote(text: string): string {
  const shown = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return escapeControls(JSON.stringify(shown)).replace(EACH_INVISIBLE, unicodeEscape);
}

export function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Spells out control characters and those that reorder text, so that printing the result is harmless. */
export function escapeControls(text: string): string {
  return text.replace(/[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu, unicodeEscape);
}
