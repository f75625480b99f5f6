"use client";

import { useMemo, useRef, type ReactElement } from "react";
import { SaveTrouble } from "@/components/editing/save-trouble";
import { useDraft, type DraftProps } from "@/components/editing/use-draft";
import { Button, ButtonLink } from "@/components/ui/button";
import { Toolbar } from "@/components/ui/page";
import { useCommandKey } from "@/components/ui/shortcuts";
import { useDebounced } from "@/components/ui/use-debounced";
import { YamlEditor, type YamlEditorHandle } from "@/components/ui/yaml-editor";
import { readResources } from "@/lib/resources/read";
import { DiagnosticList } from "./diagnostic-list";
import { resourcePath } from "./paths";

export function YamlForm(props: DraftProps & { name: string }): ReactElement {
  const draft = useDraft(props);
  const editor = useRef<YamlEditorHandle>(null);
  const settled = useDebounced(draft.text, 200);
  const { diagnostics } = useMemo(() => readResources(settled), [settled]);
  useCommandKey("s", draft.submit);

  return (
    <>
      <SaveTrouble draft={draft} />
      <YamlEditor
        label="YAML"
        value={draft.text}
        onChange={draft.setText}
        diagnostics={diagnostics}
        handle={editor}
        className="h-[60vh]"
      />
      {diagnostics.length > 0 && (
        <DiagnosticList
          diagnostics={diagnostics}
          goTo={({ line = 1, column }) =>
            () =>
              editor.current?.goTo(line, column)
            }
          className="rounded-lg border"
        />
      )}
      <Toolbar className="justify-end">
        <ButtonLink href={resourcePath(props.kind, props.name)}>Cancel</ButtonLink>
        <Button variant="primary" pending={draft.pending} disabled={!draft.canSave} onClick={draft.submit}>
          Save
        </Button>
      </Toolbar>
    </>
  );
}
