import { formatCount } from "./count";
import { type Diagnostic, quote } from "./diagnostic";
import { isKind, KINDS, type KindDefinition } from "./kinds";
import { MAX_ENTRIES, MAX_ERRORS } from "./limits";
import { describePasted, findPastedText } from "./pasted";
import { nearestName } from "./spelling";
import { findUnknownFields } from "./unknown-fields";
import { describeIssues } from "./validate";
import { countEntries, fieldOf, isRecord } from "./value";

/** All that is wrong or doubtful in a plain object of any kind. With no text to point into, each has only a `path`. */
export function checkResource(value: unknown): Diagnostic[] {
  const kind = fieldOf(value, "kind");
  if (!isKind(kind)) return [describeKind(value, kind)];
  if (countEntries(value) > MAX_ENTRIES) {
    const message = `this resource has more than ${formatCount(MAX_ENTRIES)} values`;
    return [{ severity: "error", code: "too-large", message, path: [] }];
  }
  const issues = KINDS[kind].schema.safeParse(value).error?.issues.slice(0, MAX_ERRORS + 1) ?? [];
  return [
    ...describeIssues(issues, value),
    ...findUnknownFields(KINDS[kind], value),
    ...findNeverStored(KINDS[kind], value),
    ...findPastedText(value),
  ];
}

function findNeverStored({ neverStored = {} }: KindDefinition, value: unknown): Diagnostic[] {
  return Object.entries(neverStored)
    .filter(([field]) => fieldOf(fieldOf(value, "spec"), field) != null)
    .map(([field, content]) => ({
      severity: "warning",
      code: "dropped-field",
      message: `spec.${field} is dropped: Gatehouse does not keep ${content}`,
      hint: "keep the original file if you need them, as an export will not have them",
      path: ["spec", field],
    }));
}

function describeKind(value: unknown, kind: unknown): Diagnostic {
  const error = { severity: "error", path: ["kind"] } as const;
  if (!isRecord(value)) {
    const hint = "a resource is a map with kind, version, metadata and spec, as tctl get prints it";
    return { ...error, code: "not-a-resource", message: "this is not a Teleport resource", hint };
  }
  const supported = `Gatehouse reads ${Object.keys(KINDS).join(", ")}`;
  if (typeof kind !== "string") {
    const pasted = Object.keys(value).map(describePasted).find(Boolean);
    const hint = pasted ? `a key ${pasted.message}` : supported;
    return { ...error, code: "missing-field", message: "kind is required", hint };
  }

  const nearest = nearestName(kind, Object.keys(KINDS));
  return nearest
    ? { ...error, code: "misspelt-kind", message: `there is no kind ${quote(kind)}`, hint: `did you mean ${nearest}?` }
    : { ...error, code: "unsupported-kind", message: `the kind ${quote(kind)} is not supported`, hint: supported };
}
