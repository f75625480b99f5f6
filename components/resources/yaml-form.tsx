"use client";

import { useRouter } from "next/navigation";
import { useMemo, useRef, useState, useTransition, type ReactElement } from "react";
import { Button, ButtonLink } from "@/components/ui/button";
import { DiffView } from "@/components/ui/diff-view";
import { Notice } from "@/components/ui/notice";
import { Card, Toolbar } from "@/components/ui/page";
import { useCommandKey } from "@/components/ui/shortcuts";
import { toast } from "@/components/ui/toast";
import { useDebounced } from "@/components/ui/use-debounced";
import { useUnsavedWarning } from "@/components/ui/use-unsaved-warning";
import { YamlEditor, type YamlEditorHandle } from "@/components/ui/yaml-editor";
import { readResources } from "@/lib/resources/read";
import type { ActionResult } from "@/lib/server/web/action";
import { DiagnosticList } from "./diagnostic-list";
import { resourcePath } from "./paths";

interface YamlFormProps {
  kind: string;
  name: string;
  /** What the store holds now. It changes under the form when a save meets a conflict. */
  stored: { yaml: string; revision: string };
  save(input: { kind: string; name: string; text: string; revision: string }): Promise<ActionResult<void>>;
}

export function YamlForm({ kind, name, stored, save }: YamlFormProps): ReactElement {
  const router = useRouter();
  const editor = useRef<YamlEditorHandle>(null);
  const [base, setBase] = useState(stored);
  const [text, setText] = useState(stored.yaml);
  const [error, setError] = useState<string>();
  const [pending, startTransition] = useTransition();
  const settled = useDebounced(text, 200);
  const { diagnostics } = useMemo(() => readResources(settled), [settled]);
  const conflict = stored.revision !== base.revision;
  const changed = text !== base.yaml;

  function submit(): void {
    if (!changed || conflict || pending) return;
    startTransition(async () => {
      const result = await save({ kind, name, text, revision: base.revision }).catch(() => undefined);
      if (result?.ok) {
        toast(`Saved ${name}.`);
        return router.push(resourcePath(kind, name));
      }
      setError(result?.error.message ?? "The server did not answer. Your text is still here.");
      if (result?.error.code === "stale_revision") router.refresh();
    });
  }

  function acceptBase(): void {
    setBase(stored);
    setError(undefined);
  }

  useUnsavedWarning(changed);
  useCommandKey("s", submit);

  return (
    <>
      {conflict ? (
        <Card
          flush
          title="Someone else saved this while you were editing"
          actions={
            <Button size="sm" onClick={acceptBase}>
              I have merged their change
            </Button>
          }
        >
          <p className="text-muted border-b px-4 py-2.5">
            Your text is untouched. Carry over what you want of their change, and then save.
          </p>
          <DiffView label="Their change" before={base.yaml} after={stored.yaml} className="max-h-64" />
        </Card>
      ) : (
        error && (
          <Notice tone="danger" title="Not saved">
            {error}
          </Notice>
        )
      )}
      <YamlEditor
        label="YAML"
        value={text}
        onChange={setText}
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
        <ButtonLink href={resourcePath(kind, name)}>Cancel</ButtonLink>
        <Button variant="primary" pending={pending} disabled={!changed || conflict} onClick={submit}>
          Save
        </Button>
      </Toolbar>
    </>
  );
}
