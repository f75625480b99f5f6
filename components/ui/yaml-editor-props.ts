import type { CompletionSource } from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import type { Ref } from "react";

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
