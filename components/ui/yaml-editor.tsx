"use client";

import type { CompletionSource } from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import dynamic from "next/dynamic";
import type { ReactElement, Ref } from "react";
import { cn } from "./cn";

export interface EditorDiagnostic {
  severity: "error" | "warning" | "info";
  message: string;
  hint?: string;
  /** Counted from 1. Without an end, the word at that place is underlined. */
  line?: number;
  column?: number;
  endLine?: number;
  endColumn?: number;
  /** A button in the diagnostic's tooltip. */
  action?: { name: string; apply(): void };
}

export interface YamlEditorHandle {
  /** Focuses the editor and puts the cursor there. */
  goTo(line: number, column?: number): void;
}

export interface YamlEditorProps {
  label: string;
  value: string;
  onChange?(value: string): void;
  diagnostics?: readonly EditorDiagnostic[];
  completions?: CompletionSource;
  /** More of CodeMirror. Keep the value stable between renders. */
  extensions?: Extension;
  placeholder?: string;
  readOnly?: boolean;
  handle?: Ref<YamlEditorHandle>;
}

const CodeMirror = dynamic(() => import("./codemirror"), { ssr: false });

/** CodeMirror, loaded on demand. `className` sets the height and the border. */
export function YamlEditor({ className, ...props }: YamlEditorProps & { className?: string }): ReactElement {
  return (
    <div
      className={cn(
        "group/editor bg-surface outline-accent relative h-80 rounded-md border -outline-offset-1 has-[.cm-focused]:outline-2",
        className,
      )}
    >
      <CodeMirror {...props} />
      <p className="bg-surface text-faint text-2xs pointer-events-none absolute right-3 -bottom-2 hidden px-1 pointer-fine:group-has-[.cm-focused]/editor:block">
        Esc, then Tab leaves the editor
      </p>
    </div>
  );
}
