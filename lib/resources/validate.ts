import type { z } from "zod";
import { type Diagnostic, type FieldPath, formatPath, InvalidResourceError, quote } from "./diagnostic";
import { fieldOf, isRecord } from "./value";

/** The typed view of a plain object, or an `InvalidResourceError` that lists all that is wrong with it. */
export function parseWith<Parsed>(schema: z.ZodType<Parsed>, value: unknown): Parsed {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  throw new InvalidResourceError(describeIssues(result.error.issues, value));
}

export function describeIssues(issues: readonly z.core.$ZodIssue[], resource: unknown): Diagnostic[] {
  return issues.map((issue) => {
    const path = issue.path as FieldPath;
    const { code, message, hint } = describeIssue(issue, valueAt(resource, path));
    const subject = path.length > 0 ? formatPath(path) : "a resource";
    return { severity: "error", code, message: `${subject} ${message}`, ...(hint && { hint }), path };
  });
}

type Cause = Pick<Diagnostic, "code" | "message" | "hint">;

const TYPE_NAMES: Record<string, string> = {
  string: "a string",
  array: "a list",
  object: "a map",
  boolean: "true or false",
  number: "a number",
};

function describeIssue(issue: z.core.$ZodIssue, found: unknown): Cause {
  if (issue.code === "custom") return { code: "invalid-value", message: issue.message, hint: issue.params?.hint };
  const choices = issue.code === "invalid_value" ? issue.values.join(", ") : undefined;
  if (found == null) return { code: "missing-field", message: "is required", hint: choices && `use one of ${choices}` };

  switch (issue.code) {
    case "invalid_type": {
      // zod's own wording starts with a capital; a schema's names what it expects.
      const expected = /^[a-z]/.test(issue.message) ? issue.message : (TYPE_NAMES[issue.expected] ?? issue.expected);
      const message = `must be ${expected}, not ${describeValue(found)}`;
      return { code: "wrong-type", message, hint: typeHint(expected, found) };
    }
    case "invalid_value":
      return { code: "invalid-value", message: `cannot be ${describeValue(found)}`, hint: `use one of ${choices}` };
    case "invalid_format":
      return { code: "invalid-value", message: `must be ${issue.message}, not ${describeValue(found)}` };
    case "too_small":
      return { code: "missing-field", message: "must not be empty" };
    default:
      return { code: "invalid-value", message: `is not valid: ${issue.message}` };
  }
}

function describeValue(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (typeof value === "boolean") return `the boolean ${value}`;
  if (typeof value === "number" || typeof value === "bigint") return `the number ${value}`;
  return Array.isArray(value) ? "a list" : "a map";
}

function typeHint(expected: string, found: unknown): string | undefined {
  if (expected === "a list" && typeof found === "string") return `write [${quote(found)}]`;
  if (!expected.startsWith("a string")) return undefined;
  if (typeof found === "boolean") return "put it in quotes: YAML reads a bare yes, no, y, n, on or off as a boolean";
  if (typeof found === "number" || typeof found === "bigint") return "put it in quotes";
  if (isRecord(found)) return 'text that starts with "{" or holds ": " needs quotes';
  return undefined;
}

function valueAt(root: unknown, path: FieldPath): unknown {
  return path.reduce<unknown>(
    (value, step) => (Array.isArray(value) ? value[Number(step)] : fieldOf(value, String(step))),
    root,
  );
}
