"use client";

import { createContext, use, useId, type ComponentProps, type ReactElement, type ReactNode } from "react";
import { cn } from "./cn";
import { ChevronDown } from "./icons";

type ControlProps = Pick<ComponentProps<"input">, "id" | "aria-describedby" | "aria-invalid">;

const FieldContext = createContext<ControlProps>({});

/** What ties a control to the label, hint and error of the `Field` around it. */
export function useFieldControl(): ControlProps {
  return use(FieldContext);
}

interface FieldProps {
  label: ReactNode;
  hint?: ReactNode;
  error?: ReactNode;
  className?: string;
  /** One control. */
  children: ReactNode;
}

export function Field({ label, hint, error, className, children }: FieldProps): ReactElement {
  const id = useId();
  const note = error || hint;
  return (
    <div className={cn("flex min-w-0 flex-col gap-1.5", className)}>
      <label htmlFor={id} className="w-fit font-medium">
        {label}
      </label>
      <FieldContext value={{ id, "aria-describedby": note ? `${id}-note` : undefined, "aria-invalid": Boolean(error) }}>
        {children}
      </FieldContext>
      {note && (
        <p
          id={`${id}-note`}
          role={error ? "alert" : undefined}
          className={cn("text-xs", error ? "text-danger" : "text-faint")}
        >
          {note}
        </p>
      )}
    </div>
  );
}

export const CONTROL_CLASS = cn(
  "w-full min-w-0 rounded-md border border-line-strong bg-surface px-2.5 placeholder:text-faint",
  "outline-accent -outline-offset-1 disabled:bg-fill disabled:text-muted aria-invalid:border-danger",
);

export function Input({ className, ...props }: ComponentProps<"input">): ReactElement {
  return <input spellCheck={false} {...useFieldControl()} className={cn(CONTROL_CLASS, "h-8", className)} {...props} />;
}

export function Textarea({ className, ...props }: ComponentProps<"textarea">): ReactElement {
  return <textarea rows={3} {...useFieldControl()} className={cn(CONTROL_CLASS, "py-1.5", className)} {...props} />;
}

/** The browser's own select: give it `<option>` children. */
export function Select({ className, ...props }: ComponentProps<"select">): ReactElement {
  return (
    <span className={cn("relative inline-flex", className)}>
      <select {...useFieldControl()} className={cn(CONTROL_CLASS, "h-8 appearance-none pr-8")} {...props} />
      <ChevronDown className="text-faint pointer-events-none absolute top-2 right-2" />
    </span>
  );
}

type CheckboxProps = Omit<ComponentProps<"input">, "type"> & { label: ReactNode; hint?: ReactNode };

export function Checkbox({ label, hint, className, ...props }: CheckboxProps): ReactElement {
  const hintId = useId();
  return (
    <div className={className}>
      <label className="flex w-fit items-start gap-2">
        <input
          type="checkbox"
          aria-describedby={hint ? hintId : undefined}
          className="accent-accent mt-[3px] size-3.5 shrink-0"
          {...props}
        />
        {label}
      </label>
      {hint && (
        <p id={hintId} className="text-faint ml-5.5 text-xs">
          {hint}
        </p>
      )}
    </div>
  );
}
