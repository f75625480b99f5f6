"use client";

import type { ReactElement, ReactNode } from "react";
import { SEVERITY_TONES, type Problem } from "@/components/role-editor/problems";
import { cn } from "@/components/ui/cn";
import { Field, Input, Select, Textarea } from "@/components/ui/field";
import { TagInput } from "@/components/ui/tag-input";
import { TONE_TEXT } from "@/components/ui/tone";
import type { FieldPath } from "@/lib/resources/diagnostic";
import { asTexts, isPlain, useField, useForm } from "./context";

export interface FieldProps {
  path: FieldPath;
  label: string;
  placeholder?: string;
}

/** The label on the left; the control and its note on the right. */
export const ROW_CLASS = "@lg:grid @lg:grid-cols-[9rem_minmax(0,1fr)] @lg:gap-x-3 @lg:gap-y-1";
export const ROW_LABEL_CLASS = "text-muted font-normal @lg:pt-1.5";

export function ProblemNote({ problem }: { problem: Problem }): ReactElement {
  return <span className={cn("wrap-anywhere", TONE_TEXT[SEVERITY_TONES[problem.severity]])}>{problem.brief}</span>;
}

export function YamlLink({ path, children }: { path: FieldPath; children: ReactNode }): ReactElement {
  const { showInYaml } = useForm();
  return (
    <button type="button" onClick={() => showInYaml(path)} className="link w-fit text-left">
      {children}
    </button>
  );
}

function Row({ path, label, children }: FieldProps & { children: ReactNode }): ReactElement {
  const { value, problem } = useField(path);
  return (
    <Field
      label={<span className={cn("block", ROW_LABEL_CLASS)}>{label}</span>}
      hint={problem && <ProblemNote problem={problem} />}
      error={problem?.blocks && problem.brief}
      className={cn(ROW_CLASS, "[&>p]:col-start-2")}
    >
      {isPlain(value) ? children : <YamlLink path={path}>This can only be shown as YAML</YamlLink>}
    </Field>
  );
}

interface TextFieldProps extends FieldProps {
  /** Stays in the text when it is emptied. */
  required?: boolean;
  numeric?: boolean;
  disabled?: boolean;
  className?: string;
}

export function TextField({ path, label, required, numeric, ...input }: TextFieldProps): ReactElement {
  const { value = "", set, remove } = useField(path);
  function change(text: string): void {
    if (text === "" && !required) remove();
    else set(numeric && /^\d{1,15}$/.test(text) ? Number(text) : text);
  }
  const Control = String(value).includes("\n") ? Textarea : Input;
  return (
    <Row path={path} label={label}>
      <Control {...input} autoComplete="off" value={String(value)} onChange={(event) => change(event.target.value)} />
    </Row>
  );
}

export function ExpressionField({ path, label, placeholder }: FieldProps): ReactElement {
  const { value = "", set, remove } = useField(path);
  return (
    <Row path={path} label={label}>
      <Textarea
        rows={1}
        spellCheck={false}
        placeholder={placeholder}
        value={String(value)}
        onChange={({ target }) => (target.value === "" ? remove() : set(target.value))}
        className="field-sizing-content min-h-8 resize-none font-mono text-xs leading-[1.125rem]"
      />
    </Row>
  );
}

export function ListField({ path, label, placeholder, required }: FieldProps & { required?: boolean }): ReactElement {
  const { value, set, remove, suggestions } = useField(path);
  const values = asTexts(value);
  return (
    <Row path={path} label={label}>
      <TagInput
        values={values}
        suggestions={suggestions}
        placeholder={values.length === 0 ? placeholder : undefined}
        onChange={(next) => (next.length > 0 || required ? set(next) : remove())}
      />
    </Row>
  );
}

const BOOLEANS = new Map([
  ["true", true],
  ["false", false],
]);

/** Without a `placeholder`, which names the default, it cannot be unset. */
export function ChoiceField({
  path,
  label,
  placeholder,
  choices,
}: FieldProps & { choices: readonly string[] }): ReactElement {
  const { value = "", set, remove } = useField(path);
  const chosen = typeof value === "boolean" && choices.includes("off") ? (value && "on") || "off" : String(value);
  const shown = new Set([...(placeholder ? [""] : []), ...choices, chosen]);
  return (
    <Row path={path} label={label}>
      <Select
        value={chosen}
        onChange={({ target }) => (target.value === "" ? remove() : set(BOOLEANS.get(target.value) ?? target.value))}
        className="w-64 max-w-full"
      >
        {[...shown].map((choice) => (
          <option key={choice} value={choice}>
            {choice || placeholder}
          </option>
        ))}
      </Select>
    </Row>
  );
}
