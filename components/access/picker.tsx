"use client";

import { useState, type ReactElement } from "react";
import { IconButton } from "@/components/ui/button";
import { Combobox } from "@/components/ui/combobox";
import { Field } from "@/components/ui/field";
import { X } from "@/components/ui/icons";
import type { Suggestion } from "@/components/ui/suggestions";

interface PickerProps {
  label: string;
  value: string;
  /** Called when the text is settled: by a suggestion, by Enter or by leaving the field. */
  onChange(value: string): void;
  suggestions: readonly Suggestion[];
  placeholder: string;
  error?: string;
  className?: string;
}

export function Picker({ label, value, onChange, error, className, ...props }: PickerProps): ReactElement {
  const [typed, setTyped] = useState<{ over: string; text: string }>();
  if (typed && typed.over !== value) setTyped(undefined);
  const text = typed?.text ?? value;

  function settle(settled: string): void {
    setTyped({ over: value, text: settled });
    if (settled !== value) onChange(settled);
  }

  return (
    <Field label={label} error={error} className={className}>
      <div className="relative">
        <Combobox
          {...props}
          value={text}
          onChange={(next) => setTyped({ over: value, text: next })}
          onPick={settle}
          onBlur={() => settle(text.trim())}
          onKeyDown={({ key }) => key === "Enter" && settle(text.trim())}
          className="[&_input]:pr-8"
        />
        {text !== "" && (
          <IconButton
            label={`Clear the ${label.toLowerCase()}`}
            onClick={() => settle("")}
            className="absolute top-0.5 right-0.5"
          >
            <X />
          </IconButton>
        )}
      </div>
    </Field>
  );
}
