/**
 * Teleport adds fields in minor releases, so an unknown one is only a warning. One that is a slip of the finger or of
 * the indentation is an error: a `deny` that is silently ignored leaves a door open.
 */
import { type Diagnostic, type FieldPath, formatPath, quote } from "./diagnostic";
import type { KindDefinition } from "./kinds";
import { MAX_ERRORS } from "./limits";
import { type Outline, outlineOf } from "./outline";
import { describePasted } from "./pasted";
import { nearestName } from "./spelling";
import { isRecord } from "./value";

interface Level {
  path: FieldPath;
  fields: ReadonlyMap<string, Outline>;
}

/** The top, `spec` and `spec.allow` are the levels between which fields get lost. */
const MAIN_LEVELS = 2;

export function findUnknownFields(definition: KindDefinition, resource: unknown): Diagnostic[] {
  const found: Diagnostic[] = [];
  const path: (string | number)[] = [];

  function visit(value: unknown, outline: Outline, step?: string | number): void {
    if (outline.type === "leaf" || typeof value !== "object") return;
    if (step !== undefined) path.push(step);
    if (outline.type === "list") {
      if (Array.isArray(value)) value.forEach((item, index) => visit(item, outline.entry, index));
    } else if (isRecord(value)) {
      for (const key of Object.keys(value)) {
        const inner = outline.type === "struct" ? fieldNamed(outline.fields, key) : outline.entry;
        if (inner) visit(value[key], inner, key);
        else if (outline.type === "struct" && found.length <= MAX_ERRORS) {
          found.push(judge(definition, { path: [...path], fields: outline.fields }, key));
        }
      }
    }
    if (step !== undefined) path.pop();
  }

  visit(resource, outlineOf(definition.schema));
  return found;
}

function fieldNamed(fields: Level["fields"], key: string): Outline | undefined {
  return fields.get(key) ?? [...fields].find(([name]) => name.toLowerCase() === key.toLowerCase())?.[1];
}

function judge({ schema, knownMistakes = {} }: KindDefinition, level: Level, key: string): Diagnostic {
  const path = [...level.path, key];
  // Between braces, `name:value` is one key. The message leaves the value out, as it may be a secret.
  const [, joined] = /^(\w+):/.exec(key) ?? [];
  if (joined && fieldNamed(level.fields, joined)) {
    const message = `${formatPath([...level.path, joined])} needs a space after its colon`;
    return { severity: "error", code: "misspelt-field", message, hint: `write ${joined}: and then the value`, path };
  }

  const message = `${describeLevel(level)} has no field called ${quote(key)}`;
  if (Object.hasOwn(knownMistakes, key)) {
    const hint = `it has no effect; the field is called ${knownMistakes[key]}`;
    return { severity: "warning", code: "unknown-field", message, hint, path };
  }

  // A line that is indented with no-break spaces lands at the top level, and takes what is under it along.
  const pasted = describePasted(key);
  if (pasted) return { severity: "error", code: "misspelt-field", message, hint: pasted.hint, path };

  const homes = plausibleHomes(outlineOf(schema), level).filter((home) => fieldNamed(home.fields, key));
  const nearest = nearestName(key, level.fields.keys());
  if (nearest) return { severity: "error", code: "misspelt-field", message, hint: `did you mean ${nearest}?`, path };
  if (homes.length > 0) {
    const hint = `it belongs in ${homes.slice(0, 2).map(describeLevel).join(" or ")}; check the indentation`;
    return { severity: "error", code: "misplaced-field", message, hint, path };
  }
  return { severity: "warning", code: "unknown-field", message, hint: "it is kept, but Gatehouse ignores it", path };
}

function describeLevel({ path }: Level): string {
  return path.length > 0 ? formatPath(path) : "the top level";
}

/** The main levels, or for a deeper one those around it, and then the levels just inside it. */
function plausibleHomes(root: Outline, level: Level): Level[] {
  const main = levelsWithin(root, [], MAIN_LEVELS);
  const surrounds = ({ path }: Level): boolean => path.length > 0 && path.every((step, i) => step === level.path[i]);
  const inside = levelsWithin({ type: "struct", fields: level.fields }, level.path, 1);
  return level.path.length < MAIN_LEVELS
    ? main
    : [...(level.path.length > MAIN_LEVELS ? main.filter(surrounds) : main), ...inside];
}

function levelsWithin(outline: Outline, path: FieldPath, depth: number): Level[] {
  if (outline.type === "list") return levelsWithin(outline.entry, path, depth);
  if (outline.type !== "struct") return [];
  const inner = depth > 0 ? [...outline.fields] : [];
  return [
    { path, fields: outline.fields },
    ...inner.flatMap(([name, field]) => levelsWithin(field, [...path, name], depth - 1)),
  ];
}
