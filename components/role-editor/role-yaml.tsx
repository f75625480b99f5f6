"use client";

import { useMemo, type ReactElement, type Ref } from "react";
import { completionSource, type Suggest } from "@/components/editing/completions";
import { useDebounced } from "@/components/ui/use-debounced";
import { YamlEditor, type EditorDiagnostic, type YamlEditorHandle } from "@/components/ui/yaml-editor";
import type { Finding } from "@/lib/rbac/lint/finding";
import { outlineOf } from "@/lib/resources/outline";
import { roleSchema } from "@/lib/resources/role";
import type { Problem } from "./problems";
import { valueKindMarks } from "./value-kind-marks";

/** A word that is half typed is not underlined at once. */
const UNDERLINE_PAUSE_MS = 200;

interface RoleYamlProps {
  text: string;
  onChange(text: string): void;
  suggest: Suggest;
  problems: Problem[];
  fixFor(finding: Finding): (() => void) | undefined;
  handle: Ref<YamlEditorHandle>;
}

export function RoleYaml({ text, onChange, suggest, problems, fixFor, handle }: RoleYamlProps): ReactElement {
  const completions = useMemo(() => completionSource(outlineOf(roleSchema), suggest), [suggest]);
  const settled = useDebounced(problems, UNDERLINE_PAUSE_MS);
  const diagnostics = useMemo(
    () =>
      settled.map(({ severity, finding, ...problem }): EditorDiagnostic => {
        const apply = finding && fixFor(finding);
        const action = apply && { name: `Fix: ${finding.fix?.description}`, apply };
        return { ...problem, severity: severity === "note" ? "info" : severity, action };
      }),
    [settled, fixFor],
  );
  return (
    <YamlEditor
      label="YAML"
      value={text}
      onChange={onChange}
      completions={completions}
      diagnostics={diagnostics}
      extensions={valueKindMarks}
      handle={handle}
      className="h-[calc(100dvh-8rem)] min-h-80 rounded-lg"
    />
  );
}
