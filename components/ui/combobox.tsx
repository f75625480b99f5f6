"use client";

import type { ComponentProps, ReactElement } from "react";
import { cn } from "./cn";
import { Input } from "./field";
import { useSuggestions, type Suggestion } from "./suggestions";

interface ComboboxProps extends Omit<ComponentProps<"input">, "value" | "onChange"> {
  value: string;
  /** Called for each keystroke, and when a suggestion is taken. */
  onChange(value: string): void;
  /** Called only when a suggestion is taken. */
  onPick?(value: string): void;
  suggestions: readonly Suggestion[];
}

/** A text input that suggests known values and accepts any. */
export function Combobox({
  value,
  onChange,
  onPick,
  suggestions,
  className,
  onBlur,
  onKeyDown,
  ...props
}: ComboboxProps): ReactElement {
  const { inputProps, handleKey, close, list } = useSuggestions({
    suggestions,
    text: value,
    onPick(picked) {
      onChange(picked);
      onPick?.(picked);
    },
  });
  return (
    <div className={cn("relative", className)}>
      <Input
        {...inputProps}
        {...props}
        value={value}
        onChange={(event) => onChange(event.target.value)}
        onKeyDown={(event) => handleKey(event) || onKeyDown?.(event)}
        onBlur={(event) => {
          close();
          onBlur?.(event);
        }}
      />
      {list}
    </div>
  );
}
