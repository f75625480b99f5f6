"use client";

import { createContext, use } from "react";
import { capitalized } from "@/lib/rbac/wording";
import { formatPath, type Diagnostic, type FieldPath } from "@/lib/resources/diagnostic";
import { valueAt, type Edit } from "@/lib/resources/edits";
import { isRecord } from "@/lib/resources/value";
import type { Surroundings } from "./review";

export interface Form extends Surroundings {
  /** As it is written, errors and all. */
  connector: unknown;
  edit(edits: Edit[]): void;
  problems: readonly Diagnostic[];
  typedSecrets: Record<string, string>;
  typeSecret(path: FieldPath, secret: string): void;
}

export const FormContext = createContext<Form | undefined>(undefined);

export function useForm(): Form {
  return use(FormContext)!;
}

export interface Remarks {
  error?: string;
  warning?: string;
}

/** A field that is still empty is left to the list of problems, so that a new form does not open in red. */
export function remarksAt(problems: readonly Diagnostic[], path: FieldPath): Remarks {
  const found = problems.find(
    ({ code, path: at }) => code !== "missing-field" && path.every((step, index) => at?.[index] === step),
  );
  if (!found) return {};
  const message = found.message.replace(`${formatPath(found.path!)} `, "this ");
  return {
    [found.severity]: `${/^\w+_/.test(message) ? message : capitalized(message)}${found.hint ? `: ${found.hint}` : ""}.`,
  };
}

/** Setting undefined removes the field, and with it a block that has nothing else. */
export function useValue(path: FieldPath): { value: unknown; set(value: unknown): void } & Remarks {
  const { connector, edit, problems } = useForm();
  function set(value: unknown): void {
    if (value !== undefined) return edit([{ op: "set", path, value }]);
    const block = valueAt(connector, path.slice(0, -1));
    const isLast = path.length > 2 && isRecord(block) && Object.keys(block).length === 1;
    if (valueAt(connector, path) !== undefined) edit([{ op: "remove", path: isLast ? path.slice(0, -1) : path }]);
  }
  return { value: valueAt(connector, path), set, ...remarksAt(problems, path) };
}

export function asText(value: unknown): string {
  return value == null || typeof value === "object" ? "" : String(value);
}

export function asList(value: unknown): string[] {
  return value == null || value === "" ? [] : [value].flat().map(asText);
}
