"use client";

import { useCallback, useMemo, useRef, useState, type ReactElement } from "react";
import { flushSync } from "react-dom";
import { useDirectory } from "@/components/access/use-directory";
import { KeptDraft } from "@/components/editing/kept-draft";
import { SaveTrouble } from "@/components/editing/save-trouble";
import { EditorColumns } from "@/components/editing/editor-columns";
import { useDraft, type DraftProps } from "@/components/editing/use-draft";
import { listPath, resourcePath } from "@/components/resources/paths";
import { Badge } from "@/components/ui/badge";
import { Button, ButtonLink } from "@/components/ui/button";
import { DiffView } from "@/components/ui/diff-view";
import { Notice } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { oneOf } from "@/components/ui/search-params";
import { Segmented } from "@/components/ui/segmented";
import { toast } from "@/components/ui/toast";
import { useUrlState } from "@/components/ui/url-state";
import type { YamlEditorHandle } from "@/components/ui/yaml-editor";
import { silencingEdit, type Finding } from "@/lib/rbac/lint/finding";
import { capitalized } from "@/lib/rbac/wording";
import { EditError, spelledPath, type Edit } from "@/lib/resources/edits";
import { parseRole } from "@/lib/resources/role";
import { spansOf } from "@/lib/resources/text";
import { editYaml } from "@/lib/resources/yaml-edit";
import { YamlLayout } from "@/lib/resources/yaml-layout";
import type { Workbench } from "@/lib/server/workbench/load";
import { RoleForm } from "./form/role-form";
import { ImpactCard } from "./impact-card";
import { PoliciesCard } from "./policies-card";
import { problemsOf } from "./problems";
import { ProblemsCard } from "./problems-card";
import { ProofCard } from "./proof-card";
import { RoleYaml } from "./role-yaml";
import { SaveButton } from "./save-button";
import { useRoleReview } from "./use-role-review";
import { vocabularyOf } from "./vocabulary";

const VIEWS = [
  { value: "form", label: "Form" },
  { value: "yaml", label: "YAML" },
  { value: "changes", label: "Changes" },
] as const;
type View = (typeof VIEWS)[number]["value"];

const UNCHANGED = { headline: "Nothing edited yet", detail: "As you type, what the edit does is proved here." };
const INVALID = { headline: "Not a valid role", detail: "Nothing can be proved until the errors are corrected." };

export function RoleEditor({ workbench, ...props }: Omit<DraftProps, "kind"> & { workbench: Workbench }): ReactElement {
  const { name } = props;
  const draft = useDraft({ kind: "role", kept: true, ...props });
  const { text, setText } = draft;
  const { directory, error: failure } = useDirectory();
  const review = useRoleReview(name, draft, workbench, directory);
  const { resource, diagnostics, role, lint } = review;
  const problems = useMemo(
    () => problemsOf(diagnostics, lint.value ?? [], resource),
    [diagnostics, lint.value, resource],
  );
  const suggest = useMemo(() => vocabularyOf(directory), [directory]);
  const layout = useMemo(() => YamlLayout.of(text), [text]);
  const [checking, setChecking] = useState(false);
  const yaml = useRef<YamlEditorHandle>(null);

  const url = useUrlState();
  const [view, setView] = useState(oneOf<View>(url.params.get("view"), ["form", "yaml", "changes"]));
  function show(next: View): void {
    flushSync(() => setView(next));
    url.set({ view: next === "form" ? undefined : next }, { shallow: true });
  }

  function goTo({ line = 1, column }: { line?: number; column?: number }): void {
    show("yaml");
    yaml.current?.goTo(line, column);
  }

  const edit = useCallback(
    (edits: Edit[]) => {
      try {
        setText(editYaml(text, edits));
      } catch (error) {
        if (!(error instanceof EditError)) throw error;
        toast(`Not changed: ${error.message}.`, { tone: "danger" });
      }
    },
    [text, setText],
  );
  // A fix names places in the text that was linted, so it is offered for that text only.
  const fixFor = useCallback(
    (finding: Finding) => {
      const { fix, roles } = finding;
      const applies = !lint.stale && lint.value?.includes(finding) && roles[0] === role?.name;
      return applies && fix?.edits ? () => edit(fix.edits!) : undefined;
    },
    [lint.stale, lint.value, role, edit],
  );

  const home = name === undefined ? listPath("role") : resourcePath("role", name);
  const edited = draft.changed || !review.saved;
  return (
    <Page
      sticky
      title={name === undefined ? "New role" : "Edit"}
      parents={[
        { label: "Roles", href: listPath("role") },
        ...(name === undefined ? [] : [{ label: name, href: home }]),
      ]}
      aside={draft.changed && !draft.saved && <Badge tone="warning">unsaved</Badge>}
      actions={
        <>
          <Segmented label="View" value={view} onChange={show} options={VIEWS} className="mr-2 h-8" />
          <ButtonLink href={home}>Cancel</ButtonLink>
          <SaveButton draft={draft} question={review.policyQuestion} checking={checking} onChecking={setChecking} />
        </>
      }
    >
      <KeptDraft id={`role/${name ?? ""}`} draft={draft} />
      <SaveTrouble draft={draft} />
      <EditorColumns offerJump={draft.changed}>
        <div inert={checking}>
          {view === "form" &&
            (layout ? (
              <RoleForm
                role={layout.value}
                isNew={name === undefined}
                edit={edit}
                suggest={suggest}
                problems={problems}
                showInYaml={(path) => goTo(spansOf(text)(layout.entry(spelledPath(layout.value, path))?.start ?? 0))}
              />
            ) : (
              <Notice
                tone="warning"
                title="The form cannot show this text"
                action={
                  <Button size="sm" onClick={() => goTo(diagnostics[0] ?? {})}>
                    Go to the error
                  </Button>
                }
              >
                {capitalized(diagnostics[0]?.message ?? "it holds no role")}.
              </Notice>
            ))}
          {/* It stays mounted, so that its undo history holds the form's edits too. */}
          <div hidden={view !== "yaml"}>
            <RoleYaml
              text={text}
              onChange={setText}
              suggest={suggest}
              problems={problems}
              fixFor={fixFor}
              handle={yaml}
            />
          </div>
          {view === "changes" && (
            <DiffView label="Changes" before={review.saved?.text ?? ""} after={text} className="rounded-lg border" />
          )}
        </div>
        <>
          <ProofCard saved={review.saved} draft={edited ? role : undefined} idle={role ? UNCHANGED : INVALID} />
          {role && (workbench.policies.length > 0 || workbench.partial) && (
            <PoliciesCard review={review.policies} roles={review.roles} partial={workbench.partial} />
          )}
          {role && draft.changed && directory && <ImpactCard review={review.impact} directory={directory} />}
          {failure && (
            <Notice tone="warning" title="The users and resources could not be loaded">
              {failure}
            </Notice>
          )}
          <ProblemsCard
            problems={problems}
            lint={lint}
            valid={role !== undefined}
            goTo={goTo}
            fixFor={fixFor}
            silence={({ rule }) => resource && edit([silencingEdit(parseRole(resource.value), rule)])}
          />
        </>
      </EditorColumns>
    </Page>
  );
}
