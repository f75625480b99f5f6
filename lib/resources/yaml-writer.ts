/** Prints what `tctl get` prints, down to key order and quoting, so that an export diffs cleanly against a cluster's. */
import { unicodeEscape } from "./diagnostic";
import { formatNumber } from "./json";
import { describePasted } from "./pasted";
import { isRecord } from "./value";
import { resolvePlain } from "./yaml-scalars";

export function toYaml(value: unknown): string {
  return isFilled(value) ? block(value, "") : `${inline(value, "")}\n`;
}

/** Documents split by `---`. None gives the empty text, as in `tctl`. */
export function toYamlDocuments(values: readonly unknown[]): string {
  return values.map(toYaml).join("---\n");
}

type Collection = unknown[] | Record<string, unknown>;

function isFilled(value: unknown): value is Collection {
  if (Array.isArray(value)) return value.length > 0;
  return isRecord(value) && Object.values(value).some((item) => item !== undefined);
}

function block(collection: Collection, indent: string): string {
  const deeper = `${indent}  `;
  let text = "";
  if (Array.isArray(collection)) {
    for (const item of collection) {
      text += `${indent}- ${isFilled(item) ? block(item, deeper).slice(deeper.length) : `${inline(item, deeper)}\n`}`;
    }
    return text;
  }
  for (const key of Object.keys(collection).sort()) {
    const item = collection[key];
    if (item === undefined) continue;
    text += `${indent}${oneLine(key)}:`;
    text += isFilled(item) ? `\n${block(item, Array.isArray(item) ? indent : deeper)}` : ` ${inline(item, deeper)}\n`;
  }
  return text;
}

function inline(value: unknown, indent: string): string {
  if (typeof value === "string")
    return indent && fitsLiteralBlock(value) ? literalBlock(value, indent) : oneLine(value);
  if (typeof value === "number" || typeof value === "bigint") return formatNumber(value);
  if (Array.isArray(value)) return "[]";
  return isRecord(value) ? "{}" : String(value ?? null);
}

const NEEDS_ESCAPE = /[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069\ufeff\ufffe\uffff]/u;
const NEEDS_ESCAPE_ALL = new RegExp(NEEDS_ESCAPE, "gu");
/** Dates, base 60 and the like: strings to Teleport, but not to every YAML 1.1 reader. */
const LOOKS_TYPED =
  /^(\d{4}-\d\d?-\d\d?([Tt ]|$)|[-+]?\d[\d_]*(:[0-5]?\d)+(\.[\d_]*)?$|[-+]?[\d_]*(\.[\d_]*)?(e[-+]?\d+)?$|<<$|=$)/i;
const LOOKS_LIKE_SYNTAX = /^([\s#,[\]{}&*!|>'"%@`]|[-?:]( |$)|---|\.\.\.)|: | #|[\s:]$/;

function oneLine(text: string): string {
  if (NEEDS_ESCAPE.test(text) || resolvePlain(text) !== text || LOOKS_TYPED.test(text)) {
    return JSON.stringify(text).replace(NEEDS_ESCAPE_ALL, unicodeEscape);
  }
  return LOOKS_LIKE_SYNTAX.test(text) || describePasted(text) ? `'${text.replaceAll("'", "''")}'` : text;
}

function fitsLiteralBlock(text: string): boolean {
  return text.includes("\n") && !/^\s| \n| $|\n\n$/.test(text) && !NEEDS_ESCAPE.test(text.replaceAll("\n", ""));
}

function literalBlock(text: string, indent: string): string {
  const lines = text.replace(/\n$/, "").split("\n");
  return [text.endsWith("\n") ? "|" : "|-", ...lines.map((line) => line && indent + line)].join("\n");
}
