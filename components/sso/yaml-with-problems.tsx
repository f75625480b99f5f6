"use client";

import type { CompletionSource } from "@codemirror/autocomplete";
import { useRef, type ReactElement } from "react";
import type { Draft } from "@/components/editing/use-draft";
import { DiagnosticList } from "@/components/resources/diagnostic-list";
import { cn } from "@/components/ui/cn";
import { Card } from "@/components/ui/page";
import { YamlEditor, type YamlEditorHandle } from "@/components/ui/yaml-editor";
import type { Diagnostic } from "@/lib/resources/diagnostic";

interface YamlWithProblemsProps {
  draft: Draft;
  problems: readonly Diagnostic[];
  completions: CompletionSource;
  className?: string;
}

export function YamlWithProblems({ draft, problems, completions, className }: YamlWithProblemsProps): ReactElement {
  const editor = useRef<YamlEditorHandle>(null);
  return (
    <div className={cn("flex min-w-0 flex-col gap-3", className)}>
      <YamlEditor
        label="YAML"
        value={draft.text}
        onChange={draft.setText}
        diagnostics={problems}
        completions={completions}
        handle={editor}
        className="h-[48vh] min-h-64 rounded-lg"
      />
      {problems.length > 0 && (
        <Card flush title="Problems">
          <DiagnosticList
            diagnostics={problems}
            goTo={({ line = 1, column }) =>
              () =>
                editor.current?.goTo(line, column)
              }
            className="max-h-[38vh] overflow-y-auto"
          />
        </Card>
      )}
    </div>
  );
}
