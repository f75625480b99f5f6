import { quote } from "@/lib/resources/diagnostic";
import { LanguageError } from "./errors";

export interface Token {
  /** `line-end` is a line break at which Go ends the expression. */
  kind: "name" | "string" | "number" | "symbol" | "line-end" | "end";
  /** For a string, its value after escapes. */
  text: string;
  start: number;
  end: number;
}

const KEYWORDS = new Set(
  `break case chan const continue default defer else fallthrough for func go goto if import interface map package
   range return select struct switch type var`.split(/\s+/),
);

const TOKEN =
  /(?<blank>[ \t\r\n]+|\/\/[^\n]*|\/\*[^]*?\*\/)|(?<name>[\p{L}_][\p{L}\p{Nd}_]*)|(?<number>[0-9][\w.]*)|(?<quoted>"(?:[^"\\\n]|\\.)*")|(?<raw>`[^`]*`)|(?<symbol>&&|\|\||==|!=|[!()[\].,])/uy;

const ESCAPE = /(\\(?:x[0-9a-fA-F]{2}|[0-3][0-7]{2}|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|.))/su;
const SIMPLE_ESCAPES = new Map(Object.entries({ a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, '"': 34, "\\": 92 }));

function escapeBytes(escape: string): Iterable<number> {
  const [letter = "", digits] = [escape[1], escape.slice(2)];
  const simple = SIMPLE_ESCAPES.get(letter);
  if (simple !== undefined) return [simple];
  if (digits !== "" && letter === "x") return [parseInt(digits, 16)];
  if (digits !== "" && /[0-3]/.test(letter)) return [parseInt(letter + digits, 8)];
  const codePoint = /[uU]/.test(letter) ? parseInt(digits, 16) : NaN;
  if (codePoint < 0xd800 || (codePoint > 0xdfff && codePoint <= 0x10ffff)) {
    return new TextEncoder().encode(String.fromCodePoint(codePoint));
  }
  throw new LanguageError(`${escape} is not an escape in a Go string; double the backslash or use backticks`);
}

/** `\x` and octal escapes stand for bytes, so the value is put together as UTF-8. */
function unquote(body: string): string {
  if (!body.includes("\\")) return body;
  const bytes = body
    .split(ESCAPE)
    .flatMap((piece, index) => [...(index % 2 === 1 ? escapeBytes(piece) : new TextEncoder().encode(piece))]);
  return new TextDecoder("utf-8", { ignoreBOM: true }).decode(Uint8Array.from(bytes));
}

function unexpectedCharacter(character: string): LanguageError {
  if (character === "'") return new LanguageError("strings take double quotes or backticks, not single quotes");
  if (character === '"' || character === "`") return new LanguageError("a string is not closed");
  if (/[\u2018-\u201f]/.test(character)) return new LanguageError("strings take straight quotes, not curly ones");
  if (character === "=") return new LanguageError('"=" is not an operator; compare with "=="');
  return new LanguageError(`${quote(character)} is not part of the language`);
}

function mayEndExpression(token: Token | undefined): boolean {
  if (!token || token.kind === "line-end") return false;
  return token.kind !== "symbol" || token.text === ")" || token.text === "]";
}

export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  for (let start = 0; start < source.length; start = TOKEN.lastIndex) {
    TOKEN.lastIndex = start;
    const groups = TOKEN.exec(source)?.groups;
    if (!groups) throw unexpectedCharacter(String.fromCodePoint(source.codePointAt(start)!));
    const add = (kind: Token["kind"], text: string): number => tokens.push({ kind, text, start, end: TOKEN.lastIndex });
    const { blank, name, number, quoted, raw, symbol } = groups;
    if (name && KEYWORDS.has(name)) throw new LanguageError(`"${name}" is a Go keyword; write ["${name}"] instead`);
    if (name) add("name", name);
    else if (number) add("number", number);
    else if (quoted) add("string", unquote(quoted.slice(1, -1)));
    else if (raw) add("string", raw.slice(1, -1).replaceAll("\r", ""));
    else if (symbol) add("symbol", symbol);
    else if (blank?.includes("\n") && mayEndExpression(tokens.at(-1))) add("line-end", "\n");
  }
  if (tokens.at(-1)?.kind === "line-end") tokens.pop();
  tokens.push({ kind: "end", text: "", start: source.length, end: source.length });
  return tokens;
}
