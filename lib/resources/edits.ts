/** Changes to a resource as data, so that a form, a lint fix and a test can all describe them the same way. */
import type { FieldPath } from "./diagnostic";
import { isKind, KINDS } from "./kinds";
import { innerOutline, outlineOf, type Outline } from "./outline";
import { fieldOf, isRecord, setOwn } from "./value";

/**
 * `set` creates what is missing on the way, and appends at an index one past the end. As in `locate`, index 0 also
 * names a scalar that is written for a list of one.
 */
export type Edit =
  | { op: "set"; path: FieldPath; value: unknown }
  | { op: "remove"; path: FieldPath }
  | { op: "rename"; path: FieldPath; key: string };

/** An edit that cannot be made. The message is for the person who asked for it. */
export class EditError extends Error {
  override readonly name = "EditError";
}

export function childOf(value: unknown, step: string | number): unknown {
  if (Array.isArray(value)) return typeof step === "number" ? value[step] : undefined;
  return isRecord(value) && Object.hasOwn(value, step) ? value[step] : undefined;
}

/** The path as this resource spells it: the names of fields count in any case, and the keys of maps do not. */
export function spelledPath(resource: unknown, path: FieldPath): FieldPath {
  const kind = fieldOf(resource, "kind");
  let outline: Outline | undefined = isKind(kind) ? outlineOf(KINDS[kind].schema) : undefined;
  let value = resource;
  return path.map((step) => {
    const keys = outline?.type === "struct" && isRecord(value) && !Object.hasOwn(value, step) ? Object.keys(value) : [];
    const spelled = keys.find((key) => key.toLowerCase() === step) ?? step;
    outline = innerOutline(outline, step);
    value = childOf(value, spelled);
    return spelled;
  });
}

/** What is written at a path of an unchecked resource. */
export function valueAt(resource: unknown, path: FieldPath): unknown {
  return spelledPath(resource, path).reduce(childOf, resource);
}

/** Takes a field out, and with it the maps and lists that held nothing else, short of `spec` and `metadata`. */
export function removal(resource: unknown, path: FieldPath): Edit[] {
  const parentPath = path.slice(0, -1);
  const parent = valueAt(resource, parentPath);
  const isOnlyChild = (isRecord(parent) || Array.isArray(parent)) && Object.keys(parent).length === 1;
  if (valueAt(resource, path) === undefined) return [];
  return [{ op: "remove", path }, ...(isOnlyChild && parentPath.length > 1 ? removal(resource, parentPath) : [])];
}

function edited(value: unknown, [step, ...rest]: FieldPath, edit: Edit): unknown {
  if (step === undefined) return edit.op === "set" ? edit.value : value;
  const standsForList = typeof step === "number" && value != null && !Array.isArray(value);
  if (standsForList) {
    const list = edited([value], [step, ...rest], edit) as unknown[];
    return list.length === 1 ? list[0] : list;
  }
  const child = childOf(value, step);
  if (child === undefined && edit.op !== "set") return value;
  const last = rest.length === 0;

  if (typeof step === "number") {
    const list = Array.isArray(value) ? value : [];
    return list.toSpliced(step, 1, ...(last && edit.op === "remove" ? [] : [edited(child, rest, edit)]));
  }
  if (value != null && !isRecord(value)) throw new EditError(`"${step}" belongs in a map, and there is none here`);
  const record = { ...value };
  if (last && edit.op === "rename") {
    if (edit.key !== step && Object.hasOwn(record, edit.key)) throw new EditError(`"${edit.key}" is there already`);
    return Object.fromEntries(Object.entries(record).map(([key, item]) => [key === step ? edit.key : key, item]));
  }
  if (last && edit.op === "remove") delete record[step];
  else setOwn(record, step, edited(child, rest, edit));
  return record;
}

/** A copy with the edits made in order. Throws `EditError`. */
export function editValue<T>(resource: T, edits: readonly Edit[]): T {
  return edits.reduce((value, edit) => edited(value, spelledPath(value, edit.path), edit) as T, resource);
}
