import { parse, TomlError } from "smol-toml";
import { quote, type Diagnostic } from "@/lib/resources/diagnostic";
import { pastingHint } from "@/lib/resources/pasted";
import { nearestName } from "@/lib/resources/spelling";
import { decodeText, spansOf } from "@/lib/resources/text";
import { isRecord, nestsDeeperThan } from "@/lib/resources/value";
import { keysOf, SETTING_ENTRIES, usualKey, type SettingName } from "./table";

export type Place = Pick<Diagnostic, "file" | "line" | "column">;

export interface TomlFile {
  /** By dotted key. */
  entries: Map<string, { value: unknown; place: Place }>;
  diagnostics: Diagnostic[];
}

const MAX_FILE_BYTES = 2 ** 20;
const MAX_DEPTH = 16;
const MAX_KEYS = 1000;
const MAX_KEY_LENGTH = 256;
const NAMES = SETTING_ENTRIES.map(([name]) => name);
const KNOWN_KEYS = new Set(NAMES.flatMap(keysOf));

function flatten(table: Record<string, unknown>, prefix = ""): [string, unknown][] {
  return Object.entries(table).flatMap(([key, value]): [string, unknown][] =>
    isRecord(value) && !(value instanceof Date) ? flatten(value, `${prefix}${key}.`) : [[prefix + key, value]],
  );
}

/** The parser keeps no positions, so keys are found again by their lines. */
function keyPlaces(text: string): Map<string, Place> {
  const places = new Map<string, Place>();
  const bare = (key: string): string => key.replace(/["'\s]/g, "");
  let prefix = "";
  for (const [index, line] of text.split("\n").entries()) {
    const [, table, key] = /^(?:\[+([^[\]]+)\]|([^=#]+)=)/.exec(line.trimStart()) ?? [];
    if (table) prefix = `${bare(table).slice(0, MAX_KEY_LENGTH)}.`;
    if (key) places.set(prefix + bare(key), { line: index + 1, column: line.search(/\S/) + 1 });
  }
  return places;
}

function placeOf(key: string, places: Map<string, Place>): Place | undefined {
  return places.get(key) ?? (key.includes(".") ? placeOf(key.slice(0, key.lastIndexOf(".")), places) : undefined);
}

function howToWrite(name: SettingName): string {
  const [, table, key] = /^(forward\.fluentd|teleport)\.(.*)$/.exec(usualKey(name)) ?? [];
  return table ? `write it as ${key} under [${table}]` : `write it as ${name} above the first [table]`;
}

/** A slip is an error, as the setting that was meant would do nothing. Any other unknown key gets a warning. */
function unknownKey(key: string, place: Place): Diagnostic {
  const parts = key.split(".");
  const endings = parts.map((_, index) => parts.slice(index).join("-"));
  const meant =
    endings.map((ending) => nearestName(ending, NAMES)).find(Boolean) ??
    NAMES.find((name) => endings.includes(name.replace(/^(fluentd|teleport|lock)-/, "")));
  if (!meant)
    return { ...place, severity: "warning", code: "unknown-key", message: `unknown key ${quote(key)} is ignored` };
  const message = `the key ${quote(key)} is misplaced or misspelt`;
  return { ...place, severity: "error", code: "misplaced-key", message, hint: howToWrite(meant as SettingName) };
}

export function readTomlFile(file: string, bytes: Uint8Array): TomlFile {
  const failure = (code: string, message: string, rest?: Partial<Diagnostic>): TomlFile => ({
    entries: new Map(),
    diagnostics: [{ severity: "error", code, message, file, ...rest }],
  });
  if (bytes.length > MAX_FILE_BYTES) return failure("too-large", "a settings file may have up to 1 MiB");
  const { text, problem } = decodeText(bytes);
  if (problem) return failure(problem.code, problem.message, { ...spansOf(text)(problem.start), hint: problem.hint });

  const tooDeep = failure("too-deep", `this is nested more than ${MAX_DEPTH} levels deep`);
  let tables: Record<string, unknown>;
  try {
    tables = parse(text, { maxDepth: MAX_DEPTH });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    if (error.message.includes("excessively nested")) return tooDeep;
    // The rest of the message quotes the file, whose URLs may hold a password.
    return failure("syntax", error.message.split("\n")[0]!, {
      line: error.line,
      column: error.column,
      hint: pastingHint(text.split("\n")[error.line - 1]),
    });
  }
  if (nestsDeeperThan(tables, MAX_DEPTH)) return tooDeep;
  const values = flatten(tables);
  if (values.length > MAX_KEYS || values.some(([key]) => key.length > MAX_KEY_LENGTH)) {
    return failure("too-large", `a settings file may have up to ${MAX_KEYS} keys, of ${MAX_KEY_LENGTH} characters`);
  }
  const places = keyPlaces(text);
  const entries = new Map(values.map(([key, value]) => [key, { value, place: { file, ...placeOf(key, places) } }]));
  const unknown = [...entries].filter(([key]) => !KNOWN_KEYS.has(key));
  return { entries, diagnostics: unknown.map(([key, { place }]) => unknownKey(key, place)) };
}
