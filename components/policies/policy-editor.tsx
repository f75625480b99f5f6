"use client";

import { useMemo, useRef, type ReactElement } from "react";
import { useDirectory } from "@/components/access/use-directory";
import { completionSource } from "@/components/editing/completions";
import { EditorColumns } from "@/components/editing/editor-columns";
import { KeptDraft } from "@/components/editing/kept-draft";
import { readDraft } from "@/components/editing/read-draft";
import { SaveDraftButton } from "@/components/editing/save-draft-button";
import { SaveTrouble } from "@/components/editing/save-trouble";
import { useDraft, type DraftProps } from "@/components/editing/use-draft";
import { DiagnosticList } from "@/components/resources/diagnostic-list";
import { ReviewCard } from "@/components/role-editor/review-card";
import { useReview } from "@/components/role-editor/use-review";
import { vocabularyOf } from "@/components/role-editor/vocabulary";
import { Badge, ChipList } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { countOf } from "@/components/ui/format";
import { Card, Disclosure, Page } from "@/components/ui/page";
import { YamlEditor, type YamlEditorHandle } from "@/components/ui/yaml-editor";
import { outlineOf } from "@/lib/resources/outline";
import { policySchema } from "@/lib/resources/policy";
import type { Workbench } from "@/lib/server/workbench/load";
import { Breaches, VerdictBadge } from "./verdict";

const KIND = "role_policy";
const HOME = "/policies";

export function PolicyEditor({
  workbench: { policies, roles },
  ...props
}: Omit<DraftProps, "kind"> & { workbench: Workbench }): ReactElement {
  const { name } = props;
  const draft = useDraft({ kind: KIND, kept: true, ...props }, () => HOME);
  const { text } = draft;
  const { directory } = useDirectory();
  const editor = useRef<YamlEditorHandle>(null);
  const completions = useMemo(() => completionSource(outlineOf(policySchema), vocabularyOf(directory)), [directory]);
  const { resource, diagnostics } = useMemo(() => readDraft(text, KIND, name, policies), [text, name, policies]);
  const question = useMemo(
    () => resource && { policies: [{ name: resource.name, text }], roles },
    [resource, text, roles],
  );
  const { run, value: [result] = [], stale } = useReview("policies", question);

  const actions = (
    <>
      <ButtonLink href={HOME}>Cancel</ButtonLink>
      <SaveDraftButton draft={draft} valid={resource !== undefined} />
    </>
  );
  return (
    <Page
      title={name ?? "New policy"}
      parents={[{ label: "Policies", href: HOME }]}
      aside={draft.changed && !draft.saved && <Badge tone="warning">unsaved</Badge>}
      actions={actions}
    >
      <KeptDraft id={`${KIND}/${name ?? ""}`} draft={draft} />
      <SaveTrouble draft={draft} />
      <EditorColumns>
        <YamlEditor
          label="YAML"
          value={text}
          onChange={draft.setText}
          completions={completions}
          diagnostics={diagnostics}
          handle={editor}
          className="h-[60vh] rounded-lg"
        />
        <>
          {resource && (
            <ReviewCard
              title="Verdict"
              summary={result && <VerdictBadge verdict={result.verdict} />}
              run={run}
              stale={stale}
            >
              {result && (
                <div className="flex flex-col gap-3 px-4 py-3">
                  <p className="wrap-anywhere">{result.statement}</p>
                  <Breaches result={result} roles={roles} />
                  <Disclosure summary={`Covers ${countOf(result.roles.length, "role")}`}>
                    <ChipList items={result.roles} />
                  </Disclosure>
                </div>
              )}
            </ReviewCard>
          )}
          {diagnostics.length > 0 && (
            <Card flush title="Problems">
              <DiagnosticList
                diagnostics={diagnostics}
                goTo={({ line = 1, column }) =>
                  () =>
                    editor.current?.goTo(line, column)
                  }
              />
            </Card>
          )}
        </>
      </EditorColumns>
    </Page>
  );
}
