/** How entries look. Nobody's text can start a line, drive a terminal or carry a credential through here. */
import { escapeControls } from "@/lib/resources/diagnostic";

export interface LoggedError {
  type?: string;
  message: string;
  code?: string;
  /** What Next's error page quotes. */
  digest?: string;
  stack?: string[];
  cause?: LoggedError;
}

export interface Entry {
  time: string;
  level: string;
  msg: string;
  error?: LoggedError;
  [field: string]: unknown;
}

const MAX_TEXT = 4000;
const MAX_CAUSES = 5;
const HIDDEN = "[hidden]";
const SECRET_VARIABLES = ["GATEHOUSE_SECRET_KEY", "GATEHOUSE_INGEST_SECRET"];

/** Our own fields hold no secrets. This is for the messages of libraries, which may quote a URL or a header. */
export function scrub(text: string): string {
  const secrets = SECRET_VARIABLES.flatMap((name) => process.env[name]?.trim() || []);
  const clean = secrets
    .reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), text.slice(0, 2 * MAX_TEXT))
    .replace(/(?<=:\/\/)[^\s/]*@/g, `${HIDDEN}@`)
    .replace(/\?(?=[\w.%[\]-]{1,100}=)[^\s"']*/g, `?${HIDDEN}`)
    .replace(/\b(Bearer|Basic) [\w.~+/=-]{16,}/g, `$1 ${HIDDEN}`)
    // The form of our tokens, links and sessions.
    .replace(/[0-9a-f]{64,}/g, HIDDEN);
  return text.length > MAX_TEXT ? `${clean.slice(0, MAX_TEXT)}…` : clean;
}

/** Other properties are left out: an HTTP client's error holds the whole request, credentials included. */
export function describeError(error: unknown, depth = 0): LoggedError {
  if (typeof error !== "object" || error === null) return { message: scrub(String(error)) };
  const { name, message = "", code, digest, stack = "", cause, errors } = error as Record<string, unknown>;
  const reason = cause ?? (Array.isArray(errors) ? errors[0] : undefined);
  const frames = String(stack)
    .replace(String(message), "")
    .match(/(?<=^ +)at .*/gm);
  return {
    type: name === undefined ? undefined : String(name),
    message: scrub(String(message).trim()),
    code: code === undefined ? undefined : String(code),
    digest: digest === undefined ? undefined : scrub(String(digest)),
    stack: frames?.map(scrub),
    cause: reason === undefined || depth >= MAX_CAUSES ? undefined : describeError(reason, depth + 1),
  };
}

function pairs(fields: object): string[] {
  return Object.entries(fields).flatMap(([name, value]) => {
    if (value === undefined) return [];
    return `${name}=${typeof value === "string" && /^[^\s"=]+$/.test(value) ? value : JSON.stringify(value)}`;
  });
}

function errorLines({ type, message, stack = [], cause, ...more }: LoggedError, lead = ""): string[] {
  const heading = [`  ${lead}${type ? `${type}: ` : ""}${message}`, ...pairs(more)].join(" ");
  return [heading, ...stack.map((frame) => `    ${frame}`), ...(cause ? errorLines(cause, "caused by ") : [])];
}

/** For people. Only an entry's first line starts in the first column. */
export function textLine({ time, level, msg, error, ...fields }: Entry): string {
  const first = [time, level.toUpperCase().padEnd(5), msg, ...pairs(fields)].join(" ");
  return [first, ...(error ? errorLines(error) : [])].map(escapeControls).join("\n");
}
