"use client";

import { createContext, use } from "react";
import type { Suggest } from "@/components/editing/completions";
import type { Problem } from "@/components/role-editor/problems";
import type { Suggestion } from "@/components/ui/suggestions";
import type { FieldPath } from "@/lib/resources/diagnostic";
import { removal, valueAt, type Edit } from "@/lib/resources/edits";

export interface FormState {
  /** What the text holds, valid as a role or not. The form keeps no copy of its own. */
  role: unknown;
  edit(edits: Edit[]): void;
  suggest: Suggest;
  problems: readonly Problem[];
  showInYaml(path: FieldPath): void;
}

export const FormContext = createContext<FormState | undefined>(undefined);

export function useForm(): FormState {
  return use(FormContext)!;
}

interface FormField {
  value: unknown;
  set(value: unknown): void;
  remove(): void;
  suggestions: readonly Suggestion[];
  /** The worst at this field or inside it. */
  problem?: Problem;
}

export function useField(path: FieldPath): FormField {
  const { role, edit, suggest, problems } = useForm();
  return {
    value: valueAt(role, path) ?? undefined,
    set: (value) => edit([{ op: "set", path, value }]),
    remove: () => edit(removal(role, path)),
    suggestions: suggest(path.filter((step) => typeof step === "string")),
    problem: problems.find((problem) => path.every((step, index) => problem.path?.[index] === step)),
  };
}

/** A list that may be written as its only item, for showing. */
export function asTexts(value: unknown): string[] {
  return [value ?? []].flat().map((item) => String(item ?? ""));
}

/** Whether a control for text or a list of texts can show this without hiding any of it. */
export function isPlain(value: unknown): boolean {
  return [value].flat().every((item) => typeof item !== "object" || item === null);
}
