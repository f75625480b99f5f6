"use client";

import { useRef, useState, type KeyboardEvent, type ReactElement, type ReactNode } from "react";
import { cn } from "./cn";
import { CONTROL_CLASS, useFieldControl } from "./field";
import { X } from "./icons";
import { useSuggestions, type Suggestion } from "./suggestions";

interface TagInputProps {
  values: readonly string[];
  onChange(values: string[]): void;
  suggestions?: readonly Suggestion[];
  /** Accept suggested values only. */
  strict?: boolean;
  renderTag?(value: string): ReactNode;
  placeholder?: string;
  disabled?: boolean;
  autoFocus?: boolean;
  /** Needed outside a `Field`. */
  "aria-label"?: string;
  className?: string;
}

/** A list of values. Enter adds one; a comma does not, as patterns contain commas. */
export function TagInput({
  values,
  onChange,
  suggestions = [],
  strict,
  renderTag,
  className,
  ...props
}: TagInputProps): ReactElement {
  const input = useRef<HTMLInputElement>(null);
  const [text, setText] = useState("");

  function add(value: string): void {
    if (value !== "" && !values.includes(value)) onChange([...values, value]);
    setText("");
  }

  const { inputProps, handleKey, close, list } = useSuggestions({
    suggestions: suggestions.filter((option) => !values.includes(typeof option === "string" ? option : option.value)),
    text,
    preselect: strict,
    onPick: add,
  });

  function onKeyDown(event: KeyboardEvent): void {
    if (event.nativeEvent.isComposing || handleKey(event)) return;
    if (event.key === "Enter" && text !== "") {
      event.preventDefault();
      if (strict) return;
      add(text.trim());
      close();
    } else if (event.key === "Backspace" && text === "" && values.length > 0) {
      onChange(values.slice(0, -1));
    }
  }

  return (
    <div
      onClick={({ target, currentTarget }) => target === currentTarget && input.current?.focus()}
      className={cn(
        CONTROL_CLASS,
        "has-aria-invalid:border-danger relative flex min-h-8 flex-wrap items-center gap-1 p-[3px] has-[input:focus]:outline-2",
        className,
      )}
    >
      {values.map((value, index) => (
        <span key={index} className="bg-fill flex h-6 max-w-full items-center rounded pl-2 font-mono text-xs">
          <span className="truncate">{renderTag?.(value) ?? (value || '""')}</span>
          <button
            type="button"
            aria-label={`Remove ${value}`}
            disabled={props.disabled}
            onClick={({ detail: mouseClicks }) => {
              onChange(values.toSpliced(index, 1));
              if (mouseClicks === 0) input.current?.focus();
            }}
            className="text-faint hover:text-fg grid size-6 shrink-0 place-items-center rounded"
          >
            <X className="size-3" />
          </button>
        </span>
      ))}
      <input
        ref={input}
        {...useFieldControl()}
        {...inputProps}
        {...props}
        value={text}
        onChange={(event) => setText(event.target.value)}
        onKeyDown={onKeyDown}
        onBlur={() => {
          close();
          add(strict ? "" : text.trim());
        }}
        className={cn(
          "placeholder:text-faint field-sizing-content h-6 max-w-full min-w-6 grow px-1.5 outline-none",
          // With nothing to show, it must not take a line to itself.
          values.length > 0 && text === "" && !props.placeholder && "-ml-2 w-1 min-w-1 px-0 indent-3.5",
        )}
      />
      {list}
    </div>
  );
}
