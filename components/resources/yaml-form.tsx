"use client";

import { useMemo, useRef, type ReactElement } from "react";
import { SaveDraftButton } from "@/components/editing/save-draft-button";
import { SaveTrouble } from "@/components/editing/save-trouble";
import { useDraft, type DraftProps } from "@/components/editing/use-draft";
import { SelfLockDialog } from "@/components/locks/self-lock-dialog";
import { ButtonLink } from "@/components/ui/button";
import { Toolbar } from "@/components/ui/page";
import { useDebounced } from "@/components/ui/use-debounced";
import { YamlEditor, type YamlEditorHandle } from "@/components/ui/yaml-editor";
import { readResources } from "@/lib/resources/read";
import { DiagnosticList } from "./diagnostic-list";
import { resourcePath } from "./paths";

export function YamlForm(props: DraftProps & { name: string }): ReactElement {
  const draft = useDraft(props);
  const { selfLock } = draft;
  const editor = useRef<YamlEditorHandle>(null);
  const settled = useDebounced(draft.text, 200);
  const { diagnostics } = useMemo(() => readResources(settled), [settled]);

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
        <SaveDraftButton draft={draft} valid />
      </Toolbar>
      {selfLock && <SelfLockDialog open user={selfLock.user} onClose={selfLock.cancel} onConfirm={selfLock.confirm} />}
    </>
  );
}
