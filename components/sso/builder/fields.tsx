"use client";

import type { ReactElement, ReactNode } from "react";
import { Checkbox, Field, Input, Select } from "@/components/ui/field";
import { TagInput } from "@/components/ui/tag-input";
import { formatPath, type FieldPath } from "@/lib/resources/diagnostic";
import { asList, asText, useForm, useValue, type Remarks } from "./form-context";
import { MASK } from "./review";

interface FieldProps {
  /** Dotted, from the top of the resource. */
  at: string;
  label: string;
  hint?: ReactNode;
  className?: string;
}

/** A warning takes the place of the hint. */
function noted({ error, warning }: Remarks): { error?: string; hint?: ReactNode } {
  return warning ? { hint: <span className="text-warning">{warning}</span> } : { error };
}

const pathOf = (at: string): FieldPath => at.split(".");

/** A `required` field stays in its place in the YAML when it is emptied. */
export function TextField({
  at,
  placeholder,
  required,
  disabled,
  ...field
}: FieldProps & { placeholder?: string; required?: boolean; disabled?: boolean }): ReactElement {
  const { value, set, ...remarks } = useValue(pathOf(at));
  return (
    <Field {...field} {...noted(remarks)}>
      <Input
        value={asText(value)}
        placeholder={placeholder}
        disabled={disabled}
        autoComplete="off"
        onChange={({ target }) => set(required ? target.value : target.value || undefined)}
      />
    </Field>
  );
}

export function SecretField({ at, ...field }: FieldProps): ReactElement {
  const path = pathOf(at);
  const { value, set, ...remarks } = useValue(path);
  const { typedSecrets, typeSecret, heldSecrets } = useForm();
  const held = heldSecrets.includes(formatPath(path));
  return (
    <Field
      hint={held ? "Leave it empty to keep the stored one." : "It is stored encrypted, and never shown again."}
      {...field}
      {...noted(remarks)}
    >
      <Input
        type="password"
        autoComplete="new-password"
        placeholder={held ? "Stored" : undefined}
        value={value === MASK ? (typedSecrets[formatPath(path)] ?? "") : asText(value)}
        onChange={({ target }) => typeSecret(path, target.value)}
      />
    </Field>
  );
}

/** With `bareWhenOne`, a list of one is written as its element, as `tctl` writes it. */
export function ListField({
  at,
  suggestions,
  placeholder,
  bareWhenOne,
  ...field
}: FieldProps & { suggestions?: string[]; placeholder?: string; bareWhenOne?: boolean }): ReactElement {
  const { value, set, ...remarks } = useValue(pathOf(at));
  const change = (values: string[]): void => set(values.length > Number(bareWhenOne ?? false) ? values : values[0]);
  return (
    <Field {...field} {...noted(remarks)}>
      <TagInput values={asList(value)} onChange={change} suggestions={suggestions} placeholder={placeholder} />
    </Field>
  );
}

/** `choices` go from value to label, with the empty one for unset. */
export function ChoiceField({ at, choices, ...field }: FieldProps & { choices: Record<string, string> }): ReactElement {
  const { value, set, ...remarks } = useValue(pathOf(at));
  const current = asText(value);
  return (
    <Field {...field} {...noted(remarks)}>
      <Select value={current} onChange={({ target }) => set(target.value || undefined)}>
        {Object.entries({ ...choices, ...(!Object.hasOwn(choices, current) && { [current]: current }) }).map(
          ([choice, label]) => (
            <option key={choice} value={choice}>
              {label}
            </option>
          ),
        )}
      </Select>
    </Field>
  );
}

export function SwitchField({ at, hint, ...field }: FieldProps): ReactElement {
  const { value, set, ...remarks } = useValue(pathOf(at));
  return (
    <Checkbox
      {...field}
      hint={remarks.error ? <span className="text-danger">{remarks.error}</span> : (noted(remarks).hint ?? hint)}
      checked={value === true}
      onChange={({ target }) => set(target.checked || undefined)}
    />
  );
}
