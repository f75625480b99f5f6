/** Where in a resource the cursor is. Half-typed YAML does not parse, so this goes by indentation and brackets. */
import type { FieldPath } from "@/lib/resources/diagnostic";

export interface CursorPlace {
  /** Of the map that a key would go into, or of the value being written. Every item of a list counts as index 0. */
  path: FieldPath;
  /** What comes next may be a key: the cursor is not behind one, nor in a `[` list. */
  mayBeKey: boolean;
  inBrackets: boolean;
  /** The word so far, with its opening quote if it has one. */
  typed: string;
}

const KEY = String.raw`('[^']*'|"[^"]*"|[^\s'"#[\]{},][^#[\]{},]*?)\s*:(?:\s+|$)`;
const LINE = new RegExp(String.raw`^( *)((?:-(?: +|$))*)(?:${KEY})?(.*)$`);
const FLOW_TOKEN = new RegExp(String.raw`\s*(?:([[\]{},])|${KEY}|('[^']*'?|"[^"]*"?|[^[\]{},]+))`, "gy");

const unquoted = (key: string): string => key.replace(/^(['"])(.*)\1$/, "$2");

interface Level {
  column: number;
  step: string | 0;
}

/** A list's dashes may stand in the column of its key. */
function enter(levels: Level[], level: Level): Level[] {
  const encloses = ({ column, step }: Level): boolean =>
    column < level.column || (column === level.column && level.step === 0 && step !== 0);
  return [...levels.filter(encloses), level];
}

function inFlow(outer: FieldPath, rest: string): CursorPlace {
  // One step for each open bracket; undefined in a map whose next key is still to come.
  const steps: (string | 0 | undefined)[] = [];
  let typed = "";
  for (const [, mark, key, word = ""] of rest.matchAll(FLOW_TOKEN)) {
    typed = word.trimStart();
    if (mark === "[" || mark === "{") steps.push(mark === "[" ? 0 : undefined);
    else if (mark === "]" || mark === "}") steps.pop();
    else if (steps.length > 0 && steps.at(-1) !== 0 && (mark || key)) steps[steps.length - 1] = key && unquoted(key);
  }
  const path = [...outer, ...steps.filter((step) => step !== undefined)];
  return { path, mayBeKey: steps.length > 0 && steps.at(-1) === undefined, inBrackets: true, typed };
}

/** `before` is all the text up to the cursor. Undefined in a comment. */
export function placeOfCursor(before: string): CursorPlace | undefined {
  const lines = before.split("\n");
  let levels: Level[] = [];
  for (const [index, line] of lines.entries()) {
    const [, indent = "", dashes = "", key, rest = ""] = LINE.exec(line) ?? [];
    for (const dash of dashes.matchAll(/-/g)) levels = enter(levels, { column: indent.length + dash.index, step: 0 });
    const column = indent.length + dashes.length;
    if (key !== undefined) levels = enter(levels, { column, step: unquoted(key) });
    if (index < lines.length - 1) continue;

    if (/(^|\s)#/.test(rest) || (key !== undefined && line.endsWith(":"))) return undefined;
    const path = levels.filter((level) => key !== undefined || level.column < column).map(({ step }) => step);
    if (/^(\[|\{(?!\{))/.test(rest)) return inFlow(path, rest);
    return { path, mayBeKey: key === undefined, inBrackets: false, typed: rest };
  }
}
